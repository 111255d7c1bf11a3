"""Forecasts: the data itself, or the data with a seeded error that grows with the lead time."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from orchestrator.data.files.weather import SUN
from orchestrator.data.noise import noise
from orchestrator.data.spec import DataSpec
from orchestrator.data.table import Column, Table, matching
from orchestrator.data.window import Floats
from orchestrator.durations import seconds
from orchestrator.errors import InputError, unknown
from orchestrator.units import conversion, si_unit

_TEMPERATURE_SCALE = 10.0
"""K. A share of a temperature has no meaning, so it is taken of this. Assumed: a day's usual swing."""


@dataclass(frozen=True)
class _Error:
    spread: float
    relative: bool
    correlation: float
    stream: str
    low: float
    high: float
    sun: bool

    def added(self, values: Floats, times: Floats, now: float, seed: int) -> Floats:
        """The error is the part of a random process that cannot be known from its value now.

        So it is zero at no lead, and successive forecasts of one hour close in on the truth.
        """
        drawn = noise(np.append(times, now), self.correlation, seed, self.stream)
        error = self.spread * (drawn[:-1] - np.exp((now - times) / self.correlation) * drawn[-1])
        if self.relative:
            wrong = values * np.maximum(1 + error, 0)
        else:
            wrong = np.where(self.sun & (values <= 0), values, values + error)
        return np.asarray(np.clip(wrong, np.minimum(self.low, values), np.maximum(self.high, values)))


class Forecaster:
    """Answers a controller's questions about the future. The same question has the same answer."""

    def __init__(self, tables: Mapping[str, Table], specs: Mapping[str, DataSpec], seed: int = 0) -> None:
        self._seed = seed
        self._columns: dict[str, Column] = {}
        self._errors: dict[str, _Error] = {}
        for name, table in tables.items():
            spreads = _spreads(name, tables, specs) if name in specs else {}
            for key, column in table.columns.items():
                signal = f"{name}.{key}"
                self._columns[signal] = column
                if spreads.get(key):
                    self._errors[signal] = _error(name, key, column, spreads[key], specs[name])

    def forecast(
        self, signals: Sequence[str], now: float, step: float, count: int, samples: int = 1
    ) -> Floats:
        """A column a signal. Row i is the mean of ``samples`` evenly spaced values from now + i * step."""
        times = now + np.arange(count * samples) * (step / samples)
        rows = np.empty((count, len(signals)))
        for place, asked in enumerate(signals):
            signal = asked if asked in self._columns else matching(asked, self._columns)
            if signal is None:
                raise unknown("data signal", asked, self._columns)
            column = self._columns[signal]
            if count:
                column.require(now, float(times[-1]))
            values = column.sample(times)
            if error := self._errors.get(signal):
                # A held value has one error for its whole step, and the current one is known.
                targets = np.maximum(column.since(times), now) if column.hold else times
                values = error.added(values, targets, now, self._seed)
            rows[:, place] = values.reshape(count, samples).mean(axis=1) if samples > 1 else values
        return rows


def _spreads(name: str, tables: Mapping[str, Table], specs: Mapping[str, DataSpec]) -> dict[str, float | str]:
    columns, given = tables[name].columns, specs[name].forecast_error
    if isinstance(given, dict):
        for key in given:
            if matching(key, columns) is None:
                raise unknown(f"column in {name}.forecast_error", key, columns)
        return {matching(key, columns) or key: spread for key, spread in given.items()}
    if given is None and tables[name].generated:
        # What is generated from uncertain weather is as uncertain.
        given = _inherited_share(name, specs)
    # An angle comes from the sun's position, which is known.
    return {key: given or 0 for key, column in columns.items() if column.unit not in ("deg", "rad")}


def _inherited_share(name: str, specs: Mapping[str, DataSpec]) -> float:
    shares = [0.0]
    for source in specs[name].needs:
        given = specs[source].forecast_error
        if given is None:
            shares.append(_inherited_share(source, specs))
            continue
        spread = given.get("ghi", 0.0) if isinstance(given, dict) else given
        amount, unit = _parse(source, spread)
        shares.append(0.0 if unit else amount)
    return max(shares)


def _parse(table: str, spread: float | str) -> tuple[float, str]:
    """The amount and its unit. A share has none."""
    match = re.fullmatch(r"\s*((?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)\s*(.*?)\s*", str(spread))
    if not match:
        raise InputError(
            f'{table}.forecast_error is {spread!r}. Write a share (0.1, "10%") or an amount ("1.5 K").'
        )
    return (float(match[1]) / 100, "") if match[2] == "%" else (float(match[1]), match[2])


def _error(table: str, key: str, column: Column, spread: float | str, spec: DataSpec) -> _Error:
    amount, unit = _parse(table, spread)
    correlation = seconds(spec.forecast_correlation)
    if not correlation:
        raise InputError(f"{table}.forecast_correlation must be longer than zero.")
    temperature = column.unit is not None and si_unit(column.unit) == "K"
    if temperature and not unit:
        amount, unit = amount * _TEMPERATURE_SCALE, "K"
    if unit and column.unit:
        try:
            amount *= conversion(unit, column.unit, relative=True)[0]
        except InputError as error:
            raise InputError(
                f"{table}.forecast_error does not fit '{key}'. {error} "
                f'Give each column its own: forecast_error = {{ {key} = "10%" }}.'
            ) from None
    sun = key in SUN
    low = 0.0 if not temperature and (sun or column.values.min() >= 0) else -np.inf
    high = float(column.values.max()) if sun or key == "relative_humidity" else np.inf
    # One cloud dims every kind of irradiance at once.
    return _Error(amount, not unit, correlation, "sun" if sun else f"{table}.{key}", low, high, sun)
