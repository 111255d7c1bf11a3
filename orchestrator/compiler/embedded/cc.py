"""Finding and running a C compiler."""

import importlib.util
import os
import shlex
import shutil
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

from orchestrator.errors import InputError, RunError

_TIME_LIMIT = 1800
_PORTABLE = [] if sys.platform == "win32" else ["-fPIC", "-fvisibility=hidden"]


def find_c_compiler() -> list[str]:
    """The command of the C compiler: ``CC``, else cc, gcc or clang, else that of the ziglang package."""
    if named := os.environ.get("CC", "").strip():
        try:
            command = [named] if shutil.which(named) else shlex.split(named, posix=sys.platform != "win32")
        except ValueError:
            command = [named]
        if not (found := shutil.which(command[0])):
            raise InputError(f"CC names the C compiler '{named}', which was not found.")
        return [os.path.abspath(found), *command[1:]]
    for name in ("cc", "gcc", "clang"):
        if found := shutil.which(name):
            return [os.path.abspath(found)]
    if importlib.util.find_spec("ziglang"):
        return [sys.executable, "-m", "ziglang", "cc"]
    raise InputError(
        "The embedded compiler needs a C compiler. Install gcc or clang, name one in CC, "
        "or run: pip install 'fmu-orchestrator[ziglang]'"
    )


def compile_object(compiler: Sequence[str], source: Path, optimisation: str, target: Path) -> None:
    # Without fused multiply-add, an expression has the same value in every function that computes it.
    flags = [
        "-std=c99",
        optimisation,
        "-g0",
        "-ffp-contract=off",
        "-fno-math-errno",
        "-fno-sanitize=undefined",
    ]
    _run([*compiler, *flags, *_PORTABLE, "-w", "-c", source.name, "-o", target.name], source.parent)


def link(compiler: Sequence[str], objects: Sequence[Path], library: Path) -> None:
    _run([*compiler, "-shared", *(each.name for each in objects), "-o", library.name, "-lm"], library.parent)


def _run(command: list[str], folder: Path) -> None:
    try:
        done = subprocess.run(
            command, cwd=folder, capture_output=True, text=True, errors="replace", timeout=_TIME_LIMIT
        )
    except (OSError, subprocess.TimeoutExpired) as error:
        raise RunError(f"The C compiler could not be run: {error}") from None
    if done.returncode:
        raise RunError(
            f"The C compiler failed: {shlex.join(command)}\n{(done.stderr or done.stdout)[-2000:]}"
        )
