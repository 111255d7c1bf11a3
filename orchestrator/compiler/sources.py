"""Everything that a model is compiled from: the user's files, shipped packages and other libraries."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from orchestrator.compiler.contents import modelica_files
from orchestrator.compiler.libraries import best_version, main_file, stored_classes
from orchestrator.compiler.locations import library_roots, modelica_root
from orchestrator.compiler.names import split_name
from orchestrator.compiler.outline import Outline, outline
from orchestrator.errors import InputError, suggest


@dataclass
class Sources:
    """What to load. Each path is a ``.mo`` file or a package folder."""

    paths: list[Path] = field(default_factory=list)
    """The user's sources and the shipped packages that they use."""
    libraries: list[Path] = field(default_factory=list)
    classes: set[str] = field(default_factory=set)
    """The full names of the classes in ``paths``."""
    missing: list[str] = field(default_factory=list)
    """Libraries that are named but not installed. The model may well compile without them."""
    warnings: list[str] = field(default_factory=list)

    def hints(self, model: str) -> list[str]:
        """Likely causes of a failure to compile ``model``."""
        hints = list(self.warnings)
        if self.missing:
            hints.append(
                f"Not installed: {', '.join(self.missing)}. "
                "Set MODELICAPATH to the folder that holds your Modelica libraries, "
                "or install them with OpenModelica's package manager."
            )
        if split_name(model)[0] in self.classes and model not in self.classes:
            hints.append(f"The sources define no class '{model}'. {suggest(model, self.classes)}")
        return hints


def find_sources(model: str, given: Sequence[Path]) -> Sources:
    """Follow ``model`` and the given files to all that they need."""
    search = _Search()
    root = split_name(model)[0]
    for path in dict.fromkeys(unit for source in given for unit in _top_level_paths(Path(source))):
        search.add_source(path)
    search.mentions.add(root)
    search.complete()
    if root not in search.defined and not search.unreadable:
        known = search.found.classes | set(search.shipped) | set(search.installed)
        where = "the sources, the shipped packages" if given else "the shipped packages"
        advice = "" if given else " Name the file or package folder that defines it as a source."
        raise InputError(
            f"Model '{model}' is not in {where} or MODELICAPATH. {suggest(model, known)}{advice}"
        )
    return search.found


class _Search:
    def __init__(self) -> None:
        self.found = Sources()
        self.shipped = stored_classes([modelica_root()])
        self.installed = stored_classes(library_roots())
        self.defined: dict[str, Path] = {}
        self.uses: dict[str, str | None] = {}
        self.mentions: set[str] = set()
        self.unreadable = False

    def add_source(self, path: Path) -> None:
        self.found.paths.append(path)
        outlines = [outline(file) for file in modelica_files(path)]
        self._note(outlines)
        self.found.classes.update(name for file in outlines for name in file.classes)
        classes = outline(main_file(path)).classes
        # The compiler says best what is wrong with a file in which no class can be made out.
        self.unreadable |= not classes
        for name in classes:
            if len(split_name(name)) == 1 and self.defined.setdefault(name, path) != path:
                raise InputError(f"'{name}' is defined twice: in {self.defined[name]} and in {path}.")

    def complete(self) -> None:
        neighbours = stored_classes(sorted({path.parent for path in self.found.paths} - set(library_roots())))
        tried: set[str] = set()
        # Declared libraries come first, because one of them may name the version of another.
        while wanted := [
            name
            for name in (*self.uses, *sorted(self.mentions, key=lambda name: (name == "Modelica", name)))
            if name not in self.defined and name not in tried
        ]:
            for name in dict.fromkeys(wanted):
                tried.add(name)
                if self._find(name, neighbours.get(name, []) if name in self.uses else []):
                    break

    def _find(self, name: str, neighbours: list[Path]) -> bool:
        version = self.uses.get(name)
        if own := neighbours or self.shipped.get(name):
            self.add_source(best_version(own, version).path)
        elif name in self.installed:
            self._add_library(name, version)
        else:
            if name in self.uses or name == "Modelica":
                self.found.missing.append(f"{name} {version}" if version else name)
            return False
        return True

    def _add_library(self, name: str, version: str | None) -> None:
        library = best_version(self.installed[name], version)
        if not library.serves(version):
            self.found.warnings.append(
                f"The sources use {name} {version}, but the version installed is {library.version}."
            )
        self.defined[name] = library.path
        self.found.libraries.append(library.path)
        top = outline(main_file(library.path))
        if (
            top.uses
        ):  # A library that declares what it uses is taken at its word: some have thousands of files.
            self.uses = {**top.uses, **self.uses}
        else:
            self._note([outline(file) for file in modelica_files(library.path)])

    def _note(self, outlines: Sequence[Outline]) -> None:
        for file in outlines:
            self.uses = {**file.uses, **self.uses}
            self.mentions |= file.mentions


def _top_level_paths(path: Path) -> Iterator[Path]:
    """The whole packages and stand-alone files that a path stands for."""
    path = path.expanduser().resolve()
    if not path.exists():
        nearby = [other.name for other in path.parent.glob("*.mo")]
        raise InputError(
            f"Modelica source {path} does not exist. {suggest(path.name, nearby) if nearby else ''}".strip()
        )
    if path.is_dir() and not main_file(path).is_file():
        inside = [child for paths in stored_classes([path]).values() for child in paths]
        if not inside:
            raise InputError(f"{path} holds no .mo file and no Modelica package.")
        yield from inside
        return
    if path.is_file() and path.suffix.lower() != ".mo":
        raise InputError(f"{path} is not a Modelica source: give a .mo file or a package folder.")
    if path.name == "package.mo":
        path = path.parent
    while outline(main_file(path)).within and main_file(path.parent).is_file():
        path = path.parent
    yield path
