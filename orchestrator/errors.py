"""The errors that the orchestrator raises: bad input and failed runs are different kinds."""

import difflib
from collections.abc import Iterable
from typing import Any

_MOST_LISTED = 12


class OrchestratorError(Exception):
    """Base of every error that the orchestrator raises on purpose."""


class InputError(OrchestratorError):
    """A scenario, file, model or argument cannot be used as given. The command exits with 2."""


class RunError(OrchestratorError):
    """Valid input was run, and the run failed. The command exits with 1."""

    result: Any = None
    """From ``simulate``: the unfinished result, with the rows so far."""


class RunWarning(UserWarning):
    """A run finished, but something may have changed its numbers: a clipped input, a fallback."""


def suggest(name: str, known: Iterable[str]) -> str:
    """A sentence that points from a mistyped name to the nearest known one, or lists the choices."""
    choices = sorted(known)
    by_lower_case = {choice.lower(): choice for choice in choices}
    if nearest := difflib.get_close_matches(name.lower(), by_lower_case, n=1, cutoff=0.5):
        return f"Did you mean '{by_lower_case[nearest[0]]}'?"
    if not choices:
        return "There are none to choose from."
    more = f" and {len(choices) - _MOST_LISTED} more" if len(choices) > _MOST_LISTED else ""
    return f"Choose from: {', '.join(choices[:_MOST_LISTED])}{more}."


def unknown(what: str, name: str, known: Iterable[str]) -> InputError:
    """The error for a name that does not exist, such as ``unknown("signal", "room.t", signals)``."""
    return InputError(f"Unknown {what} '{name}'. {suggest(name, known)}")
