"""The reference that a run makes. What has not moved stays as it is stored, so that a diff shows the rest."""

from collections.abc import Iterator, Mapping

import numpy as np

from orchestrator.durations import format_duration
from orchestrator.errors import InputError
from orchestrator.studies.regression.curve import Curve, simplify
from orchestrator.studies.regression.outcome import amount
from orchestrator.studies.regression.recording import Recording
from orchestrator.studies.regression.reference import Kpi, Reference
from orchestrator.studies.regression.tolerances import Tolerances

# Shares of the tolerance: the error of a new curve, and what a stored figure may be off and still stay.
_RESOLUTION = 0.25
_KEPT = 0.4


def revise(run: Recording, old: Reference | None, rules: Tolerances) -> tuple[Reference, list[str]]:
    """The new reference, and a sentence for each change from the old one."""
    settings = run.scenario.run
    same_rows = old if old and (old.duration, old.step) == (settings.duration, settings.step) else None
    new = Reference(
        settings.duration,
        settings.step,
        _kpis(run, old.kpis if old else {}, rules),
        _curves(run, same_rows.signals if same_rows else {}, rules),
    )
    if not new.kpis and not new.signals:
        raise InputError("There is nothing to compare: the run has no output, input or KPI.")
    if old is None:
        return new, [f"Signals: {len(new.signals)}. KPIs: {len(new.kpis)}."]
    return new, list(_changes(run, old, new))


def _curves(run: Recording, stored: Mapping[str, Curve], rules: Tolerances) -> dict[str, Curve]:
    names = [name for name in run.wanted if not rules.rule("signals", name).ignore]
    units = {name: run.result.about[name].unit or None for name in names}
    scored = {name: run.series[name][run.scored] for name in names}
    curves = {}
    for name, tolerance in rules.for_signals(scored, units, dict.fromkeys(names, 0.0)).items():
        values, kept, old = run.series[name], _KEPT * tolerance.value, stored.get(name)
        if (
            old
            and old.unit == units[name]
            and max(old.resolution, *np.abs(old.at(run.times) - values)) <= kept
        ):
            curves[name] = old
        else:
            curves[name] = simplify(run.times, values, _RESOLUTION * tolerance.value, units[name])
    return curves


def _kpis(run: Recording, stored: Mapping[str, Kpi], rules: Tolerances) -> dict[str, Kpi]:
    exact = {
        name: Kpi(value=value, unit=run.result.kpi_units[name] or None)
        for name, value in run.result.kpis.items()
        if not rules.rule("kpis", name).ignore
    }
    kpis = {}
    for name, tolerance in rules.for_kpis(exact).items():
        kpi, old = exact[name], stored.get(name)
        choices = [*([old] if old else []), Kpi(value=float(f"{kpi.value:.7g}"), unit=kpi.unit), kpi]
        kpis[name] = next(
            choice
            for choice in choices
            if choice.unit == kpi.unit and abs(choice.value - kpi.value) <= _KEPT * tolerance.value
        )
    return kpis


def _changes(run: Recording, old: Reference, new: Reference) -> Iterator[str]:
    for what, was, now in (("duration", old.duration, new.duration), ("step", old.step, new.step)):
        if was != now:
            yield f"The {what} went from {format_duration(was)} to {format_duration(now)}."
    for kind, before, after in (("KPI ", old.kpis, new.kpis), ("", old.signals, new.signals)):
        yield from (f"{kind}{name} was added." for name in after if name not in before)
        yield from (f"{kind}{name} was removed." for name in before if name not in after)
    for name, kpi in new.kpis.items():
        if (first := old.kpis.get(name, kpi)) != kpi:
            yield f"KPI {name} went from {amount(first.value, first.unit)} to {amount(kpi.value, kpi.unit)}."
    times = run.times[run.times <= old.duration]
    for name, curve in new.signals.items():
        if (earlier := old.signals.get(name, curve)) is curve:
            continue
        gaps = run.series[name][: len(times)] - earlier.at(times)
        row = int(np.argmax(np.abs(gaps)))
        if earlier.unit != curve.unit:
            yield f"{name} went from the unit {earlier.unit} to {curve.unit}."
        elif abs(gaps[row]) > 1.001 * earlier.resolution:
            size = amount(gaps[row], curve.unit, "+.4g")
            yield f"{name} moved by up to {size}, at {format_duration(times[row])}."
        elif (old.duration, old.step) == (new.duration, new.step):
            yield f"{name} is now stored to {amount(curve.resolution, curve.unit)}."
