"""KPIs: checked against the signals before a run, and evaluated on its rows afterwards."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from orchestrator import references
from orchestrator.errors import InputError, RunError
from orchestrator.results.arithmetic import Formula, Level, named
from orchestrator.results.formulas import parse
from orchestrator.results.reductions import Array, Reducer, in_steps
from orchestrator.results.signals import Signal
from orchestrator.results.spec import REDUCTIONS, KpiSpec
from orchestrator.results.stores import Store, whole
from orchestrator.units import conversion, is_temperature, is_unit, si_unit

_CONVERSION_FACTORS = (1e3, 3.6e3, 1e6, 3.6e6, 1e9, 3.6e9)


class Kpis:
    def __init__(self, specs: Mapping[str, KpiSpec], signals: Mapping[str, Signal]) -> None:
        self.units: dict[str, str | None] = {}
        self.warnings: list[str] = []
        self._specs, self._signals = specs, signals
        self._operands = {
            name: named(
                name, signal.unit or (None if signal.kind == "real" else "1"), relative=signal.relative
            )
            for name, signal in signals.items()
            if signal.numeric
        }
        self._series: dict[str, list[tuple[str, Formula]]] = {}
        self._figures: dict[str, Formula] = {}
        for name, spec in specs.items():
            try:
                self._prepare(name, spec)
            except InputError as error:
                raise InputError(f"kpis.{name}: {error}") from None

    @property
    def needs(self) -> set[str]:
        """The signals that the KPIs name."""
        return {name for parts in self._series.values() for _, formula in parts for name in formula.names}

    def evaluate(self, store: Store, edges: Array) -> dict[str, Array]:
        """Each KPI for each period. ``edges`` holds the times at which the periods begin."""
        reducers = {
            name: [Reducer(kind, formula.compute, edges) for kind, formula in parts]
            for name, parts in self._series.items()
        }
        needs = self.needs | {source for name in self.needs for source in self._signals[name].jumps_with}
        columns = [name for name in self._operands if name in needs]
        values: dict[str, Array] = {}
        with np.errstate(all="ignore"):
            for steps in in_steps(store.chunks(columns) if columns else (), self._signals):
                for reducer in (reducer for parts in reducers.values() for reducer in parts):
                    reducer.add(steps)
            for name, spec in self._specs.items():
                if spec.kind == "function":
                    figure = self._call(name, spec.function, whole(store, list(self._signals)), edges)
                else:
                    raw = {str(part): reducer.result() for part, reducer in enumerate(reducers.get(name, ()))}
                    figure = self._figures[name].compute(raw or values) + np.zeros(len(edges))
                figure = figure if spec.decimals is None else np.round(figure, spec.decimals)
                values[name] = np.where(np.isfinite(figure), figure, np.nan)
        return values

    def _prepare(self, name: str, spec: KpiSpec) -> None:
        if spec.kind == "function":
            self.units[name] = spec.unit
            return
        if spec.kind in REDUCTIONS:
            series = self._formula(getattr(spec, spec.kind))
            self._series[name] = [(spec.kind, series)]
            unit = series.unit and f"({series.unit})*s" if spec.kind == "integral" else series.unit
            figure = replace(named("0", unit, relative=True), factors=series.factors)
            figure = figure if spec.kind == "change" else replace(figure, level=series.level)
            if unit is None and spec.unit:
                assumed = self._assume_si(name, spec.unit)
                level = Level(assumed, figure.level.weight) if is_temperature(assumed) else Level()
                figure = replace(figure, unit=assumed, level=level)
        elif spec.overlap:
            self._series[name] = self._overlap(spec.overlap.heating, spec.overlap.cooling)
            figure = Formula(lambda raw: 2 * raw["0"] / raw["1"], "1")
        else:
            earlier = {
                key: named(key, unit if is_unit(unit or "?") else None) for key, unit in self.units.items()
            }
            earlier |= {key: replace(earlier[key], level=own.level) for key, own in self._figures.items()}
            figure = parse(str(spec.expression), earlier, "earlier KPI")
        if spec.unit:
            figure = self._in_unit(name, figure, spec.unit)
        elif figure.unit and figure.unit.startswith("("):
            figure = figure.to(si_unit(figure.unit)) if is_unit(figure.unit) else figure
        self._figures[name], self.units[name] = figure, figure.unit

    def _in_unit(self, name: str, figure: Formula, unit: str) -> Formula:
        try:
            converted = figure.to(unit)
        except InputError as error:
            hint = " A number may carry a unit, in quotes: '0.25 EUR/kWh'." if figure.factors else ""
            raise InputError(f"{error}{hint}") from None
        gain, _ = conversion(figure.unit or unit, unit, relative=True)
        usual = (100.0,) if unit == "%" else _CONVERSION_FACTORS
        for factor in figure.factors if gain != 1 else ():
            size = factor if gain > 1 else 1 / (factor or 1)
            if np.isclose(size, usual).any():
                self.warnings.append(
                    f"KPI '{name}' is {'multiplied' if gain > 1 else 'divided'} by {size:g}, and then "
                    f"converted to {unit}. If that number is meant to convert it, leave it out."
                )
                break
        return converted

    def _formula(self, text: str) -> Formula:
        formula = parse(text, self._operands, "signal")
        if not formula.names:
            raise InputError(f"'{text}' names no signal.")
        return formula

    def _assume_si(self, name: str, unit: str) -> str:
        assumed = si_unit(unit) if is_unit(unit) else unit
        if conversion(assumed, unit) != (1.0, 0.0):
            self.warnings.append(
                f"KPI '{name}' uses a signal with no unit. It was taken to come out in {assumed}, and "
                f"converted to {unit}. Declare the unit in the model, or under the plant's 'units'."
            )
        return assumed

    def _overlap(self, heating: Iterable[str], cooling: Iterable[str]) -> list[tuple[str, Formula]]:
        def total(texts: Iterable[str]) -> str:
            return "+".join(f"abs({text})" for text in texts)

        hot, cold = total(heating), total(cooling)
        return [("integral", self._formula(text)) for text in (f"min({hot},{cold})", f"{hot}+{cold}")]

    @staticmethod
    def _call(name: str, reference: Any, frame: pd.DataFrame, edges: Array) -> Array:
        function = kpi_function(reference)
        ends = [*edges[1:], np.inf]
        try:
            return np.array([float(function(frame.loc[a:b])) for a, b in zip(edges, ends, strict=True)])
        except Exception as error:
            raise RunError(f"The function of KPI '{name}' failed: {references.describe(error)}") from error


def kpi_function(reference: Any) -> Callable[[pd.DataFrame], float]:
    function: Callable[[pd.DataFrame], float] = (
        references.resolve(reference) if isinstance(reference, str) else reference
    )
    if not callable(function):
        raise InputError(f"The KPI function {reference!r} cannot be called.")
    return function
