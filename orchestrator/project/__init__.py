"""Starting a user's project: the heated room, or an editable copy of a built-in scenario."""

from orchestrator.project.starter import new_project

__all__ = ["new_project"]
