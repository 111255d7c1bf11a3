"""Compiles a sorted model with the runtime, and packs the FMU."""

import hashlib
import re
import uuid
import zipfile
from concurrent.futures import ThreadPoolExecutor
from importlib.resources import files
from pathlib import Path

import fmpy

from orchestrator.compiler.embedded import cc
from orchestrator.compiler.embedded.export.description import describe
from orchestrator.compiler.embedded.export.generate import COLD, HOT, generate
from orchestrator.compiler.embedded.export.rosenbrock import rosenbrock_header
from orchestrator.compiler.embedded.sorting.model import SortedModel
from orchestrator.scratch import temporary_folder

_FMI_HEADERS = ("fmi2Functions.h", "fmi2FunctionTypes.h", "fmi2TypesPlatform.h")
_GUID = "{GUID}"
_OPTIMISATION = {HOT: "-Og", COLD: "-O0", "integrator.c": "-O3", "matrix.c": "-O2"}
"""The generated code is already simplified: more than -Og doubles the build time and gains little."""
_runtime_objects: dict[tuple[str, ...], bytes] = {}
"""The runtime is the same for every model, so a process compiles it once for each C compiler."""


def write_fmu(model: SortedModel, tool: str, out: Path) -> None:
    compiler = cc.find_c_compiler()
    identifier = re.sub(r"\W|^(?=\d)", "_", model.name, flags=re.ASCII)
    sources = _runtime_sources() | generate(model, _GUID)
    digest = hashlib.sha256("".join([model.name, *sources.values()]).encode()).digest()
    guid = f"{{{uuid.UUID(bytes=digest[:16])}}}"
    sources[COLD] = sources[COLD].replace(f'.guid = "{_GUID}"', f'.guid = "{guid}"')
    units = sorted((name for name in sources if name.endswith(".c")), key=lambda name: -len(sources[name]))
    with temporary_folder() as scratch, ThreadPoolExecutor(2) as pool:
        folder = Path(scratch)
        for name, text in sources.items():
            (folder / name).write_text(text, encoding="utf-8")
        compiling = pool.map(lambda name: _object(compiler, folder / name), units)
        description = describe(model, identifier, guid, tool, sorted(units))
        library = folder / f"{identifier}{fmpy.sharedLibraryExtension}"
        cc.link(compiler, list(compiling), library)
        with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
            archive.writestr("modelDescription.xml", description)
            archive.write(library, f"binaries/{fmpy.platform}/{library.name}")
            for name, text in sources.items():
                archive.writestr(f"sources/{name}", text)


def _runtime_sources() -> dict[str, str]:
    runtime = files("orchestrator.compiler.embedded.export") / "runtime"
    own = sorted(
        (file for file in runtime.iterdir() if file.name.endswith((".c", ".h"))), key=lambda file: file.name
    )
    standard = [files("fmpy") / "c-code" / name for name in _FMI_HEADERS]
    return {file.name: file.read_text(encoding="utf-8") for file in (*own, *standard)} | {
        "rosenbrock.h": rosenbrock_header()
    }


def _object(compiler: list[str], source: Path) -> Path:
    target, key = source.with_suffix(".o"), (*compiler, source.name)
    if key in _runtime_objects:
        target.write_bytes(_runtime_objects[key])
        return target
    cc.compile_object(compiler, source, _OPTIMISATION.get(source.name, "-O1"), target)
    if source.name not in (HOT, COLD):
        _runtime_objects[key] = target.read_bytes()
    return target
