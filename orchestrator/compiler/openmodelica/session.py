"""The two ways to give ``omc`` commands. Both yield each reply on a line, then the messages."""

import json
import os
import sys
from collections.abc import Sequence
from pathlib import Path

from orchestrator.compiler.process import run

_WHAT = "OpenModelica"


def run_commands(omc: Path, commands: Sequence[str], folder: Path) -> tuple[int, str]:
    """The exit status and output of ``omc`` for these commands, run in ``folder``."""
    if _can_serve(omc):
        status, output = run_server(omc, commands, folder)
        if status == 0:
            return status, output
        # A script needs no socket, so it may work where the server did not. If not, it shows the cause.
    return run_script(omc, [*commands, "getErrorString()"], folder)


def run_script(omc: Path, commands: Sequence[str], folder: Path) -> tuple[int, str]:
    """Run the commands as a ``.mos`` script."""
    (folder / "commands.mos").write_text("".join(f"{command};\n" for command in commands), encoding="utf-8")
    return run([omc, "commands.mos"], folder, _WHAT, _environment(folder))


def run_server(omc: Path, commands: Sequence[str], folder: Path) -> tuple[int, str]:
    """Send the commands through OMPython. It waits without limit, so it gets a process of its own."""
    (folder / "commands.json").write_text(json.dumps(list(commands)), encoding="utf-8")
    client = Path(__file__).with_name("client_program.py")
    home = omc.resolve().parent.parent
    return run([sys.executable, "-P", client, home, "commands.json"], folder, _WHAT, _environment(folder))


def _can_serve(omc: Path) -> bool:
    # omc refuses to be a server for root, and OMPython looks for it in <home>/bin only.
    is_root = hasattr(os, "geteuid") and os.geteuid() == 0
    return not is_root and omc.resolve().parent.name == "bin" and omc.resolve().stem == "omc"


def _environment(folder: Path) -> dict[str, str]:
    return {
        "CMAKE_TOOLCHAIN_FILE": Path(__file__).with_name("start_values.cmake").as_posix(),
        **os.environ,
        # Logs and port files go where they are removed after the build.
        **dict.fromkeys(("TMPDIR", "TEMP", "TMP"), str(folder)),
        # With its own library folder in reach, omc loads what the cache's key does not cover, and downloads.
        "OPENMODELICALIBRARY": str(folder),
        "LANGUAGE": "en",
        "PYTHONIOENCODING": "utf-8",
    }
