"""Which parameters matter to a KPI."""

from orchestrator.studies.sensitivity.analysis import Sensitivity, sensitivity

__all__ = ["Sensitivity", "sensitivity"]
