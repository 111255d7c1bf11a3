"""Python objects named in scenario files: ``"file.py:Name"`` or ``"package.module:Name"``."""

import hashlib
import importlib
import importlib.util
import sys
import traceback
from pathlib import Path
from types import ModuleType
from typing import Any

from orchestrator.errors import InputError, OrchestratorError, suggest

_PACKAGE = Path(__file__).resolve().parent


def split(reference: str) -> tuple[str, str]:
    """The module or file, and the name in it."""
    place, _, name = reference.rpartition(":")
    if not place or not all(part.isidentifier() for part in name.split(".")):
        raise InputError(f"'{reference}' should be written 'file.py:Name' or 'package.module:Name'.")
    return place, name


def file_of(reference: str) -> Path | None:
    """The file that a reference names, or None if it names a module."""
    place = split(reference)[0]
    return Path(place) if place.endswith(".py") else None


def anchor(reference: str, folder: Path) -> str:
    """The same reference, with a relative file taken from ``folder``."""
    file = file_of(reference)
    return reference if file is None else f"{(folder / file.expanduser()).resolve()}:{split(reference)[1]}"


def resolve(reference: str) -> Any:
    """Import what the reference names."""
    place, name = split(reference)
    try:
        found: Any = _load_file(Path(place)) if place.endswith(".py") else importlib.import_module(place)
    except OrchestratorError:
        raise
    except Exception as error:
        raise InputError(f"'{place}' cannot be imported: {describe(error)}{_shadowing()}") from error
    for part in name.split("."):
        if not hasattr(found, part):
            public = [known for known in dir(found) if not known.startswith("_")]
            raise InputError(f"'{place}' has no '{name}'. {suggest(part, public)}{_shadowing()}")
        found = getattr(found, part)
    return found


def describe(error: BaseException) -> str:
    """An exception from a user's code in one line, with the last place in that code."""
    text = str(error) if isinstance(error, OrchestratorError) else f"{type(error).__name__}: {error}"
    frames = [
        frame
        for frame in traceback.extract_tb(error.__traceback__)
        if not frame.filename.startswith(("<", str(_PACKAGE)))
    ]
    own = [frame for frame in frames if not frame.filename.startswith((sys.prefix, sys.base_prefix))]
    return f"{text} ({own[-1].filename}, line {own[-1].lineno})" if own else text


def _load_file(path: Path) -> ModuleType:
    if not path.is_file():
        raise InputError(f"The Python file '{path}' does not exist.")
    source = path.read_bytes()
    # Named by content, so an edited file is loaded anew, and a user's `controllers.py` shadows nothing.
    name = f"{path.stem}_{hashlib.sha256(bytes(path.resolve()) + source).hexdigest()[:12]}"
    if name not in sys.modules:
        if str(path.parent) not in sys.path:
            sys.path.append(str(path.parent))  # the file may import its neighbours
        module = sys.modules[name] = ModuleType(name)
        module.__file__ = str(path)
        try:
            exec(compile(source, path, "exec", dont_inherit=True), vars(module))
        except BaseException:
            del sys.modules[name]
            raise
    return sys.modules[name]


def _shadowing() -> str:
    """A sentence for when another module called ``controllers`` hides the one that we ship."""
    try:
        spec = importlib.util.find_spec("controllers")
    except (ImportError, ValueError):
        return ""
    if spec is None or spec.origin is None or Path(spec.origin).resolve().parent.parent == _PACKAGE.parent:
        return ""
    return f" Note that '{spec.origin}' shadows the package 'controllers' of fmu-orchestrator: rename it."
