"""The points of a sweep: a grid, a list, a Latin hypercube, or these crossed."""

import itertools
import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import pandas as pd

from orchestrator.errors import InputError
from orchestrator.studies.batch.study import Point

MOST_POINTS = 10**6


def grid_axes(vary: Mapping[str, Iterable[Any]]) -> list[list[Point]]:
    axes: list[list[Point]] = []
    for key, values in vary.items():
        if isinstance(values, str | Mapping) or not isinstance(values, Iterable):
            raise InputError(f"'{key}' needs a list of values, not {values!r}.")
        axes.append([{key: _plain(value)} for value in values])
        if not axes[-1]:
            raise InputError(f"'{key}' has no values.")
    return axes


def listed_points(points: Iterable[Point] | pd.DataFrame) -> list[Point]:
    """An empty cell of a frame leaves its key as the scenario has it."""
    rows: list[Any] = list(points.to_dict("records") if isinstance(points, pd.DataFrame) else points)
    if not rows or not all(isinstance(row, Mapping) for row in rows):
        raise InputError("The points must be a table or a list of dicts, with at least one point.")
    if isinstance(points, pd.DataFrame):
        rows = [{key: value for key, value in row.items() if pd.isna(value) is not True} for row in rows]
    return [{str(key): _plain(value) for key, value in row.items()} for row in rows]


def check_size(count: int) -> None:
    if count > MOST_POINTS:
        raise InputError(f"That makes {count:,} points, above the limit of {MOST_POINTS:,}.")


def cross(axes: Sequence[Sequence[Point]]) -> list[Point]:
    """Every combination of one point from each axis. The last axis changes fastest."""
    check_size(math.prod(map(len, axes)))
    keys = [key for axis in axes for key in keys_of(axis)]
    if twice := [key for key in keys if keys.count(key) > 1]:
        raise InputError(f"'{twice[0]}' is varied twice.")
    return [{key: part[key] for part in parts for key in part} for parts in itertools.product(*axes)]


def keys_of(points: Iterable[Point]) -> list[str]:
    return list(dict.fromkeys(key for point in points for key in point))


def _plain(value: Any) -> Any:
    return value.tolist() if hasattr(value, "tolist") and not isinstance(value, pd.DataFrame) else value
