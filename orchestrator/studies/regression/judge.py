"""Comparing a run with its reference."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from orchestrator.durations import format_duration, nanoseconds
from orchestrator.results.reductions import Array
from orchestrator.studies.regression.allowance import funnels
from orchestrator.studies.regression.funnel import Funnel, Pair
from orchestrator.studies.regression.outcome import Finding, Plot, amount
from orchestrator.studies.regression.recording import Recording
from orchestrator.studies.regression.reference import Kpi, Reference
from orchestrator.studies.regression.switches import episodes
from orchestrator.studies.regression.tolerances import Tolerances

# The stored curves are simplified, so they tell a moved switch's effect on a KPI only roughly.
_KPI_MARGIN = 1.5


@dataclass
class Verdict:
    failures: list[Finding] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    plots: list[Plot] = field(default_factory=list)


def not_finite(run: Recording, rules: Tolerances) -> Iterator[Finding]:
    """What neither passes nor may become a reference. The engine has refused any signal that is NaN."""
    for name, value in run.result.kpis.items():
        if not math.isfinite(value) and not rules.rule("kpis", name).ignore:
            yield Finding(f"KPI {name} is NaN. If it may be, ignore it in {rules.path.name}.", name)


def judge(run: Recording, reference: Reference, rules: Tolerances) -> Verdict:
    verdict, settings = Verdict(), run.scenario.run
    if nanoseconds(settings.duration) != nanoseconds(reference.duration):
        verdict.failures.append(
            Finding(
                f"The run is {'shorter' if settings.duration < reference.duration else 'longer'} than the "
                f"reference: {format_duration(settings.duration)} against "
                f"{format_duration(reference.duration)}.",
                time=min(settings.duration, reference.duration),
            )
        )
        return verdict
    if nanoseconds(settings.step) != nanoseconds(reference.step):
        verdict.notes.append(
            f"The step is {format_duration(settings.step)}, and was {format_duration(reference.step)}."
        )
    curves = {n: curve for n, curve in reference.signals.items() if not rules.rule("signals", n).ignore}
    kpis = {name: kpi for name, kpi in reference.kpis.items() if not rules.rule("kpis", name).ignore}
    names = _common("Signal", curves, {name: run.result.about[name].unit for name in run.series}, verdict)
    kpis = {name: kpis[name] for name in _common("KPI", kpis, run.result.kpi_units, verdict)}

    pairs = _pairs(run, reference, names, rules, verdict)
    moved = list(episodes(pairs, settings.step)) if pairs else []
    for name, funnel in funnels(pairs, moved, settings.step).items():
        scored = Funnel(*(part[run.scored] for part in vars(funnel).values()))
        times, pair = run.times[run.scored], pairs[name].part(run.scored)
        if finding := _finding(name, curves[name].unit, times, pair, scored):
            verdict.failures.append(finding)
            verdict.plots.append(Plot(finding, times, pair, scored))

    explained = bool(moved) and not verdict.plots
    if explained:
        verdict.notes.append(
            f"A switch of {moved[0].signal} has moved at {format_duration(run.times[moved[0].begin])}, "
            "within the tolerance in time. What follows from it is allowed for."
        )
    unmoved = run.kpis_of({name: pair.expected for name, pair in pairs.items()}) if explained else {}
    verdict.failures += _kpi_findings(run, kpis, rules, unmoved)
    verdict.notes += _additions(run, reference, rules)
    return verdict


def _common(
    kind: str, stored: Mapping[str, object], units: Mapping[str, str | None], verdict: Verdict
) -> list[str]:
    """The stored names that the run has too, in the same unit. Each of the others is a failure."""
    names = []
    for name, entry in stored.items():
        unit = getattr(entry, "unit", None)
        if name not in units:
            verdict.failures.append(
                Finding(f"{kind} {name} is in the reference, but missing from the run.", name)
            )
        elif unit and units[name] and unit != units[name]:
            verdict.failures.append(Finding(f"{kind} {name} is in {units[name]}, and was in {unit}.", name))
        else:
            names.append(name)
    return names


def _pairs(
    run: Recording, reference: Reference, names: list[str], rules: Tolerances, verdict: Verdict
) -> dict[str, Pair]:
    expected = {name: reference.signals[name].at(run.times) for name in names}
    tolerances = rules.for_signals(
        {name: values[run.scored] for name, values in expected.items()},
        {name: reference.signals[name].unit for name in names},
        {name: max(run.time_tolerance(name), reference.step) for name in names},
    )
    pairs = {}
    for name, tolerance in tolerances.items():
        curve = reference.signals[name]
        if tolerance.value < curve.resolution:
            tolerance = replace(tolerance, value=curve.resolution)
            verdict.notes.append(
                f"{name} is stored only to {amount(curve.resolution, curve.unit)}, so that was its "
                "tolerance. Update the reference for the tighter one to hold."
            )
        rows = nanoseconds(tolerance.time) / nanoseconds(run.scenario.run.step)
        tolerance = replace(tolerance, value=tolerance.value * (1 + 1e-9))  # for the rounding of a line
        held = run.result.about[name].held
        pairs[name] = Pair(run.series[name], expected[name], tolerance, rows, held, run.given(name))
    return pairs


def _finding(name: str, unit: str | None, times: Array, pair: Pair, funnel: Funnel) -> Finding | None:
    excess = funnel.outside if funnel.outside.any() else funnel.missed
    row = int(np.argmax(excess if excess.any() else np.abs(funnel.drift)))
    moment = f"{format_duration(times[row])} (t = {times[row]:.10g} s)"
    if excess.any():
        deviation, failing = float(pair.actual[row] - pair.expected[row]), np.flatnonzero(excess)
        message = (
            f"{name} deviates by {amount(deviation, unit, '+.4g')} at {moment}: it is "
            f"{amount(pair.actual[row], unit)}, the reference {amount(pair.expected[row], unit)}. That is "
            f"{amount(excess[row], unit, '.3g')} beyond the tolerance. {len(failing)} of {len(times)} points "
            f"fail, the first at {format_duration(times[failing[0]])}."
        )
    elif deviation := float(funnel.drift[row]):
        message = (
            f"{name} deviates by {amount(deviation, unit, '+.4g')} on average in the cycles up to {moment}. "
            "That is more than a moved switch explains."
        )
    else:
        return None
    return Finding(message, name, float(times[row]), deviation, unit)


def _kpi_findings(
    run: Recording, kpis: Mapping[str, Kpi], rules: Tolerances, unmoved: Mapping[str, float]
) -> Iterator[Finding]:
    """``unmoved`` holds the KPIs of the reference's signals, if the run's differ only by moved switches."""
    for name, tolerance in rules.for_kpis(kpis).items():
        value, (stored, unit) = run.result.kpis[name], (kpis[name].value, kpis[name].unit)
        effect = 0.0 if tolerance.own else abs(value - unmoved.get(name, value))
        width = tolerance.value + (_KPI_MARGIN * effect if math.isfinite(effect) else 0.0)
        if abs(value - stored) > width:
            share = f" ({100 * (value - stored) / abs(stored):+.3g} %)" if stored and unit != "degC" else ""
            yield Finding(
                f"KPI {name} deviates by {amount(value - stored, unit, '+.4g')}{share}: it is "
                f"{amount(value, unit)}, the reference {amount(stored, unit)}. The tolerance is "
                f"{amount(width, unit, '.3g')}.",
                name,
                None,
                value - stored,
                unit,
            )


def _additions(run: Recording, reference: Reference, rules: Tolerances) -> Iterator[str]:
    new = [n for n in run.wanted if n not in reference.signals and not rules.rule("signals", n).ignore]
    new += [
        f"KPI {n}" for n in run.result.kpis if n not in reference.kpis and not rules.rule("kpis", n).ignore
    ]
    if new:
        yield f"New, and not checked until the reference is updated: {', '.join(new)}."
