"""The one place that calls Rumoca.

Rumoca hands out a flat model only once its own simulator has accepted it, and that refuses ordinary code such
as a ``while`` loop. So it is given an empty model that imports the real one, and asked for the syntax tree.
"""

import json
import re
import subprocess
import sys
import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path

import rumoca

from orchestrator.compiler.embedded.faults import ModelError, Place
from orchestrator.compiler.embedded.parsing.staging import FILES, PACKAGES, code_of, stage
from orchestrator.compiler.embedded.parsing.syntax import Class
from orchestrator.compiler.embedded.parsing.tree import TreeReader

_PROBE = "OrchestratorProbe"
_TARGET = 'version = 1\nir = "ast"\nname = "tree"\n[[files]]\npath = "tree"\ntemplate = "tree.jinja"\n'
_TEMPLATE = "{{ [ast.definitions.classes, ast.source_map.files] }}"
# In a process of its own, because it would read all of MODELICAPATH, and fill the user's cache folder.
_PROGRAM = """
import os, sys, rumoca
probe, model, target, scratch, *roots = sys.argv[1:]
os.environ.pop("MODELICAPATH", None)
os.environ.update(dict.fromkeys(("HOME", "XDG_CACHE_HOME", "LOCALAPPDATA"), scratch))
try:
    sys.stdout.buffer.write(rumoca.Session(roots=roots).load(probe, model=model).render(target).encode())
except (rumoca.RumocaError, RuntimeError) as error:
    sys.stderr.buffer.write(str(error).encode())
    sys.exit(1)
"""
# The template engine prints JSON, but for its spelling of null and its escapes in strings.
_STRING_OR_NONE = re.compile(r'("[^"\\]*\\.(?:[^"\\]|\\.)*")|("[^"\\]*")|\bnone\b')
_ESCAPE = re.compile(r"\\(?:u\{([0-9a-f]+)\}|(.))")


def parse(model: str, roots: Sequence[Path]) -> Class:
    """A nameless package that holds ``model`` and all that it refers to."""
    with tempfile.TemporaryDirectory(prefix="orchestrator-") as scratch:
        folder, target = Path(scratch).resolve() / "sources", Path(scratch) / "target"
        target.mkdir()
        (target / "target.toml").write_text(_TARGET)
        (target / "tree.jinja").write_text(_TEMPLATE)
        originals = stage(model, roots, folder)
        _check_syntax({path: copy for copy, path in originals.items() if copy.parent == folder / FILES})
        # Rumoca loads the files beside the probe, and of the packages those that the probe's text names.
        probe = folder / FILES / "probe.mo"
        packages = " ".join(package.name for package in (folder / PACKAGES).iterdir())
        probe.write_text(
            f"// {packages}\nmodel {_PROBE} import Probed = {model}; end {_PROBE};", encoding="utf-8"
        )
        places = [str(probe), _PROBE, str(target), scratch, *([str(folder / PACKAGES)] if packages else [])]
        done = subprocess.run([sys.executable, "-P", "-c", _PROGRAM, *places], capture_output=True)
        if done.returncode:
            raise _explain(model, done.stderr.decode(errors="replace") or "Rumoca crashed.", originals)
    classes, files = json.loads(_STRING_OR_NONE.sub(_as_json, done.stdout.decode()))
    sources = {key: (str(originals.get(Path(name), name)), text) for key, name, text in files}
    reader = TreeReader(sources)
    found = {name: reader.definition(tree) for name, tree in classes.items() if name != _PROBE}
    return Class("", Place("", 0), "package", classes=found)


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
                cause = re.search(r"× (.*)", diagnostic.message)
                advice = re.search(r"help: (.*)", diagnostic.message, re.DOTALL)
                words = f"{cause[1] if cause else diagnostic.message}{'; ' + advice[1] if advice else ''}"
                place = Place(str(original), int(line[1]) if line else diagnostic.line or 1)
                raise ModelError(f"Syntax error: {' '.join(words.split())}", place) from None


def _explain(model: str, message: str, originals: Mapping[Path, Path]) -> ModelError:
    _check_syntax({original: copy for copy, original in originals.items()})
    texts = {original: copy.read_text(encoding="utf-8") for copy, original in originals.items()}
    if f"unresolved import: 'Probed = {model}'" in message:
        return ModelError(f"Class {model} was not found.")
    message = re.sub(rf"^(\w+ failed: )?{_PROBE} (could not be compiled|failed in \w+): ", "", message)
    message = re.sub(r"Related failures.*\n|- <resolve> \[Resolve\]: ", "", message)
    message = "\n".join(dict.fromkeys(message.splitlines()))
    for copy, original in originals.items():
        message = message.replace(str(copy), str(original))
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
