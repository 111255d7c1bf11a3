"""Modelica's built-in functions of values. Those that need more than values are in ``functions``."""

from __future__ import annotations

import sys
from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from orchestrator.compiler.embedded.faults import ModelError
from orchestrator.compiler.embedded.flattening import arrays
from orchestrator.compiler.embedded.flattening.arrays import Message, Value, each
from orchestrator.compiler.embedded.flattening.context import Context
from orchestrator.compiler.embedded.terms import (
    ELEMENTARY,
    Choice,
    Scalar,
    Term,
    apply,
    choose,
    common_kind,
    total,
)

if TYPE_CHECKING:
    from orchestrator.compiler.embedded.flattening.expressions import Evaluator

REFUSED = {
    "delay": "delay()",
    "spatialDistribution": "spatialDistribution()",
    "terminate": "terminate()",
    "terminal": "terminal()",
    "Connections": "overconstrained connections (Connections.*)",
    **{
        name: f"clocks ({name}())"
        for name in (
            "Clock",
            "previous",
            "hold",
            "subSample",
            "superSample",
            "shiftSample",
            "backSample",
            "noClock",
            "firstTick",
            "interval",
        )
    },
    **{
        name: f"state machines ({name}())"
        for name in ("transition", "initialState", "activeState", "ticksInState", "timeInState")
    },
}


def builtin(name: str, evaluator: Evaluator, context: Context) -> Callable[..., Value] | None:
    """The function of that name, which takes evaluated arguments."""
    events = evaluator.events

    def sizes(values: tuple[Value, ...]) -> list[int]:
        numbers = [evaluator.components.freeze(value, f"A size in {name}()") for value in values]
        if not all(type(number) is int and number >= 0 for number in numbers):
            raise ModelError(f"The sizes in {name}() must be whole numbers, 0 or more, not {numbers}.")
        return numbers

    def rounded(operator: str, x: Scalar) -> Scalar:
        return events.rounded(operator, x, context)

    def div(x: Scalar, y: Scalar) -> Scalar:
        ratio = apply("/", x, y)
        whole = apply("+", apply("max", rounded("floor", ratio), 0), apply("min", rounded("ceil", ratio), 0))
        return whole if common_kind(x, y) == "Integer" else apply("real", whole)

    def linspace(first: Scalar, last: Scalar, count: Scalar) -> Value:
        (number,) = sizes((count,))
        span = apply("-", last, first)
        return arrays.stack(
            [apply("+", first, apply("/", apply("*", span, i), number - 1)) for i in range(number)]
        )

    def size(array: Value, *axis: Value) -> Value:
        return _size(arrays.shape_of(array), *sizes(axis))

    by_element: dict[str, Callable[..., Scalar]] = {
        **{key: partial(apply, key) for key in (*ELEMENTARY, "atan2", "abs", "sign")},
        "Integer": partial(apply, "ordinal"),
        "integer": partial(rounded, "floor"),
        "floor": lambda x: apply("real", rounded("floor", x)),
        "ceil": lambda x: apply("real", rounded("ceil", x)),
        "div": div,
        "rem": lambda x, y: apply("-", x, apply("*", div(x, y), y)),
        "mod": lambda x, y: apply("-", x, apply("*", rounded("floor", apply("/", x, y)), y)),
        "semiLinear": lambda x, up, down: apply("*", x, choose(apply(">=", x, 0), up, down)),
        "der": events.derivative,
        "sample": events.sample,
        "inStream": evaluator.connections.in_stream,
        "actualStream": evaluator.connections.actual_stream,
    }
    if name in by_element:
        return partial(each, by_element[name])
    whole: dict[str, Callable[..., Value]] = {
        "initial": lambda: evaluator.model.initial,
        "homotopy": lambda actual, simplified: actual,
        "pure": lambda value: value,
        "getInstanceName": lambda: (
            f"{evaluator.model.name.rpartition('.')[2]}.{context.scope.instance.name}".rstrip(".")
        ),
        "size": size,
        "zeros": lambda *shape: arrays.fill(0, sizes(shape)),
        "ones": lambda *shape: arrays.fill(1, sizes(shape)),
        "fill": lambda value, *shape: arrays.fill(value, sizes(shape)),
        "identity": lambda n: np.eye(sizes((n,))[0], dtype=int).astype(object),
        "linspace": linspace,
        "cat": lambda axis, *values: arrays.concatenate(sizes((axis,))[0] - 1, values),
    }
    return whole.get(name) or _PLAIN.get(name)


def _size(shape: tuple[int, ...], axis: int | None = None) -> Value:
    if axis is None:
        return arrays.build([len(shape)], shape)
    if not 1 <= axis <= len(shape):
        raise ModelError(f"size() is asked for dimension {axis} of a value that has {len(shape)}.")
    return shape[axis - 1]


def _extreme(operator: str, first: Value, second: Value = None) -> Scalar:
    if second is not None:
        return apply(operator, first, second)
    return total(operator, arrays.elements_of(first), sys.float_info.max * (1 if operator == "min" else -1))


def _string(value: Scalar, *options: Value, **named: Value) -> Value:
    if isinstance(value, Term):
        return Message((value,))
    if isinstance(value, Choice):
        return value.kind.literals[value - 1]
    return f"{value:g}" if isinstance(value, float) else str(value).lower()


def _skew(x: Value) -> Value:
    a, b, c = x
    return arrays.build((3, 3), [0, apply("neg", c), b, c, 0, apply("neg", a), apply("neg", b), a, 0])


def _square(size: int, element: Callable[[int, int], Scalar]) -> Value:
    return arrays.build((size, size), [element(i, j) for i, j in np.ndindex(size, size)])


def _reshaped(value: Value, dimensions: int) -> Value:
    shape, elements = (*arrays.shape_of(value), 1, 1), arrays.elements_of(value)
    wanted = (len(elements),) if dimensions == 1 else shape[:dimensions]
    if np.prod(wanted) != len(elements) or (dimensions == 1 and sum(size > 1 for size in shape) > 1):
        raise ModelError(f"A value of size {list(shape[:-2])} cannot be reduced to {dimensions} dimensions.")
    return arrays.build(wanted, elements)


_PLAIN: dict[str, Callable[..., Value]] = {
    "min": partial(_extreme, "min"),
    "max": partial(_extreme, "max"),
    "sum": lambda array: total("+", arrays.elements_of(array), 0),
    "product": lambda array: total("*", arrays.elements_of(array), 1),
    "ndims": lambda array: len(arrays.shape_of(array)),
    "array": lambda *values: arrays.stack(values),
    "scalar": lambda array: _reshaped(array, 0),
    "vector": lambda array: _reshaped(array, 1),
    "matrix": lambda array: _reshaped(array, 2),
    "transpose": lambda array: np.swapaxes(array, 0, 1),
    "diagonal": lambda x: _square(len(x), lambda i, j: x[i] if i == j else 0),
    "symmetric": lambda a: _square(len(a), lambda i, j: a[min(i, j), max(i, j)]),
    "outerProduct": lambda x, y: arrays.stack([arrays.multiply(element, y) for element in x]),
    "skew": _skew,
    "cross": lambda x, y: arrays.multiply(_skew(x), y),
    "String": _string,
}
