"""Finding ``omc`` and its version."""

import os
import re
import shutil
from functools import cache
from pathlib import Path

from orchestrator.compiler.openmodelica.session import run_script
from orchestrator.errors import InputError
from orchestrator.scratch import temporary_folder


def find_omc() -> Path | None:
    """The ``omc`` on the PATH, else the one in ``OPENMODELICAHOME``, which the Windows installer sets."""
    found = shutil.which("omc")
    if not found and (home := os.environ.get("OPENMODELICAHOME")):
        found = shutil.which("omc", path=os.path.join(home, "bin"))
    return Path(found).absolute() if found else None


def require_omc() -> Path:
    """The path of ``omc``, or an error that says how to do without it."""
    if omc := find_omc():
        return omc
    raise InputError(
        "OpenModelica's omc is not on the PATH. Install it from openmodelica.org, "
        "or use the embedded compiler."
    )


def version() -> str:
    """The version as ``omc`` gives it, such as ``v1.25.7-cmake``."""
    omc = require_omc()
    return _ask_version(omc, omc.stat().st_mtime_ns)


@cache
def _ask_version(omc: Path, modified: int) -> str:
    with temporary_folder() as folder:
        status, output = run_script(omc, ["getVersion()"], Path(folder))
    if status == 0 and (match := re.search(r'^"(.*\d.*)"$', output, re.MULTILINE)):
        return match[1]
    raise InputError(
        f"{omc} does not work: {output.strip() or f'it ended with status {status}'}\n"
        "Repair OpenModelica, or choose the embedded compiler with --compiler embedded."
    )
