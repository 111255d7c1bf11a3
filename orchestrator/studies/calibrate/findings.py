"""From the trials of a fit to its estimates, its metrics and what to be wary of."""

import numpy as np
import pandas as pd

from orchestrator.results.plots import scale
from orchestrator.studies.batch.messages import Outcome
from orchestrator.studies.calibrate.axis import side_of
from orchestrator.studies.calibrate.identifiability import assess
from orchestrator.studies.calibrate.metrics import COLUMNS, metric_rows
from orchestrator.studies.calibrate.misfit import Misfit
from orchestrator.studies.calibrate.outcome import Calibration
from orchestrator.studies.calibrate.search import Landscape
from orchestrator.studies.calibrate.totals import totals_table

_MISSED = 5.0
"""Percent. Assumed: more than the error of a billing meter."""


def findings(
    misfit: Misfit, landscape: Landscape | None, facts: Outcome, start: pd.Timestamp | None, notes: list[str]
) -> Calibration:
    best, trials = misfit.best, list(misfit.trials.values())
    if landscape is None:
        notes.append(f"The fit had not settled after {len(trials)} runs. These are the best values so far.")
    elif landscape.jagged:
        notes.append(
            "The results jump as the parameters change, as with an on/off controller. The fit follows their "
            "trend, so it is approximate and has no standard errors."
        )
    estimates = _estimates(misfit, landscape, facts, notes)
    if failures := [trial.failure for trial in trials if trial.failure]:
        notes.append(
            f"{len(failures)} of {len(trials)} runs failed, and the search avoided them: {failures[0]}"
        )
    series = _pairs(misfit)
    rows = [
        row
        for each in misfit.series
        for row in metric_rows(each.signal.name, series[each.signal.name], each.shown_unit, start)
    ]
    totals = totals_table(misfit.totals, best.outcome.kpis, facts.units)
    notes += [
        f"'{kpi}' is still {off:+.1f} % off." for kpi, off in totals["percent"].items() if abs(off) > _MISSED
    ]
    notes += [
        f"The fit follows '{row['signal']}' no better than a constant. Check units, time zone and bounds."
        for row in rows
        if (row["period"], row["resolution"]) == ("fitted", "measured") and row["r2"] <= 0
    ]
    history = [trial.parameters | {"misfit": np.nan if trial.failure else trial.misfit} for trial in trials]
    return Calibration(
        name=misfit.study.scenario.name,
        estimates=estimates,
        totals=totals,
        kpis=dict(best.outcome.kpis),
        history=pd.DataFrame(history),
        converged=landscape is not None,
        warnings=[*notes, *best.outcome.warnings],
        generated=misfit.study.generated,
        metrics=pd.DataFrame(rows, columns=COLUMNS),
        series=series,
        start=start,
    )


def _estimates(misfit: Misfit, landscape: Landscape | None, facts: Outcome, notes: list[str]) -> pd.DataFrame:
    best, first = misfit.best, next(iter(misfit.trials.values()))
    keys = list(best.parameters)
    errors, reasons = np.full(len(keys), np.nan), dict[str, str]()
    if landscape is not None:
        noisy = bool(misfit.series) and not landscape.jagged
        errors, reasons = assess(keys, landscape.jacobian, best.residuals, noisy=noisy)
        reasons = {
            keys[index]: "its effect is lost among the jumps" for index in landscape.trendless
        } | reasons
    rows = []
    for key, axis, place, error in zip(keys, misfit.axes, best.place, errors, strict=True):
        remarks = []
        if key in reasons:
            remarks.append("not identifiable")
            notes.append(f"'{key}' cannot be identified: {reasons[key]}.")
        if side := side_of(place):
            remarks.append(f"on {side} bound")
            notes.append(f"'{key}' ended on its {side} bound. Widen the range, or check the model.")
        rows.append(
            {
                "value": best.parameters[key],
                "unit": facts.settings[key].unit,
                "start": first.parameters[key],
                "low": axis.range.low,
                "high": axis.range.high,
                "standard_error": np.nan if side else error * axis.slope(place),
                "remark": ", ".join(remarks),
            }
        )
    return pd.DataFrame(rows, pd.Index(keys, name="parameter"))


def _pairs(misfit: Misfit) -> dict[str, pd.DataFrame]:
    best, first = misfit.best, next(iter(misfit.trials.values()))
    frames = {}
    for index, each in enumerate(misfit.series):
        before = np.nan if first.failure else first.simulated[index]
        values = {"measured": each.values, "simulated": best.simulated[index], "before": before}
        gain, offset = scale(each.signal, each.shown_unit)
        frame = pd.DataFrame(values, pd.Index(each.times, name="time")) * gain + offset
        frame["period"] = np.where(each.times < misfit.split, "fitted", "held out")
        frames[each.signal.name] = frame.dropna(subset="simulated")
        frames[each.signal.name].attrs["unit"] = each.shown_unit
    return frames
