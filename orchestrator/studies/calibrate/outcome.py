"""The result of a calibration."""

import os
import warnings
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from orchestrator.errors import RunWarning
from orchestrator.results.folder import REPORT
from orchestrator.results.jsontext import to_json
from orchestrator.studies.calibrate.metrics import COLUMNS
from orchestrator.studies.sweep.folder import StudyFolder

FORMAT = 1
RECORD = "calibration.json"


@dataclass(repr=False)
class Calibration:
    name: str
    estimates: pd.DataFrame
    """By parameter: ``value``, ``unit``, ``start``, ``low``, ``high``, ``standard_error`` and ``remark``."""
    totals: pd.DataFrame
    """By KPI: ``measured`` (or the target), ``simulated``, their ``percent`` difference, and ``unit``."""
    kpis: dict[str, float]
    """All the KPIs at the parameters found."""
    history: pd.DataFrame
    """A row a run: the parameters, and the ``misfit`` or the KPI that was solved for."""
    converged: bool
    warnings: list[str]
    generated: Sequence[str] = ()
    metrics: pd.DataFrame = field(default_factory=lambda: pd.DataFrame(columns=COLUMNS))
    """A row for each signal, period (``fitted``, ``held out``) and resolution."""
    series: dict[str, pd.DataFrame] = field(default_factory=dict)
    """By signal, and indexed by seconds: ``measured``, ``simulated``, ``before`` the fit, and ``period``."""
    start: pd.Timestamp | None = None
    """The calendar time of t = 0."""

    @property
    def parameters(self) -> dict[str, float]:
        """The values found, ready to be passed as ``overrides``."""
        return dict(zip(self.estimates.index, self.estimates["value"].tolist(), strict=True))

    def figures(self) -> dict[str, Any]:
        """All the figures, as ``calibration.json`` holds them."""
        return {
            "format": FORMAT,
            "converged": self.converged,
            "parameters": self.parameters,
            "estimates": self.estimates.to_dict("index"),
            "metrics": self.metrics.to_dict("records"),
            "totals": self.totals.to_dict("index"),
            "kpis": self.kpis,
            "runs": len(self.history),
            "warnings": self.warnings,
        }

    def __repr__(self) -> str:
        return f"<Calibration of {self.name}: {self.parameters}{'' if self.converged else ', not converged'}>"


def deliver(calibration: Calibration, out: str | os.PathLike[str] | None) -> Calibration:
    """Write the folder, if one is wanted, and issue the warnings."""
    if out is not None:
        from orchestrator.studies.calibrate.report import render_calibration

        folder = StudyFolder(out)
        folder.write(RECORD, to_json(calibration.figures()) + "\n")
        folder.write_table("history.csv", calibration.history)
        folder.write(REPORT, render_calibration(calibration))
    for message in calibration.warnings:
        warnings.warn(message, RunWarning, stacklevel=3)
    return calibration
