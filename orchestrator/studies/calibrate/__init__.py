"""Parameters that make a scenario agree with measurements, or bring a KPI to a target."""

from orchestrator.studies.calibrate.fitting import calibrate
from orchestrator.studies.calibrate.outcome import Calibration
from orchestrator.studies.calibrate.solving import solve

__all__ = ["Calibration", "calibrate", "solve"]
