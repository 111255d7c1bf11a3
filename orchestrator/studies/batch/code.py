"""The user's own code that a run depends on, found by reading it and following its imports."""

import ast
import importlib.util
import os
import sys
import sysconfig
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path

_LIBRARIES = (
    *(Path(sysconfig.get_path(name)).resolve() for name in ("stdlib", "purelib", "platlib")),
    Path(__file__).resolve().parents[2],
)
_DATA = (".csv", ".tsv", ".xlsx", ".parquet", ".json", ".toml", ".yaml", ".yml", ".epw", ".fmu")
_MODELS = (".npy", ".npz", ".mat", ".pkl", ".pickle", ".joblib", ".onnx", ".pt", ".pth", ".h5", ".zip")


@dataclass
class Code:
    modules: set[Path] = field(default_factory=set)
    roots: set[Path] = field(default_factory=set)
    """The folders on the search path that lead to some of the modules."""
    named: set[Path] = field(default_factory=set)
    """Other files whose names stand in the code. It may read them, or write them."""


def is_installed(path: Path) -> bool:
    """Whether it belongs to a library, which every worker has too."""
    path = path.resolve()
    return bool({"site-packages", "dist-packages"} & set(path.parts)) or any(
        path.is_relative_to(folder) for folder in _LIBRARIES
    )


def is_data(name: str) -> bool:
    """Whether a name ends like that of a table, a settings file or a trained model."""
    return name.lower().endswith(_DATA + _MODELS)


def find_code(files: Iterable[Path], modules: Iterable[str]) -> Code:
    """Nothing is imported, so an import within a function counts as well."""
    code = Code()
    waiting: list[tuple[Path, Path | None]] = [(file, file.parent) for file in files if file.is_file()]
    waiting += [(file, None) for name in modules for file in _module_files(name, None, code)]
    while waiting:
        file, beside = waiting.pop()
        if file not in code.modules:
            code.modules.add(file)
            waiting += [(found, beside) for found in _imported_by(file, beside, code)]
    return code


def _imported_by(file: Path, beside: Path | None, code: Code) -> Iterator[Path]:
    try:
        tree = ast.parse(source := file.read_bytes())
    except (SyntaxError, ValueError):
        return  # the run reports it
    imports_by_text = b"import_module" in source or b"__import__" in source
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            for alias in node.names:
                yield from _module_files(alias.name, beside, code)
        elif isinstance(node, ast.ImportFrom):
            for name in (".".join(filter(None, [node.module, alias.name])) for alias in node.names):
                if not node.level:
                    yield from _module_files(name, beside, code)
                elif node.level <= len(file.parents):
                    yield from _files_under(file.parents[node.level - 1], name)
        elif isinstance(node, ast.Constant) and isinstance(node.value, str):
            if beside and imports_by_text and node.value.isidentifier():
                yield from _files_under(beside, node.value)
            for folder in (file.parent, Path.cwd()):
                if not os.path.isabs(node.value) and os.path.isfile(path := folder / node.value):
                    code.named.add(Path(os.path.normpath(path)))


def _module_files(name: str, beside: Path | None, code: Code) -> list[Path]:
    top = name.partition(".")[0]
    if top in sys.stdlib_module_names or top in ("orchestrator", "__main__"):
        return []
    if beside and (files := _files_under(beside, name)):
        return files
    try:
        spec = importlib.util.find_spec(top)
    except (ImportError, ValueError):
        return []
    if spec is None:
        return []
    places = spec.submodule_search_locations or [str(spec.origin)] * spec.has_location
    for root in (Path(place).absolute().parent for place in places):
        if not is_installed(root / top) and (files := _files_under(root, name)):
            code.roots.add(root)
            return files
    return []


def _files_under(root: Path, name: str) -> list[Path]:
    """The files that importing ``a.b.c`` from a folder would run."""
    parts = name.split(".")
    stems = [root.joinpath(*parts[: depth + 1]) for depth in range(len(parts))]
    files = (file for stem in stems for file in (stem / "__init__.py", Path(f"{stem}.py")))
    return [file for file in files if os.path.isfile(file)]
