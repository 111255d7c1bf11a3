"""One scenario at many points."""

from orchestrator.studies.sweep.run import sweep
from orchestrator.studies.sweep.table import Sweep

__all__ = ["Sweep", "sweep"]
