"""FMUs of pythonfmu, whose code is imported into this interpreter by its bare name.

Left alone, an FMU would run the code of the first one that had a script of the same name.
"""

import io
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from types import ModuleType
from typing import Any

from orchestrator.fmi.manifest import Manifest

_RUNTIMES = {"pythonfmu", "pythonfmu3", "__pycache__"}
_lock = threading.RLock()
_kept: list[ModuleType] = []
"""The FMUs' binaries go on using their modules, without holding a reference to them."""


def is_python(manifest: Manifest) -> bool:
    return "resources/slavemodule.txt" in manifest.files


class PythonCode:
    """One instance's own copy of the modules in an FMU's resources."""

    def __init__(self, resources: Path, log: Callable[[str], None]) -> None:
        self._resources, self._log = resources, log
        self._names = {path.stem for path in resources.iterdir() if path.suffix == ".py" or path.is_dir()}
        self._names -= _RUNTIMES
        self._entries: list[str] = []

    @contextmanager
    def importing(self) -> Iterator[None]:
        """Around the instantiation. Modules of the same names are hidden, and come back afterwards."""
        with _lock:
            # A folder such as `data` need not be a package, and must not hide a library.
            hidden = {name: sys.modules.pop(name) for name in self._loaded() if self._has_code(name)}
            count = len(sys.path)
            try:
                yield
            finally:
                self._entries = [entry for entry in sys.path[: len(sys.path) - count] if self._holds(entry)]
                for module in self._take_out():
                    vars(module).setdefault("print", self._print)
                sys.modules.update(hidden)

    def close(self) -> None:
        """Until now the folder stayed on the search path, for imports within a step."""
        with _lock:
            self._take_out()
            while self._entries:
                if (entry := self._entries.pop()) in sys.path:
                    sys.path.remove(entry)

    def _loaded(self) -> list[str]:
        return [name for name in list(sys.modules) if name.partition(".")[0] in self._names]

    def _has_code(self, module: str) -> bool:
        top = self._resources / module.partition(".")[0]
        return top.with_suffix(".py").is_file() or (top / "__init__.py").is_file()

    def _holds(self, path: str) -> bool:
        return Path(path).is_relative_to(self._resources)

    def _take_out(self) -> list[ModuleType]:
        places = {
            name: getattr(sys.modules[name], "__file__", None)
            or next(iter(getattr(sys.modules[name], "__path__", ())), "")
            for name in self._loaded()
        }
        modules = [sys.modules.pop(name) for name, place in places.items() if self._holds(place)]
        _kept.extend(modules)
        return modules

    def _print(self, *values: object, file: Any = None, **options: Any) -> None:
        """What the FMU prints goes to the run's log, as that of native code does."""
        text = io.StringIO()
        print(*values, file=text if file is None else file, **options)
        if file is None:
            self._log(text.getvalue().removesuffix("\n"))
