"""``orchestrator doctor``."""

import os
import platform
from dataclasses import asdict
from importlib import metadata

from orchestrator import __version__
from orchestrator.cli import options, output
from orchestrator.errors import OrchestratorError, RunError

_LIBRARIES = {
    "fmpy": "runs FMUs",
    "pyomo": "states MPC problems",
    "highspy": "solves them",
    "casadi": "the embedded compiler, and IPOPT",
    "rumoca": "the embedded compiler",
    "ompython": "drives OpenModelica",
    "pvlib": "sun and PV",
}
_EXTRAS = {
    "distributed": "sweeps on a cluster; the extra 'cluster'",
    "salib": "Morris and Sobol; the extra 'sensitivity'",
    "gymnasium": "reinforcement learning; the extra 'gym'",
    "ziglang": "a C compiler where there is none; the extra 'ziglang'",
    "pyfmi": "a second FMI back end; from conda-forge",
}


def doctor(as_json: options.JsonFlag = False) -> None:
    """Say which compilers and libraries are there, and what is missing."""
    from orchestrator.compiler import available_compilers, cache_folder, choose_compiler, library_roots

    problems = []
    compilers = available_compilers()
    try:
        chosen = choose_compiler("auto")
    except OrchestratorError as error:
        chosen = None
        problems.append(str(error))
    problems += [
        f"{c.name} cannot compile: {c.detail}" for c in compilers if c.name == chosen and not c.available
    ]
    versions = {name: _version(name) for name in _LIBRARIES | _EXTRAS}
    problems += [f"{name} is not installed." for name in _LIBRARIES if versions[name] is None]
    cache = cache_folder()
    if not os.access(next(path for path in (cache, *cache.parents) if path.exists()), os.W_OK):
        problems.append(
            f"The build cache {cache} cannot be written. ORCHESTRATOR_CACHE names another folder."
        )

    facts = {
        "version": __version__,
        "python": platform.python_version(),
        "compiler": chosen,
        "cache": str(cache),
        "modelica_libraries": [str(root) for root in library_roots()],
    }
    if as_json:
        found = {"compilers": [asdict(each) for each in compilers], "libraries": versions}
        output.print_json({**facts, **found, "problems": problems})
    else:
        output.console.print(f"fmu-orchestrator {__version__} on Python {facts['python']}\n")
        rows = [(c.name, c.version if c.available else "not available", c.detail) for c in compilers]
        output.print_table("", ("Compiler", "Version", ""), rows)
        uses = _LIBRARIES | _EXTRAS
        output.print_table(
            "", ("Library", "Version", ""), [(n, v or "not installed", uses[n]) for n, v in versions.items()]
        )
        output.console.print(f"'auto' compiles with: {chosen or 'nothing'}\nBuild cache: {cache}")
        output.console.print(
            f"Modelica libraries: {', '.join(map(str, library_roots())) or 'none (set MODELICAPATH)'}"
        )
    if problems:
        raise RunError(" ".join(problems))


def _version(distribution: str) -> str | None:
    try:
        return metadata.version(distribution)
    except metadata.PackageNotFoundError:
        return None
