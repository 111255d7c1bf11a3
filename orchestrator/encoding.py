"""Source text as editors save it, on any system."""

import codecs

WIDE_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
"""The byte-order marks of UTF-32 and UTF-16, the longer first: one begins like the other."""


def decode_source(content: bytes) -> str:
    """The text with plain line ends and no byte-order mark. Raises ``ValueError`` if it is not text.

    It is for languages whose syntax is ASCII, where a wrong guess of the code page changes no number.
    """
    text = _decode(content)
    if "\0" in text:
        raise ValueError("it holds binary data")
    return text.replace("\r\n", "\n").replace("\r", "\n").lstrip("\ufeff").rstrip("\x1a")


def _decode(content: bytes) -> str:
    for mark, encoding in WIDE_MARKS:
        if content.startswith(mark):
            return content.decode(encoding)
    # The first character is ASCII, so a zero byte there means UTF-16 without its mark.
    if 0 in content[:2]:
        return content.decode("utf-16-le" if content[0] else "utf-16-be")
    content = content.removeprefix(codecs.BOM_UTF8)
    try:
        return content.decode("utf-8")
    except UnicodeDecodeError:
        return content.decode("cp1252", errors="replace")
