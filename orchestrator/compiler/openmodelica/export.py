"""Exporting an FMU with OpenModelica."""

import os
import re
import shutil
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from orchestrator.compiler.libraries import main_file
from orchestrator.compiler.names import c_identifier, literal, split_name
from orchestrator.compiler.openmodelica.installation import require_omc
from orchestrator.compiler.openmodelica.replies import Replies, read_replies
from orchestrator.compiler.openmodelica.session import run_commands
from orchestrator.errors import InputError, RunError

# Without CVODE, a co-simulation FMU takes one Euler step per call and can diverge unnoticed.
_OPTIONS = "--fmiFlags=s:cvode"
_OVERRIDES = "overrides.mo"
_MISSING = re.compile(r"Class \S+ not found in scope")


def compile_model(
    model: str, sources: Sequence[Path], libraries: Sequence[Path], modifiers: Mapping[str, Any], out: Path
) -> list[str]:
    """Write an FMI 2.0 FMU for co-simulation and model exchange to ``out``, and return the warnings."""
    omc = require_omc()
    folder = out.with_suffix(".omc")
    folder.mkdir()
    files = [main_file(path) for path in (*libraries, *sources)]
    if any(path.name.startswith("ModelicaServices") for path in libraries):
        # The Standard Library's own release leaves it to each tool to resolve modelica:// addresses.
        files.append(Path(__file__).with_name("load_resource.mo"))
    prefix, target = c_identifier(model), model
    if modifiers:
        target = f"{prefix}_overridden"
        files.append(folder / _OVERRIDES)
        files[-1].write_text(_variant(target, model, modifiers), encoding="utf-8")
    commands = [
        # We load the libraries ourselves, so that omc compiles exactly what the cache's key covers.
        *(f"loadFile({literal(file.as_posix())}, uses=false)" for file in files),
        f"setCommandLineOptions({literal(_OPTIONS)})",
        # By default it compiles a hundred C files at once.
        f'setCommandLineOptions("--numProcs={os.cpu_count() or 1}")',
        f'buildModelFMU({target}, version="2.0", fmuType="me_cs", '
        f'fileNamePrefix={literal(prefix)}, platforms={{"static"}})',
    ]
    status, output = run_commands(omc, commands, folder)
    replies = read_replies(output)
    fmu = folder / f"{prefix}.fmu"
    if all(replies.accepted) and replies.built and fmu.is_file():
        shutil.move(fmu, out)
        return [str(message) for message in replies.messages if message.level != "notification"]
    if status != 0 and not replies.messages:
        raise RunError(f"OpenModelica crashed on {model} with status {status}.\n{output[-2000:]}".strip())
    causes = "\n".join(_causes(replies, files)) or output.strip()
    causes = causes.replace((folder / _OVERRIDES).as_posix(), "overrides")
    raise InputError(f"OpenModelica could not compile {model}.\n{causes}")


def _causes(replies: Replies, files: Sequence[Path]) -> list[str]:
    unloaded = [file for file, loaded in zip(files, replies.accepted, strict=False) if not loaded]
    # What a file that failed to load should have defined is then reported missing, which would mislead.
    messages = [message for message in replies.messages if not (unloaded and _MISSING.search(message.text))]
    return [*map(str, messages), *(f"Could not load {file}." for file in unloaded)]


def _variant(name: str, model: str, modifiers: Mapping[str, Any]) -> str:
    changes = ", ".join(
        f"{'.'.join(split_name(key, 'parameter'))} = {literal(value)}" for key, value in modifiers.items()
    )
    return f"model {name}\n  extends {model}({changes});\nend {name};\n"
