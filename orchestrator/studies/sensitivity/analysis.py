"""``sensitivity``: a sweep whose points tell how much each parameter matters."""

import os
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import pandas as pd

from orchestrator.engine.actors import ControllerChoice
from orchestrator.engine.job import Progress
from orchestrator.errors import InputError, RunWarning, unknown
from orchestrator.results.folder import REPORT
from orchestrator.scenario import ScenarioSource
from orchestrator.studies.batch import ranges as ranging
from orchestrator.studies.batch.study import Study
from orchestrator.studies.sensitivity import local
from orchestrator.studies.sensitivity.indices import SAMPLES, Sampling
from orchestrator.studies.sweep import Sweep
from orchestrator.studies.sweep.folder import INDICES, SweepFolder
from orchestrator.studies.sweep.run import run_points
from orchestrator.tables import listed

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(repr=False)
class Sensitivity:
    method: str
    table: pd.DataFrame
    """A row for each KPI and parameter, the parameter that matters most first."""
    sweep: Sweep
    """The runs behind it."""
    warnings: list[str]

    @property
    def base(self) -> dict[str, float]:
        """The KPIs of the scenario as it is. Only the method ``"oat"`` runs that."""
        return {
            name: float(self.sweep.kpis[name][0]) for name in self.sweep.kpi_units if self.method == "oat"
        }

    def figure(self, kpi: str) -> "Figure":
        """The KPI's tornado chart, or its indices as bars."""
        from orchestrator.studies.sensitivity.report import kpi_figure

        if kpi not in set(self.table["kpi"]):
            raise unknown("KPI", kpi, set(self.table["kpi"]))
        return kpi_figure(self, kpi)

    def __repr__(self) -> str:
        return f"<Sensitivity by {self.method}>\n{self.table}"


def sensitivity(
    scenario: ScenarioSource,
    parameters: Mapping[str, Sequence[Any] | None] | Sequence[str],
    kpis: Sequence[str] | None = None,
    *,
    method: str = "oat",
    change: float = 0.1,
    samples: int | None = None,
    seed: int = 0,
    controller: ControllerChoice = None,
    case: str | None = None,
    overrides: Mapping[str, Any] | None = None,
    compiler: str = "auto",
    workers: int | None = None,
    scheduler: str | None = None,
    out: str | os.PathLike[str] | None = None,
    overwrite: bool = False,
    progress: Progress | None = None,
) -> Sensitivity:
    """How much each parameter moves each KPI. The arguments that are not listed are those of ``sweep``.

    Args:
        parameters: Override keys, each with its low and high value. One without moves by ``change``.
        kpis: By default all.
        method: ``"oat"`` (one at a time), ``"morris"`` or ``"sobol"``.
        change: The share of its present value by which a parameter goes down and up.
        samples: Morris's trajectories (20), or Sobol's base samples (256; a power of two).
    """
    given = dict(parameters) if isinstance(parameters, Mapping) else dict.fromkeys(listed(parameters))
    _check_request(given, method, change, samples)
    folder = None if out is None else SweepFolder(out, overwrite=overwrite)
    notes: list[str] = []
    with Study(scenario, controller, case, overrides, compiler, workers, scheduler) as study:
        if not (names := list(dict.fromkeys(listed(kpis) or study.scenario.kpis))):
            raise InputError("The scenario has no KPI, so there is nothing for a parameter to move.")
        settings = study.inspect(list(given), names).settings
        ends = {
            key: local.around(key, settings[key], change, notes) if pair is None else pair
            for key, pair in given.items()
        }
        if method == "oat":
            runs = run_points(study, local.points(ends), folder, progress)
            tables = {name: local.effects(runs, name, ends, settings) for name in names}
        else:
            samples = SAMPLES[method] if samples is None else samples
            ranging.check_bounds(ends)
            ranging.check_sampling(samples, seed, least=2)
            sampling = Sampling(method, list(ends), samples, seed)
            points = ranging.points_at(ranging.make_ranges(ends, settings), sampling.shares)
            runs = run_points(study, points, folder, progress)
            tables = {name: sampling.indices(name, runs.kpis[name].to_numpy(), notes) for name in names}
    table = pd.concat(tables, names=["kpi"]).reset_index("kpi").reset_index(drop=True)
    result = Sensitivity(method, table, runs, [*notes, *runs.warnings])
    if folder:
        from orchestrator.studies.sensitivity.report import render_sensitivity

        folder.write_table(INDICES, table)
        folder.write(REPORT, render_sensitivity(result))
    for message in [*result.warnings, *runs.failure_lines()]:
        warnings.warn(message, RunWarning, stacklevel=2)
    return result


def _check_request(given: Mapping[str, Any], method: str, change: float, samples: int | None) -> None:
    if method not in ("oat", *SAMPLES):
        raise unknown("method", method, ["oat", *SAMPLES])
    if not given:
        raise InputError("Give at least one parameter.")
    if method == "oat" and samples is not None:
        raise InputError("Samples are for the methods 'morris' and 'sobol'.")
    if not 0 < change <= 1:
        raise InputError(f"The change is a share above 0 and up to 1, such as 0.1 for 10 %, not {change}.")
    for key, pair in given.items():
        if pair is not None and (isinstance(pair, str) or not hasattr(pair, "__len__") or len(pair) != 2):
            raise InputError(f"'{key}' takes a low and a high value, not {pair!r}.")
