"""Reading Modelica files, whichever editor saved them."""

import codecs
from pathlib import Path

from orchestrator.errors import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_modelica(path: Path) -> str:
    """A file's text, with plain line ends and no byte order mark. Lines keep their numbers."""
    content = read_bytes(path)
    try:
        text = _decode(content)
    except UnicodeError as error:
        raise InputError(f"{path} is not Modelica text: {error}.") from None
    if "\0" in text:
        raise InputError(f"{path} is not Modelica text: it holds binary data.")
    return text.replace("\r\n", "\n").replace("\r", "\n").lstrip("\ufeff").rstrip("\x1a")


def read_bytes(path: Path) -> bytes:
    """A source file's content, or an error that names it."""
    try:
        return Path(path).read_bytes()
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}.") from None


def _decode(content: bytes) -> str:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return content.decode(encoding)
    # Modelica starts with an ASCII character, so a zero byte there means UTF-16 without its mark.
    if 0 in content[:2]:
        return content.decode("utf-16-le" if content[0] else "utf-16-be")
    content = content.removeprefix(codecs.BOM_UTF8)
    try:
        return content.decode("utf-8")
    except UnicodeDecodeError:
        return content.decode("cp1252", errors="replace")
