"""The command line: parse, call, print."""

import os
import signal
import sys
import warnings
from typing import NoReturn

from orchestrator.errors import InputError, OrchestratorError, RunError, RunWarning

_INTERRUPTED = 130  # what Typer turns Ctrl-C into


def main() -> None:
    """Exit with 0 on success, 1 if a run or a check failed, and 2 on bad input."""
    from orchestrator.cli.app import app

    warnings.simplefilter("ignore", RunWarning)  # the commands print them
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        app()
    except SystemExit as ended:
        if ended.code == _INTERRUPTED:
            _fail(RunError("The command was interrupted. What it had written so far is kept."))
        raise
    except (OrchestratorError, OSError) as error:
        if os.environ.get("ORCHESTRATOR_DEBUG"):
            raise
        _fail(error)


def _fail(error: Exception) -> NoReturn:
    print(f"Error: {error}", *getattr(error, "__notes__", ()), sep="\n", file=sys.stderr)
    sys.exit(2 if isinstance(error, InputError) else 1)
