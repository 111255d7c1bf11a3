"""Reading the ZIP archives that FMUs and SSP files are, within limits and within one folder."""

import lzma
import shutil
import stat
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path, PurePosixPath, PureWindowsPath

from orchestrator.errors import InputError, RunError

MOST_BYTES = 8 * 2**30
"""Unpacked size. Assumed: several times an FMU that carries a whole tool's runtime."""
MOST_FILES = 200_000
MOST_READ_BYTES = 2**29
"""Size of one file that is read into memory, such as a model description."""

# Encrypted entries raise RuntimeError, and unknown compression its subclass NotImplementedError.
_DAMAGE = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, RuntimeError, ValueError)


class Archive:
    """An open archive whose entries all have harmless names."""

    def __init__(self, path: Path, file: zipfile.ZipFile) -> None:
        self.path = path
        self._file = file
        entries = file.infolist()
        if len(entries) > MOST_FILES:
            raise InputError(f"{path} holds {len(entries):,} files. The limit is {MOST_FILES:,}.")
        # zipfile never yields more than an entry's declared size, so the sum can be trusted.
        if (size := sum(entry.file_size for entry in entries)) > MOST_BYTES:
            raise InputError(f"{path} unpacks to {size:,} bytes. The limit is {MOST_BYTES:,}.")
        named = [(self._name(entry), entry) for entry in entries]
        self.entries = {name: entry for name, entry in named if not entry.filename.endswith(("/", "\\"))}

    def _name(self, entry: zipfile.ZipInfo) -> str:
        name = PurePosixPath(entry.filename.replace("\\", "/"))
        if name.is_absolute() or ".." in name.parts or any(PureWindowsPath(p).drive for p in name.parts):
            raise InputError(f"{self.path} has an entry that points outside it: {entry.filename!r}.")
        return str(name)

    def read(self, name: str) -> bytes:
        """The contents of one entry."""
        if name not in self.entries:
            raise InputError(f"{self.path} has no {name}.")
        if (size := self.entries[name].file_size) > MOST_READ_BYTES:
            raise InputError(f"{name} in {self.path} has {size:,} bytes. The limit is {MOST_READ_BYTES:,}.")
        return self._file.read(self.entries[name])

    def unpack(self, folder: Path, leave_out: tuple[str, ...] = ()) -> None:
        """Write the entries, but for some folders. Links become plain files, so none can lead outside."""
        for name, entry in self.entries.items():
            if name.startswith(leave_out):
                continue
            target = folder / name
            try:
                target.parent.mkdir(parents=True, exist_ok=True)
                with self._file.open(entry) as source, target.open("wb") as sink:
                    shutil.copyfileobj(source, sink)
                if entry.external_attr >> 16 & stat.S_IXUSR:
                    target.chmod(0o700)
            except (FileExistsError, NotADirectoryError, IsADirectoryError) as error:
                raise InputError(f"{self.path} is damaged: {name} is both a file and a folder.") from error
            except OSError as error:
                raise RunError(f"Cannot unpack {self.path} into {folder}: {error}.") from error


@contextmanager
def open_archive(path: Path) -> Iterator[Archive]:
    """Open an archive. Damage that shows while it is read becomes an ``InputError``."""
    try:
        with zipfile.ZipFile(path) as file:
            yield Archive(path, file)
    except FileNotFoundError as error:
        raise InputError(f"{path} does not exist.") from error
    except _DAMAGE as error:
        raise InputError(f"{path} is damaged, or is not a ZIP archive: {error}.") from error
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror or error}.") from error
