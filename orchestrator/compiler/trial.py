"""Loading a new FMU in a clean process, where a missing symbol shows and a crash harms nothing."""

import sys
import zipfile
from pathlib import Path
from xml.etree import ElementTree

from orchestrator.compiler.process import run
from orchestrator.errors import RunError

_SUFFIX = {"win32": ".dll", "darwin": ".dylib"}.get(sys.platform, ".so")


def try_loading(fmu: Path, model: str) -> None:
    """Instantiate each interface of an FMI 2.0 FMU, unpacked beside it. Raises ``RunError`` if that fails."""
    folder = fmu.with_suffix(".unpacked")
    try:
        with zipfile.ZipFile(fmu) as archive:
            archive.extractall(
                folder, [name for name in archive.namelist() if not name.startswith("sources/")]
            )
        root = ElementTree.parse(folder / "modelDescription.xml").getroot()
    except (OSError, zipfile.BadZipFile, ElementTree.ParseError) as error:
        raise RunError(f"The FMU built from {model} is unreadable: {error}") from None
    for kind, tag in enumerate(("ModelExchange", "CoSimulation")):
        if (interface := root.find(tag)) is None:
            continue
        binary = next(folder.glob(f"binaries/*/{interface.get('modelIdentifier')}{_SUFFIX}"), None)
        if binary is None:
            raise RunError(f"The FMU built from {model} has no binary for this platform.")
        program = [sys.executable, "-I", "-S", str(Path(__file__).with_name("trial_program.py"))]
        arguments = [str(binary), str(kind), root.get("guid", ""), (folder / "resources").as_uri()]
        status, output = run([*program, *arguments], folder, f"Loading the FMU built from {model}")
        if status != 0:
            cause = output.strip()[-2000:] or f"it crashed with status {status}"
            raise RunError(f"The FMU built from {model} cannot be loaded: {cause}")
