"""Where the shipped packages, other Modelica libraries and the build cache are."""

import os
import sys
from pathlib import Path

from platformdirs import user_cache_path

_PACKAGE = Path(__file__).resolve().parent.parent


def _checkout() -> Path | None:
    root = _PACKAGE.parent
    return root if (root / "pyproject.toml").is_file() and (root / "modelica").is_dir() else None


def modelica_root() -> Path:
    """The folder of the shipped Modelica packages."""
    return (_checkout() or _PACKAGE) / "modelica"


def cache_folder() -> Path:
    """Where built FMUs are kept: ``ORCHESTRATOR_CACHE``, a checkout's ``fmus/``, or the user's cache."""
    if chosen := os.environ.get("ORCHESTRATOR_CACHE"):
        return Path(chosen).expanduser().resolve()
    checkout = _checkout()
    if checkout and os.access(checkout, os.W_OK):
        return checkout / "fmus"
    return user_cache_path("fmu-orchestrator", appauthor=False) / "fmus"


def library_roots() -> list[Path]:
    """The folders searched for libraries, in order. The last is where OpenModelica installs its own."""
    names = [
        name
        for variable in ("MODELICAPATH", "OPENMODELICALIBRARY")
        for name in os.environ.get(variable, "").split(os.pathsep)
        if name
    ]
    home = os.environ.get("APPDATA", "~") if sys.platform == "win32" else "~"
    names.append(os.path.join(home, ".openmodelica", "libraries"))
    roots = (Path(os.path.expanduser(name)) for name in names)
    return list(dict.fromkeys(root.resolve() for root in roots if os.access(root, os.R_OK) and root.is_dir()))
