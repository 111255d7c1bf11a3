"""Files as bytes and as text, whichever program saved them."""

import codecs
from pathlib import Path

from orchestrator.encoding import WIDE_MARKS
from orchestrator.errors import InputError, suggest

LARGEST_FILE = 200 * 2**20
"""Bytes. A year of minutes with twenty columns takes about half of this."""

_MARKS = (*WIDE_MARKS, (codecs.BOM_UTF8, "utf-8"))


def read_bytes(path: Path) -> bytes:
    try:
        if not path.exists():
            near = [other.name for other in path.parent.iterdir()] if path.parent.is_dir() else []
            hint = suggest(path.name, near)
            raise InputError(f"The file '{path}' does not exist.{' ' + hint if hint.endswith('?') else ''}")
        if not path.is_file():
            raise InputError(f"'{path}' is not a file.")
        if (size := path.stat().st_size) > LARGEST_FILE:
            raise InputError(f"'{path}' has {size / 2**20:.0f} MB. The limit is {LARGEST_FILE // 2**20} MB.")
        return path.read_bytes()
    except OSError as error:
        raise InputError(f"'{path}' cannot be read: {error.strerror}.") from None


def decode(content: bytes, name: str, encoding: str | None = None) -> tuple[str, bool]:
    """The text with plain line ends, and whether its code page had to be assumed."""
    encoding = encoding or next((codec for mark, codec in _MARKS if content.startswith(mark)), None)
    head = content[:1000]
    if encoding is None and head.count(0) > len(head) // 4:
        encoding = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    assumed = False
    try:
        text = content.decode(encoding or "utf-8")
    except LookupError:
        raise InputError(f"'{encoding}' is not a known encoding. Write one like 'cp1250'.") from None
    except UnicodeError as error:
        if encoding:
            raise InputError(f"{name} is not valid {encoding} text ({error}).") from None
        text, assumed = content.decode("cp1252", errors="replace"), True
    # Ctrl-Z ends files from DOS programs, and joined files keep their byte-order marks.
    text = text.rstrip("\x1a\0").replace("\ufeff", "").replace("\r\r\n", "\n")
    if "\0" in text:
        raise InputError(f"{name} is not a text file.")
    return text.replace("\r\n", "\n").replace("\r", "\n"), assumed


def read_text(path: str | Path, encoding: str | None = None) -> str:
    """A text file in UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, or else in Windows-1252."""
    return decode(read_bytes(Path(path)), str(path), encoding)[0]
