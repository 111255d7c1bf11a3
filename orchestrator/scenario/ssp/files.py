"""The files of a system: in an ``.ssp`` archive, or beside an ``.ssd`` file."""

import hashlib
import os
import posixpath
import uuid
from pathlib import Path
from urllib.parse import unquote, urlsplit

from orchestrator.errors import InputError, RunError
from orchestrator.fmi.archive import MOST_READ_BYTES, Archive


def relative_name(source: str) -> str:
    """The file that a ``source`` attribute, which is a URI, refers to."""
    uri = urlsplit(source.replace("\\", "/"))
    if uri.scheme or uri.netloc or uri.fragment or uri.path.startswith("/") or not uri.path:
        raise InputError(f"The source '{source}' is not supported: it must be the relative path of a file.")
    return posixpath.normpath(unquote(uri.path))


class Files:
    """Reads from ``archive`` if there is one, and else from ``folder``."""

    def __init__(self, folder: Path, archive: Archive | None) -> None:
        self._folder = folder
        self._archive = archive
        self._fmus: dict[str, Path] = {}

    def read(self, name: str) -> bytes:
        """The contents of a file."""
        if self._archive:
            return self._archive.read(name)
        if not (path := self._folder / name).is_file():
            raise InputError(f"{path} does not exist.")
        if path.stat().st_size > MOST_READ_BYTES:
            raise InputError(f"{path} is larger than the limit of {MOST_READ_BYTES:,} bytes.")
        return path.read_bytes()

    def fmu(self, name: str) -> Path:
        """An FMU as a file of its own. A scenario outlives this call, so a packed one goes to the cache."""
        if not self._archive:
            return self._folder / name
        if name not in self._fmus:
            self._fmus[name] = _cached(self._archive.read(name))
        return self._fmus[name]


def _cached(data: bytes) -> Path:
    from orchestrator.compiler import cache_folder

    path = cache_folder() / "ssp" / f"{hashlib.sha256(data).hexdigest()[:32]}.fmu"
    partial = path.with_suffix(f".{uuid.uuid4().hex}.part")
    try:
        if not (path.is_file() and path.read_bytes() == data):
            path.parent.mkdir(parents=True, exist_ok=True)
            try:
                partial.write_bytes(data)
                os.replace(partial, path)
            finally:
                partial.unlink(missing_ok=True)
    except OSError as error:
        raise RunError(f"Cannot unpack an FMU into {path.parent}: {error.strerror}.") from error
    return path
