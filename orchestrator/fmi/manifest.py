"""What an FMU's archive says about it, read once however many instances are made."""

import functools
import io
import re
import zipfile
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal
from xml.etree import ElementTree

from orchestrator.errors import InputError
from orchestrator.fmi.archive import open_archive
from orchestrator.fmi.variables import Layout, lay_out

Interface = Literal["co-simulation", "model-exchange"]
_DESCRIPTION, _BUILD_DESCRIPTION = "modelDescription.xml", "sources/buildDescription.xml"


@dataclass(frozen=True, eq=False)
class Manifest:
    """One version of one FMU file."""

    path: Path
    model: Any
    """FMPy's ``ModelDescription``."""
    root: ElementTree.Element
    """The same XML, for the few attributes that FMPy leaves out."""
    layout: Layout
    files: frozenset[str]
    solver_flags: str
    """The text of OpenModelica's ``resources/<model>_flags.json``, if there is one."""
    compiled: dict[str, bytes] = field(default_factory=dict)
    """Libraries built from a source-only FMU, by model identifier."""

    @property
    def version(self) -> int:
        """The major version of the standard."""
        return int(self.model.fmiVersion[0])

    @property
    def is_ours(self) -> bool:
        """Whether the embedded compiler built it."""
        return str(self.model.generationTool).startswith("fmu-orchestrator")

    @property
    def interfaces(self) -> dict[Interface, Any]:
        """The interfaces that can be run, each with FMPy's record of its capabilities."""
        offered: dict[Interface, Any] = {"co-simulation": self.model.coSimulation}
        if self.version > 1:
            offered["model-exchange"] = self.model.modelExchange
        return {name: capabilities for name, capabilities in offered.items() if capabilities is not None}


def read_manifest(path: Path) -> Manifest:
    """Read an FMU's description. No binary is unpacked or loaded."""
    try:
        status = path.stat()
    except OSError as error:
        raise InputError(f"Cannot read the FMU {path}: {error.strerror}.") from error
    return _read(path.absolute(), (status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns))


@functools.lru_cache(maxsize=32)
def _read(path: Path, _stamp: tuple[int, ...]) -> Manifest:
    from fmpy import read_model_description

    # FMPy gets a clean copy: it keeps no size limit, and misses entries that are named with ./ or \.
    with open_archive(path) as archive, zipfile.ZipFile(clean := io.BytesIO(), "w") as copy:
        copy.writestr(_DESCRIPTION, xml := archive.read(_DESCRIPTION))
        files = frozenset(archive.entries)
        if _BUILD_DESCRIPTION in files:
            copy.writestr(_BUILD_DESCRIPTION, archive.read(_BUILD_DESCRIPTION))
        flags = [archive.read(name) for name in files if re.fullmatch(r"resources/[^/]*_flags\.json", name)]
    try:
        root = ElementTree.fromstring(xml)
        if root.tag != "fmiModelDescription" or "fmiVersion" not in root.attrib:
            raise ValueError("it has no fmiModelDescription element with an fmiVersion")
        # Not validated: FMPy objects to some of OpenModelica's FMUs that run well.
        model = read_model_description(clean, validate=False)
        layout = lay_out(model, root, {})
    except Exception as error:  # FMPy raises plain Exception, and whatever a missing attribute leads to.
        raise InputError(f"The modelDescription.xml of {path} cannot be used: {error}") from error
    manifest = Manifest(path, model, root, layout, files, b"".join(flags).decode(errors="replace"))
    for capabilities in manifest.interfaces.values():
        if not re.fullmatch(r"\w[\w.+ -]*", identifier := capabilities.modelIdentifier or ""):
            raise InputError(f"{path} has a model identifier that cannot name a library: {identifier!r}.")
    return manifest
