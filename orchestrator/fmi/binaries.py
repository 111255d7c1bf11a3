"""Finding and loading an FMU's shared library, so that no two instances share global variables."""

import ctypes
import itertools
import os
import shutil
import sys
import threading
import weakref
from pathlib import Path

from orchestrator.errors import InputError, RunError
from orchestrator.fmi.archive import open_archive
from orchestrator.fmi.manifest import Manifest
from orchestrator.fmi.sources import compile_sources
from orchestrator.scratch import Scratch

_shared: weakref.WeakValueDictionary[tuple[Manifest, int], Scratch] = weakref.WeakValueDictionary()
_lock = threading.Lock()
_serial = itertools.count()


def unpack(manifest: Manifest, *, private: bool) -> Scratch:
    """The unpacked FMU. Instances share one folder, unless one asks for its own."""
    key = (manifest, os.getpid())
    with _lock:
        if not private and (folder := _shared.get(key)):
            return folder
        folder = Scratch()
        try:
            with open_archive(manifest.path) as archive:
                archive.unpack(folder.path, leave_out=("sources/", "documentation/"))
        except BaseException:
            folder.remove()
            raise
        if not private:
            _shared[key] = folder
        return folder


def find_library(manifest: Manifest, identifier: str, folder: Path) -> Path:
    """The library for this platform, compiled now if the FMU has only sources."""
    import fmpy

    platforms = [fmpy.platform_tuple, fmpy.platform][:: 1 if manifest.version == 3 else -1]
    name = identifier + fmpy.sharedLibraryExtension
    paths: list[Path] = [folder / "binaries" / platform / name for platform in platforms]
    for path in paths:
        if path.is_file():
            return path
    has_sources = any(file.startswith("sources/") for file in manifest.files)
    if not (manifest.model.buildConfigurations and has_sources):
        others = {file.split("/")[1] for file in manifest.files if file.startswith("binaries/")}
        found = f"It has binaries for {', '.join(sorted(others))}" if others else "It has no binaries at all"
        raise InputError(
            f"{manifest.path} has no binary for this platform (binaries/{platforms[0]}/{name}), and no "
            f"sources to compile. {found}."
        )
    paths[0].parent.mkdir(parents=True, exist_ok=True)
    if identifier not in manifest.compiled:
        with open_archive(manifest.path) as archive:
            archive.unpack(folder, leave_out=("binaries/", "resources/", "documentation/"))
        compile_sources(manifest, identifier, folder / "sources", paths[0])
        manifest.compiled[identifier] = paths[0].read_bytes()
    paths[0].write_bytes(manifest.compiled[identifier])
    return paths[0]


def load_copy(library: Path, folder: Path) -> ctypes.CDLL:
    """Load a copy under a new name, for which the system's loader makes new global variables."""
    copy = folder / f"{library.stem}-{next(_serial)}{library.suffix}"
    try:
        shutil.copyfile(library, copy)
    except OSError as error:
        raise RunError(f"Cannot copy {library.name} to {folder}: {error.strerror}.") from error
    try:
        return ctypes.CDLL(str(copy))
    except OSError as error:
        # Libraries shipped beside it are not found unless it was linked to look there. Once they are
        # loaded, the loader knows them by name.
        needed = folder / str(error).partition(":")[0]
        if needed.parent != folder or needed == copy or not needed.is_file():
            raise OSError(str(error).replace(str(copy), library.name)) from error
    _load_neighbours(folder, library)
    return ctypes.CDLL(str(copy))


def _load_neighbours(folder: Path, library: Path) -> None:
    waiting = [path for path in folder.glob("lib*.so*") if not path.name.startswith(library.stem)]
    for _ in range(len(waiting)):  # They may need each other, in any order.
        for path in list(waiting):
            try:
                ctypes.CDLL(str(path))
            except OSError:
                continue
            waiting.remove(path)


def unload(library: ctypes.CDLL) -> None:
    """Unload a library, so that a long study does not run out of address space."""
    import _ctypes

    if sys.platform == "win32":
        _ctypes.FreeLibrary(library._handle)
    else:
        _ctypes.dlclose(library._handle)
