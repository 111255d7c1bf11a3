"""Names and values as Modelica text. Whatever goes into a compiler's command passes through here."""

import math
import re
from typing import Any

from orchestrator.errors import InputError

QUOTED_IDENTIFIER = r"'[^'\\\n]+'"
IDENTIFIER = rf"(?:[A-Za-z_][A-Za-z0-9_]*|{QUOTED_IDENTIFIER})"
_NAME = re.compile(rf"{IDENTIFIER}(?:\.{IDENTIFIER})*")
_ESCAPES = str.maketrans({"\\": "\\\\", '"': '\\"', "\n": "\\n", "\r": "\\r", "\t": "\\t"})


class EnumerationLiteral(str):
    """The full name of an enumeration's literal, such as ``Tanks.Start.steady``, as opposed to a string."""


def split_name(name: str, what: str = "model") -> list[str]:
    """The parts of a dotted name. Anything that is not one is refused."""
    if not _NAME.fullmatch(name):
        raise InputError(f"{name!r} is not the name of a Modelica {what}. A name looks like House.Room.")
    return re.findall(IDENTIFIER, name)


def c_identifier(model: str) -> str:
    """The last part of a model's name, in a form that is safe in C and in a file name."""
    return re.sub(r"\W|^(?=\d)", "_", split_name(model)[-1].strip("'"), flags=re.ASCII)[:60]


def literal(value: Any) -> str:
    """A number, Boolean, string, enumeration literal or nested list of them, as a Modelica expression."""
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, EnumerationLiteral):
        return ".".join(split_name(value, "enumeration literal"))
    if isinstance(value, str) and "\0" not in value:
        return f'"{value.translate(_ESCAPES)}"'
    if isinstance(value, int | float) and math.isfinite(value):
        return repr(value)
    if isinstance(value, list | tuple) and value:
        return "{" + ", ".join(map(literal, value)) + "}"
    raise InputError(f"{value!r} cannot be the value of a Modelica parameter.")
