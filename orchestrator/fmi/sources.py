"""Compiling an FMU that comes as C source code."""

import subprocess
from pathlib import Path

from orchestrator.errors import InputError
from orchestrator.fmi.manifest import Manifest
from orchestrator.fmi.openmodelica import SOURCE_DEFINITIONS, SOURCES_FOR_CVODE, is_openmodelica

_LINES_SHOWN = 15


def compile_sources(manifest: Manifest, identifier: str, sources: Path, out: Path) -> None:
    """Build the shared library ``out`` from the files that the FMU lists."""
    import fmpy

    from orchestrator.compiler.embedded.cc import find_c_compiler

    configurations = manifest.model.buildConfigurations
    chosen = next((each for each in configurations if each.modelIdentifier == identifier), configurations[0])
    headers = Path(fmpy.__file__).parent / "c-code"
    command = [*find_c_compiler(), "-shared", "-fPIC", "-O1", "-w", f"-I{sources}", f"-I{headers}"]
    # Sources prefix their functions for static linking, unless told otherwise.
    command += ["-DDISABLE_PREFIX", f"-DFMI{manifest.version}_OVERRIDE_FUNCTION_PREFIX"]
    command += [f"-D{each}" for each in SOURCE_DEFINITIONS if is_openmodelica(manifest)]
    left_out = SOURCES_FOR_CVODE if is_openmodelica(manifest) else ()
    for files in chosen.sourceFileSets:
        command += [f"-I{_inside(manifest, sources, name)}" for name in files.includeDirectories]
        command += [
            f"-D{each.name}" + ("" if each.value is None else f"={each.value}")
            for each in files.preprocessorDefinitions
            if not each.optional
        ]
        names = [name for name in files.sourceFiles if not name.endswith(left_out)]
        command += [str(_inside(manifest, sources, name)) for name in names]
    build = subprocess.run(
        [*command, "-o", str(out), "-lm"], capture_output=True, text=True, errors="replace"
    )
    if build.returncode:
        output = "\n".join(build.stderr.replace(f"{sources}/", "").splitlines()[:_LINES_SHOWN])
        raise InputError(f"{manifest.path} has no binary for this platform, and its sources fail:\n{output}")


def _inside(manifest: Manifest, sources: Path, name: str) -> Path:
    path = (sources / name).resolve()
    if not path.is_relative_to(sources.parent):
        raise InputError(f"{manifest.path} lists a source outside itself: {name!r}.")
    return path
