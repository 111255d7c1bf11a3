"""A hash of Python values that is the same in every process, which that of a pickle is not."""

import copyreg
import hashlib
import inspect
import sys
from collections.abc import Iterator, Mapping
from contextlib import suppress
from pathlib import Path, PurePath
from types import CodeType, FunctionType, ModuleType
from typing import Any

import numpy as np
import pandas as pd

from orchestrator.studies.batch.code import find_code, is_installed

_BOOKKEEPING = ("__dict__", "__weakref__", "__doc__", "__slotnames__", "__firstlineno__", "_abc_impl")


class Digest:
    """Classes and functions of a script count by their code. Those of a module count by name."""

    def __init__(self) -> None:
        self.modules: set[str] = set()
        """The user's modules that the values came from, whose files count for them."""
        self._frames: dict[int, tuple[object, str]] = {}
        self._by_name: dict[str, bool] = {}

    def __call__(self, value: Any) -> str:
        return hashlib.sha256(self._text(value, ()).encode(errors="backslashreplace")).hexdigest()

    def _text(self, value: Any, within: tuple[int, ...]) -> str:
        if value is None or isinstance(value, str | bytes | int | float | complex | PurePath):
            return repr(value.item() if isinstance(value, np.generic) else value)
        if id(value) in within:
            return f"<{within.index(id(value))}>"
        if isinstance(value, pd.DataFrame | pd.Series | pd.Index):
            return self._frame(value)
        if isinstance(value, np.ndarray) and not value.dtype.hasobject:
            return f"{value.dtype}{value.shape}{hashlib.sha256(value.tobytes()).hexdigest()}"
        texts = [self._text(part, (*within, id(value))) for part in self._parts(value)]
        ordered = sorted(texts) if isinstance(value, set | frozenset) else texts
        return f"{type(value).__name__}({','.join(ordered)})"

    def _parts(self, value: Any) -> Iterator[Any]:
        if type(value) in (list, tuple, set, frozenset):
            yield from value
        elif isinstance(value, Mapping):
            yield from (part for item in value.items() for part in item)
        elif isinstance(value, CodeType):
            yield from (value.co_code, value.co_consts, value.co_names, value.co_varnames)
        elif isinstance(value, ModuleType):
            self._counts_by_name(value.__name__)
            yield value.__name__
        elif inspect.isclass(value) or isinstance(value, FunctionType):
            yield f"{value.__module__}:{value.__qualname__}"
            if not self._counts_by_name(value.__module__) or "<" in value.__qualname__:
                yield from _definition(value)
        elif isinstance(value, property | staticmethod | classmethod):
            yield value.fget if isinstance(value, property) else value.__func__
        else:
            yield type(value)
            with suppress(Exception):  # what has no state to send, such as a lock, has none to hash
                reduce = copyreg.dispatch_table.get(type(value))
                state = reduce(value) if reduce else value.__reduce_ex__(4)
                yield from (list(part) if isinstance(part, Iterator) else part for part in state)

    def _frame(self, frame: Any) -> str:
        if id(frame) not in self._frames:
            rows = hashlib.sha256(pd.util.hash_pandas_object(frame).to_numpy().tobytes()).hexdigest()
            about = (list(getattr(frame, "columns", ())), getattr(frame, "attrs", {}).get("units"))
            index = getattr(frame, "index", frame)
            self._frames[id(frame)] = (frame, f"{about}{index.name}{index.dtype}{rows}")
        return self._frames[id(frame)][1]

    def _counts_by_name(self, module: str) -> bool:
        if module not in self._by_name:
            file = getattr(sys.modules.get(module), "__file__", None)
            importable = module != "__main__" and bool(find_code((), [module]).modules)
            library = module.partition(".")[0] in sys.stdlib_module_names or (
                file and is_installed(Path(file))
            )
            self._by_name[module] = importable or (module != "__main__" and bool(library))
            if importable:
                self.modules.add(module)
        return self._by_name[module]


def _definition(value: Any) -> Iterator[Any]:
    if inspect.isclass(value):
        yield value.__bases__
        yield {name: member for name, member in vars(value).items() if name not in _BOOKKEEPING}
        return
    yield from (value.__code__, value.__defaults__, value.__kwdefaults__)
    for cell in value.__closure__ or ():
        with suppress(ValueError):  # not yet assigned
            yield cell.cell_contents
    yield {name: value.__globals__[name] for name in _names(value.__code__) if name in value.__globals__}


def _names(code: CodeType) -> Iterator[str]:
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _names(constant)
