"""How far a run may lie from its reference: the defaults, and the user's ``tolerances.toml``."""

import re
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

import numpy as np
from pydantic import Field, field_validator

from orchestrator.errors import suggest
from orchestrator.results.reductions import Array
from orchestrator.scenario.spec import Seconds
from orchestrator.studies.regression.documents import read_document
from orchestrator.studies.regression.reference import Kpi
from orchestrator.tables import Finite, Spec, flatten

FILE_NAME = "tolerances.toml"

# Assumed: a tenth of the 2 % change of a coefficient that a check should catch.
RELATIVE = 2e-3
# Assumed: a solver's relative error of 1e-6 a step adds up to some 20 times that. At 300 K it is 6 mK.
_SOLVER_NOISE = 2e-5
# Assumed: what should be zero is the difference of larger quantities in its unit, and has their error.
_CANCELLATION = 1e-6
_SMALLEST = 1e-9
_TEMPERATURE_KPI = 0.02
_ZERO_OF = {"K": 0.0, "degC": 273.15, "°C": 273.15, "degF": 459.67, "°F": 459.67}
_SHARES = {"1": 1.0, "%": 100.0}


class KpiRule(Spec):
    absolute: Finite | None = Field(None, ge=0)
    relative: Finite | None = Field(None, ge=0)
    ignore: bool = False

    def width(self, scale: float) -> float | None:
        """The tolerance that the user has set, if any."""
        if self.absolute is None and self.relative is None:
            return None
        return max(self.absolute or 0.0, (self.relative or 0.0) * scale)


class SignalRule(KpiRule):
    time: Seconds | None = None


class _Rules(Spec):
    signals: dict[str, SignalRule] = Field(default_factory=dict)
    kpis: dict[str, KpiRule] = Field(default_factory=dict)

    @field_validator("signals", "kpis", mode="before")
    @classmethod
    def _join_names(cls, table: Any) -> Any:
        return flatten(table, leaf=lambda entry: not any(isinstance(v, Mapping) for v in entry.values()))


class _File(_Rules):
    format: Literal[1] = 1
    references: dict[str, _Rules] = Field(default_factory=dict)


@dataclass(frozen=True)
class Tolerance:
    value: float
    time: float = 0.0
    own: bool = False
    """Whether the user set the value. Nothing then widens it."""


class Tolerances:
    """The rules for one reference. A later rule overrides, key by key, the earlier ones that match."""

    def __init__(self, folder: Path, reference: str) -> None:
        self.path = folder / FILE_NAME
        self._file = read_document(self.path, _File) if self.path.exists() else _File()
        scoped = [rules for name, rules in self._file.references.items() if matches(name, reference)]
        self._sections = [self._file, *scoped]

    def rule(self, table: Literal["signals", "kpis"], name: str) -> SignalRule:
        keys: dict[str, Any] = {}
        for section in self._sections:
            for pattern, rule in getattr(section, table).items():
                if matches(pattern, name):
                    keys |= rule.model_dump(exclude_unset=True)
        return SignalRule(**keys)

    def for_signals(
        self, series: Mapping[str, Array], units: Mapping[str, str | None], times: Mapping[str, float]
    ) -> dict[str, Tolerance]:
        """``times`` holds each signal's default tolerance in time."""
        sizes = {name: float(np.abs(values).max()) for name, values in series.items()}
        floors = _floors(sizes, units)
        found = {}
        for name, values in series.items():
            rule, spread = self.rule("signals", name), float(np.ptp(values))
            own = rule.width(spread or sizes[name])
            noise = _SOLVER_NOISE * (sizes[name] + _ZERO_OF.get(units[name] or "", 0.0))
            found[name] = Tolerance(
                max(RELATIVE * spread, noise, floors[name]) if own is None else own,
                times[name] if rule.time is None else rule.time,
                own is not None,
            )
        return found

    def for_kpis(self, kpis: Mapping[str, Kpi]) -> dict[str, Tolerance]:
        sizes = {name: abs(kpi.value) for name, kpi in kpis.items()}
        floors = _floors(sizes, {name: kpi.unit or "1" for name, kpi in kpis.items()})
        found = {}
        for name, kpi in kpis.items():
            own = self.rule("kpis", name).width(sizes[name])
            # A share of a temperature would depend on where its scale has its zero.
            default = _TEMPERATURE_KPI if kpi.unit in _ZERO_OF else max(RELATIVE * sizes[name], floors[name])
            found[name] = Tolerance(default if own is None else own, own=own is not None)
        return found

    def idle(self, known: Mapping[str, Collection[str]]) -> list[str]:
        """A sentence for each rule that matches none of the ``signals``, ``kpis`` or ``references``."""
        named = [(table, getattr(each, table)) for each in self._sections for table in ("signals", "kpis")]
        return [
            f"{self.path}: '{pattern}' matches none of the {table}. {suggest(pattern, known[table])}"
            for table, patterns in [*named, ("references", self._file.references)]
            for pattern in patterns
            if not any(matches(pattern, name) for name in known[table])
        ]


def matches(pattern: str, name: str) -> bool:
    """Only ``*`` is special, as names hold brackets. An array's name stands for its elements."""
    expression = ".*".join(map(re.escape, re.split(r"\*+", pattern))) + r"(\[[\d,]+\])?"
    return re.fullmatch(expression, name) is not None


def _floors(sizes: Mapping[str, float], units: Mapping[str, str | None]) -> dict[str, float]:
    def peers(unit: str | None) -> Iterable[float]:
        yield _SHARES.get(unit or "", 0.0)
        yield from (
            size for name, size in sizes.items() if unit and unit not in _SHARES and units[name] == unit
        )

    floor = {unit: max(_CANCELLATION * max(peers(unit)), _SMALLEST) for unit in set(units.values())}
    return {name: floor[units[name]] for name in sizes}
