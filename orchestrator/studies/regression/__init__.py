"""Regression checks: runs compared with stored references."""

from orchestrator.studies.regression.checking import check
from orchestrator.studies.regression.outcome import Check, Finding, Outcome

__all__ = ["Check", "Finding", "Outcome", "check"]
