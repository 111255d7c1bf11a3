"""From a model's name to an FMU in the cache."""

import contextlib
import hashlib
import json
import platform
import sys
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from orchestrator.compiler import cache
from orchestrator.compiler.backends import backend, choose_compiler, code_hash
from orchestrator.compiler.contents import content_hash, readable_copy
from orchestrator.compiler.names import c_identifier
from orchestrator.compiler.sources import find_sources
from orchestrator.compiler.structural import plain, structural_overrides
from orchestrator.compiler.trial import try_loading
from orchestrator.errors import InputError, RunError

_ATTEMPTS = 3


class _SourcesChanged(Exception):
    """A file was saved during the build, so the FMU may not be what its key says."""


@dataclass(frozen=True)
class Build:
    """An FMU in the cache, and how it came to be."""

    path: Path
    compiler: str
    version: str
    cached: bool
    """Whether nothing had to be compiled."""
    source_hash: str
    """SHA-256 over the Modelica sources and libraries."""
    compiled_in: frozenset[str] = frozenset()
    """The parameters whose values are part of this FMU. The others are still to be set at run time."""
    warnings: tuple[str, ...] = ()
    """What the compiler had to say, also when the FMU comes from the cache."""


def build_fmu(
    model: str,
    sources: Sequence[Path] = (),
    *,
    compiler: str = "auto",
    parameters: Mapping[str, Any] | None = None,
) -> Build:
    """Compile a Modelica model to an FMI 2.0 FMU, unless the cache has it.

    ``sources`` are ``.mo`` files and package folders; the shipped packages and the libraries on
    ``MODELICAPATH`` need not be named. Of ``parameters``, only those that the FMU cannot take at run time
    cause a new build.
    """
    paths = [sources] if isinstance(sources, str | Path) else sources
    overrides = {name: plain(value) for name, value in (parameters or {}).items()}
    for _ in range(_ATTEMPTS):
        with contextlib.suppress(_SourcesChanged):
            return _build(_Job(model, paths, choose_compiler(compiler)), overrides)
    raise RunError(f"The sources of {model} changed while it was being compiled, {_ATTEMPTS} times in a row.")


def _build(job: "_Job", overrides: dict[str, Any]) -> Build:
    modifiers, entry = _first_build(job, overrides)
    # One structural parameter can bring another into being, as in a conditional component.
    while (rest := {name: value for name, value in overrides.items() if name not in modifiers}) and (
        more := structural_overrides(entry.path, rest)
    ):
        modifiers = modifiers | more
        entry = job.fetch(modifiers)
    return Build(
        path=entry.path,
        compiler=job.compiler,
        version=job.version,
        cached=not job.compiled,
        source_hash=job.source_hash,
        compiled_in=frozenset(modifiers),
        warnings=(*job.sources.warnings, *entry.warnings),
    )


def _first_build(job: "_Job", overrides: dict[str, Any]) -> tuple[dict[str, Any], cache.Entry]:
    """The model as written or, if it is incomplete without them, with all its overrides compiled in."""
    if entry := cache.look_up(job.entry_name({})):
        return {}, entry
    if overrides and (entry := cache.look_up(job.entry_name(overrides))):
        return overrides, entry
    try:
        return {}, job.fetch({})
    except InputError as error:
        if not overrides:
            raise
        try:
            return overrides, job.fetch(overrides)
        except InputError as second:
            if str(second) != str(error):
                error.args = (f"{error}\nWith the overrides compiled in: {second}",)
            raise error from None


class _Job:
    """One model and one compiler."""

    def __init__(self, model: str, sources: Sequence[Path], compiler: str) -> None:
        self.model = model
        self.compiler = compiler
        self.sources = find_sources(model, sources)
        self.version = backend(compiler).version()
        self.source_hash = self._hash_sources()
        self.compiled = False

    def entry_name(self, modifiers: Mapping[str, Any]) -> str:
        facts = (
            self.model,
            self.source_hash,
            modifiers,
            (self.compiler, self.version, code_hash(self.compiler)),
            (sys.platform, platform.machine(), platform.libc_ver()),
        )
        key = hashlib.sha256(json.dumps(facts, sort_keys=True, default=repr).encode()).hexdigest()
        return f"{c_identifier(self.model)}-{self.compiler}-{key[:20]}"

    def fetch(self, modifiers: Mapping[str, Any]) -> cache.Entry:
        return cache.fetch(self.entry_name(modifiers), lambda out: self._compile(modifiers, out))

    def _hash_sources(self) -> str:
        return content_hash([*self.sources.paths, *self.sources.libraries])

    def _compile(self, modifiers: Mapping[str, Any], out: Path) -> list[str]:
        self.compiled = True
        copies = {
            path: readable_copy(path, out.parent / f"source-{number}-utf8")
            for number, path in enumerate([*self.sources.paths, *self.sources.libraries])
        }

        def with_own_paths(message: str) -> str:
            for path, copy in copies.items():
                message = message.replace(str(copy), str(path)).replace(copy.as_posix(), str(path))
            return message

        try:
            warnings = backend(self.compiler).compile_model(
                self.model,
                [copies[path] for path in self.sources.paths],
                [copies[path] for path in self.sources.libraries],
                modifiers,
                out,
            )
        except InputError as error:
            error.args = ("\n".join([with_own_paths(str(error)), *self.sources.hints(self.model)]),)
            raise
        if self._hash_sources() != self.source_hash:
            raise _SourcesChanged
        try_loading(out, self.model)
        return [with_own_paths(warning) for warning in warnings or ()]
