"""The one place that calls Rumoca.

Rumoca hands out a flat model only once its own simulator has accepted it, and that refuses ordinary code such
as a ``while`` loop. So it is given an empty model that names the real one, and asked for the syntax tree.
"""

import json
import re
import subprocess
import sys
from collections.abc import Collection, Mapping, Sequence
from pathlib import Path

import rumoca

from orchestrator.compiler.embedded.faults import ModelError, Place, unsupported
from orchestrator.compiler.embedded.parsing.mending import Mender
from orchestrator.compiler.embedded.parsing.staging import FILES, PACKAGES, code_of, stage
from orchestrator.compiler.embedded.parsing.syntax import Class
from orchestrator.compiler.embedded.parsing.tree import TreeReader
from orchestrator.compiler.outline import outline
from orchestrator.scratch import temporary_folder

_PROBE = "OrchestratorProbe"
_TARGET = 'version = 1\nir = "ast"\nname = "tree"\n[[files]]\npath = "tree"\ntemplate = "tree.jinja"\n'
_TEMPLATE = "{{ [ast.definitions.classes, ast.source_map.files] }}"
# In a process of its own, because it would read all of MODELICAPATH, and fill the user's cache folder.
_PROGRAM = """
import os, sys, rumoca
probe, model, scratch, *roots = sys.argv[1:]
os.environ.pop("MODELICAPATH", None)
os.environ.update(dict.fromkeys(("HOME", "XDG_CACHE_HOME", "LOCALAPPDATA"), scratch))
try:
    sys.stdout.buffer.write(rumoca.Session(roots=roots).load(probe, model=model).render(scratch).encode())
except (rumoca.RumocaError, RuntimeError) as error:
    sys.stderr.buffer.write(str(error).encode())
    sys.exit(1)
"""
# The template engine prints JSON, but for its spelling of null and its escapes in strings.
_STRING_OR_NONE = re.compile(r'("[^"\\]*\\.(?:[^"\\]|\\.)*")|("[^"\\]*")|\bnone\b')
_UNRESOLVED_IMPORT = re.compile(r"unresolved import: '(?:\w+ = )?(\w+(?:\.\w+)*)")
_ESCAPE = re.compile(r"\\(?:u\{([0-9a-f]+)\}|(.))")


def parse(model: str, roots: Sequence[Path], whole: Collection[str] = ()) -> Class:
    """A nameless package that holds ``model``, all that it refers to, and the classes in ``whole``.

    Rumoca follows names as they are written, so it misses what is only reached through a redeclared package.
    """
    with temporary_folder() as name:
        scratch = Path(name).resolve()
        originals = stage(model, roots, scratch)
        _check_syntax({path: copy for copy, path in originals.items() if copy.parent == scratch / FILES})
        defined = (name for copy in originals for name in outline(copy).classes) if whole else ()
        wanted = [model, *(name for name in defined if name.rpartition(".")[0] in whole)]
        mender = Mender(originals)
        while (done := _run_rumoca(wanted, scratch)).returncode:
            message = done.stderr.decode(errors="replace") or "Rumoca crashed."
            # It also leaves out a package that is imported and never used, and then misses it.
            unused = set(_UNRESOLVED_IMPORT.findall(message)).difference(wanted)
            if not mender.mend(message) and not unused:
                raise _explain(model, message, originals)
            wanted += sorted((unused | mender.packages).difference(wanted))
    classes, files = json.loads(_STRING_OR_NONE.sub(_as_json, done.stdout.decode()))
    reader = TreeReader({key: (str(originals.get(Path(name), name)), text) for key, name, text in files})
    found = {name: reader.definition(tree) for name, tree in classes.items() if not name.startswith(_PROBE)}
    return Class("", Place("", 0), "package", classes=found)


def _run_rumoca(classes: Sequence[str], scratch: Path) -> subprocess.CompletedProcess[bytes]:
    (scratch / "target.toml").write_text(_TARGET)
    (scratch / "tree.jinja").write_text(_TEMPLATE)
    # Rumoca loads the files beside the probe, and of the packages those that the probe's text names.
    probe = scratch / FILES / "probe.mo"
    packages = " ".join(package.name for package in (scratch / PACKAGES).iterdir())
    # A call is the one way to name a class of any kind. It is only resolved, as nothing instantiates it.
    names = f"model {_PROBE}Names equation {' '.join(f'{name}();' for name in classes)} end {_PROBE}Names;"
    probe.write_text(f"// {packages}\n{names}\nmodel {_PROBE} import {_PROBE}Names; end {_PROBE};", "utf-8")
    arguments = [str(probe), _PROBE, str(scratch), *([str(scratch / PACKAGES)] if packages else [])]
    return subprocess.run([sys.executable, "-P", "-c", _PROGRAM, *arguments], capture_output=True)


def _as_json(match: re.Match[str]) -> str:
    if match[1]:
        plain = {"n": "\n", "t": "\t", "r": "\r", "0": "\0"}
        return json.dumps(
            _ESCAPE.sub(lambda m: chr(int(m[1], 16)) if m[1] else plain.get(m[2], m[2]), match[1][1:-1])
        )
    return match[2] or "null"


def _check_syntax(copies: Mapping[Path, Path]) -> None:
    for original, copy in copies.items():
        for diagnostic in rumoca.validate_source(copy.read_text(encoding="utf-8")):
            if diagnostic.rule == "syntax-error":
                line = re.search(r"\.mo:(\d+):\d+\]", diagnostic.message)
                cause = re.search(r"× (.*(?:\n *│.*)*)", diagnostic.message)
                advice = re.search(r"help: (.*?)(?:\bEP\d{3}\b|\Z)", diagnostic.message, re.DOTALL)
                words = f"{cause[1] if cause else diagnostic.message}{'; ' + advice[1] if advice else ''}"
                place = Place(str(original), int(line[1]) if line else diagnostic.line or 1)
                if "indices require" in diagnostic.message:
                    raise unsupported("a for-loop with an implicit range", place)
                raise ModelError(
                    f"Syntax error: {' '.join(words.replace('│', ' ').split())}", place
                ) from None


def _explain(model: str, message: str, originals: Mapping[Path, Path]) -> ModelError:
    _check_syntax({original: copy for copy, original in originals.items()})
    texts = {original: copy.read_text(encoding="utf-8") for copy, original in originals.items()}
    if f"unresolved function call: '{model}'" in message:
        return ModelError(f"Class {model} was not found.")
    message = re.sub(rf"^(\w+ failed: )?{_PROBE} (could not be compiled|failed in \w+): ", "", message)
    message = re.sub(r"Related failures.*\n|- <resolve> \[Resolve\]: ", "", message)
    message = "\n".join(dict.fromkeys(message.splitlines()))
    for copy, original in originals.items():
        message = message.replace(str(copy), str(original))
    if "'Modelica.SIunits" in message:
        message += "\nSince version 4 of the Standard Library, Modelica.SIunits is Modelica.Units.SI."
    return ModelError(f"{model} cannot be compiled: {message}", _first_mention(message, texts))


def _first_mention(message: str, texts: Mapping[Path, str]) -> Place | None:
    """Rumoca gives no place for a name that it objects to. Give one if a single file spells it."""
    if not (name := re.match(r"[^'\n]*'([^']+)'", message)):
        return None
    pattern = re.compile(rf"(?<![\w.]){re.escape(name[1])}(?!\w)")
    places = [
        Place(str(path), match.string.count("\n", 0, match.start()) + 1)
        for path, text in texts.items()
        if (match := pattern.search(code_of(text)))
    ]
    return places[0] if len(places) == 1 else None
