"""Making sense of what ``omc`` prints. Its exit status says nothing: it is 0 after a failed build."""

import re
from dataclasses import dataclass

_STRING = re.compile(r'^"(.*)"$', re.MULTILINE)
_MESSAGE = re.compile(
    r"^(?:\[(?P<file>.*?):(?P<line>\d+):(?P<column>\d+)-\d+:\d+:\w+\] )?"
    r"(?P<level>Error|Warning|Notification|Internal error):? ",
    re.MULTILINE,
)
_FRUITLESS_SEARCH = re.compile(r"(?:Failed to load|Skipped loading) package .* using MODELICAPATH")
_MOST_LINES = 40


@dataclass(frozen=True)
class Message:
    """One of the compiler's messages."""

    level: str
    text: str
    place: str = ""
    """``file:line:column``, which terminals and editors turn into a link."""

    def __str__(self) -> str:
        lines = self.text.splitlines()
        if len(lines) > _MOST_LINES:  # The log of a failed C build has its cause near the end.
            lines = [*lines[:2], "...", *lines[-_MOST_LINES:]]
        return f"{self.place}{': ' if self.place else ''}{self.level}: " + "\n".join(lines)


@dataclass(frozen=True)
class Replies:
    """The outcome of commands that answer true or false, followed by ``buildModelFMU``."""

    accepted: tuple[bool, ...]
    built: bool
    messages: tuple[Message, ...]


def read_replies(output: str) -> Replies:
    """Split the output into the commands' replies and the closing ``getErrorString()``."""
    path = _STRING.search(output)
    before, after = (output[: path.start()], output[path.end() :]) if path else (output, output)
    accepted = tuple(line == "true" for line in before.splitlines() if line in ("true", "false"))
    text = after.strip().removeprefix('"').removesuffix('"')
    text = re.sub(r'\\(["\\])', r"\1", re.sub(r'^"', "", text, flags=re.MULTILINE))
    return Replies(accepted, bool(path and path[1]), read_messages(text))


def read_messages(text: str) -> tuple[Message, ...]:
    """The distinct messages in the text of ``getErrorString()``."""
    starts = list(_MESSAGE.finditer(text))
    ends = [start.start() for start in starts[1:]] + [len(text)]
    messages = (
        Message(
            level="error" if "rror" in start["level"] else start["level"].lower(),
            text=text[start.end() : end].strip(),
            place=f"{start['file']}:{start['line']}:{start['column']}" if start["file"] else "",
        )
        for start, end in zip(starts, ends, strict=False)
    )
    # omc is given no library path, so its search there says nothing.
    return tuple(dict.fromkeys(message for message in messages if not _FRUITLESS_SEARCH.match(message.text)))
