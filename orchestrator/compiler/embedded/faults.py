"""The errors of the embedded compiler, and the place in the source that they point to."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import NamedTuple

from orchestrator.errors import InputError

_MOST_NAMED = 12


class Place(NamedTuple):
    file: str
    line: int

    def __str__(self) -> str:
        return f"{self.file}:{self.line}"


class ModelError(InputError):
    """A model is wrong, or uses something that this compiler does not support."""

    def __init__(self, message: str, place: Place | None = None) -> None:
        super().__init__(f"{place}: {message}" if place else message)
        self.placed = place is not None


class SubscriptError(ModelError):
    """An index is outside its array, which is harmless in a branch that is never taken."""


class MissingElementError(ModelError):
    """A class lacks an element, unless the parser left it out as unused."""

    def __init__(self, message: str, classes: set[str]) -> None:
        super().__init__(message)
        self.classes = classes
        """The class and its bases."""


def unsupported(construct: str, place: Place | None = None) -> ModelError:
    return ModelError(
        f"The embedded compiler does not support {construct}. "
        "Install OpenModelica and use --compiler openmodelica for this model.",
        place,
    )


@contextmanager
def located(place: Place | None) -> Iterator[None]:
    """Give ``place`` to any error raised inside that has no place of its own."""
    try:
        yield
    except ModelError as error:
        if place and not error.placed:
            error.args, error.placed = (f"{place}: {error}",), True
        raise


def listing(names: Iterable[object]) -> str:
    """Names for a message, without repeats and cut short when there are many."""
    distinct = list(dict.fromkeys(map(str, names)))
    more = f" and {len(distinct) - _MOST_NAMED} more" if len(distinct) > _MOST_NAMED else ""
    return ", ".join(distinct[:_MOST_NAMED]) + more
