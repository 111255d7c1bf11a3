"""Values that are more than a scalar: arrays (NumPy arrays of objects), records and messages."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from orchestrator.compiler.embedded.faults import ModelError
from orchestrator.compiler.embedded.terms import Scalar, apply, choose, total

Value: TypeAlias = Any
"""A scalar, a record, a message, or an array of them."""
Array: TypeAlias = NDArray[np.object_]


@dataclass
class Record:
    fields: dict[str, Value]


@dataclass
class Message:
    """A String with values in it that are known only at run time."""

    pieces: tuple[Scalar, ...]


def shape_of(value: Value) -> tuple[int, ...]:
    return value.shape if isinstance(value, np.ndarray) else ()


def build(shape: Sequence[int], elements: Sequence[Value]) -> Value:
    """An array of the elements in row order, or the one element if the shape is empty."""
    if not shape:
        return elements[0]
    array = np.empty(len(elements), dtype=object)
    array[:] = elements
    return array.reshape(shape)


def elements_of(value: Value) -> list[Value]:
    return list(value.flat) if isinstance(value, np.ndarray) else [value]


def stack(values: Sequence[Value], outer: Sequence[int] | None = None) -> Value:
    """An array of values of one shape, which become its last dimensions."""
    shapes = {shape_of(value) for value in values}
    if len(shapes) > 1:
        raise ModelError("The elements of an array must have the same size.")
    shape = (*((len(values),) if outer is None else outer), *next(iter(shapes), ()))
    return build(shape, [element for value in values for element in elements_of(value)])


def fill(value: Value, shape: Sequence[int]) -> Value:
    return build((*shape, *shape_of(value)), elements_of(value) * int(np.prod(shape)))


def require_same_shape(first: Value, second: Value) -> None:
    one, other = shape_of(first), shape_of(second)
    if one != other and not (0 in one and 0 in other):
        raise ModelError(f"The sizes {list(one) or 'scalar'} and {list(other) or 'scalar'} do not match.")


def each(function: Callable[..., Value], *values: Value) -> Value:
    """Apply a function element by element. A scalar among arrays goes with every element."""
    arrays = [value for value in values if isinstance(value, np.ndarray)]
    if not arrays:
        return function(*values)
    for other in arrays[1:]:
        require_same_shape(arrays[0], other)
    columns = [value.flat if isinstance(value, np.ndarray) else [value] * arrays[0].size for value in values]
    return build(arrays[0].shape, [function(*row) for row in zip(*columns, strict=True)])


def each_scalar(function: Callable[..., Scalar], *values: Value) -> Value:
    """Apply a function to the matching scalars of values of the same structure, through records too."""
    for other in values[1:]:
        require_same_shape(values[0], other)

    def inside(*items: Value) -> Value:
        if not any(isinstance(item, Record) for item in items):
            return function(*items)
        if not all(
            isinstance(item, Record) and item.fields.keys() == items[0].fields.keys() for item in items
        ):
            raise ModelError("A record can only be paired with a record that has the same fields.")
        return Record(
            {key: each_scalar(function, *(item.fields[key] for item in items)) for key in items[0].fields}
        )

    return each(inside, *values)


def scalars_of(value: Value) -> Iterator[Scalar]:
    for element in elements_of(value):
        if isinstance(element, Record):
            for inner in element.fields.values():
                yield from scalars_of(inner)
        else:
            yield element


def field_of(value: Value, name: str) -> Value:
    records = elements_of(value)
    if not all(isinstance(record, Record) and name in record.fields for record in records):
        raise ModelError(f"The value is not a record with a field '{name}'.")
    return stack([record.fields[name] for record in records], shape_of(value))


def multiply(left: Value, right: Value) -> Value:
    """Modelica's ``*``: the matrix product, unless one side is a scalar."""
    one, other = shape_of(left), shape_of(right)
    if not one or not other:
        return each(lambda a, b: apply("*", a, b), left, right)
    if one[-1] != other[0] or max(len(one), len(other)) > 2:
        raise ModelError(f"Arrays of sizes {list(one)} and {list(other)} cannot be multiplied.")
    rows, columns = (left if len(one) == 2 else [left]), (right.T if len(other) == 2 else [right])
    products = [
        total("+", (apply("*", a, b) for a, b in zip(row, column, strict=True) if a != 0 and b != 0), 0)
        for row in rows
        for column in columns
    ]
    return build((*one[:-1], *other[1:]), products)


def concatenate(axis: int, values: Sequence[Value], dimensions: int = 0) -> Value:
    """Join arrays along an axis, after giving them trailing dimensions of size 1 up to ``dimensions``."""
    shapes = [shape_of(value) + (1,) * (dimensions - len(shape_of(value))) for value in values]
    try:
        return np.concatenate([build(s, elements_of(v)) for s, v in zip(shapes, values, strict=True)], axis)
    except ValueError:
        raise ModelError(f"Arrays of sizes {[list(shape) for shape in shapes]} cannot be joined.") from None


def select(condition: Scalar, then: Value, otherwise: Value) -> Value:
    return then if then is otherwise else each_scalar(lambda a, b: choose(condition, a, b), then, otherwise)
