"""Reading Modelica files, whichever editor saved them."""

from pathlib import Path

from orchestrator.encoding import decode_source
from orchestrator.errors import InputError


def read_modelica(path: Path) -> str:
    """A file's text, with plain line ends and no byte order mark. Lines keep their numbers."""
    try:
        return decode_source(read_bytes(path))
    except ValueError as error:
        raise InputError(f"{path} is not Modelica text: {error}.") from None


def read_bytes(path: Path) -> bytes:
    """A source file's content, or an error that names it."""
    try:
        return Path(path).read_bytes()
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}.") from None
