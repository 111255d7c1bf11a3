"""Python objects named in scenario files: ``"file.py:Name"`` or ``"package.module:Name"``."""

import hashlib
import importlib
import importlib.util
import inspect
import os
import sys
import traceback
from collections.abc import Callable, Mapping
from pathlib import Path
from types import ModuleType
from typing import Any

from orchestrator.errors import InputError, OrchestratorError, suggest, unknown

_PACKAGE = Path(__file__).resolve().parent
_folders: list[str] = []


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
    return reference if file is None else f"{locate(file, folder)}:{split(reference)[1]}"


def locate(path: Path, folder: Path) -> Path:
    """The path as seen from ``folder``. A scenario from Windows may separate folders with backslashes."""
    written = folder / path.expanduser()
    return (written if written.exists() else Path(str(written).replace("\\", "/"))).resolve()


def resolve(reference: str) -> Any:
    """Import what the reference names."""
    place, name = split(reference)
    try:
        found: Any = _load_file(Path(place)) if place.endswith(".py") else importlib.import_module(place)
    except OrchestratorError:
        raise
    except (Exception, SystemExit) as error:  # a script may exit, or parse its arguments, as it is loaded
        raise InputError(f"'{place}' cannot be imported: {describe(error)}{_shadowing()}") from error
    for part in name.split("."):
        if not hasattr(found, part):
            public = [known for known in dir(found) if not known.startswith("_")]
            raise InputError(f"'{place}' has no '{name}'. {suggest(part, public)}{_shadowing()}")
        found = getattr(found, part)
    return found


def keywords(maker: Callable[..., Any]) -> list[str] | None:
    """The keyword arguments of a class or function, or None if it takes any."""
    parameters = inspect.signature(maker).parameters.values()
    if any(parameter.kind is parameter.VAR_KEYWORD for parameter in parameters):
        return None
    return [parameter.name for parameter in parameters if parameter.kind is not parameter.VAR_POSITIONAL]


def call_with_options(maker: Callable[..., Any], options: Mapping[str, Any]) -> Any:
    """Make a user's object. An unknown option, or one that the object rejects, is an ``InputError``."""
    known = keywords(maker)
    for option in options:
        if known is not None and option not in known:
            raise unknown("option", option, known)
    try:
        return maker(**options)
    except InputError:
        raise
    except Exception as error:
        raise InputError(f"it cannot be made with the options {dict(options)}: {describe(error)}") from error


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
        _offer_neighbours(path.parent)
        module = sys.modules[name] = ModuleType(name)
        module.__file__ = str(path)
        try:
            exec(compile(source, path, "exec", dont_inherit=True), vars(module))
        except BaseException:
            del sys.modules[name]
            raise
    return sys.modules[name]


def _offer_neighbours(folder: Path) -> None:
    """Let a file import the modules beside it, also where an earlier project had some of the same names."""
    others = tuple(other for other in _folders if other != str(folder))
    for name, module in list(sys.modules.items()) if others else ():
        file, top = getattr(module, "__dict__", {}).get("__file__") or "", name.partition(".")[0]
        earlier = file.startswith(others) and any(file.startswith(os.path.join(each, top)) for each in others)
        if earlier and ((folder / f"{top}.py").exists() or (folder / top).is_dir()):
            del sys.modules[name]
    if str(folder) in sys.path and str(folder) not in _folders:
        return
    # Behind the installed packages, so that a user's file shadows none, and before the earlier projects.
    sys.path[:] = [entry for entry in sys.path if entry not in _folders]
    _folders[:] = dict.fromkeys([str(folder), *_folders])
    sys.path.extend(_folders)
    importlib.invalidate_caches()


def _shadowing() -> str:
    """A sentence for when another module called ``controllers`` hides the one that we ship."""
    try:
        spec = importlib.util.find_spec("controllers")
    except (ImportError, ValueError):
        return ""
    if spec is None or spec.origin is None or Path(spec.origin).resolve().parent.parent == _PACKAGE.parent:
        return ""
    return f" Note that '{spec.origin}' shadows the package 'controllers' of fmu-orchestrator: rename it."
