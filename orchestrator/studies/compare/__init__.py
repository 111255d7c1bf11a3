"""Controllers and cases side by side."""

from orchestrator.studies.compare.comparison import Comparison, compare

__all__ = ["Comparison", "compare"]
