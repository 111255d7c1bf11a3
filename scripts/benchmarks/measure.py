"""What every benchmark topic returns, and the timer that they share."""

import time
from collections.abc import Callable
from dataclasses import dataclass


@dataclass(frozen=True)
class Ratio:
    """Two measurements from the same run, and the bound on ``first / second``."""

    work: str
    first_name: str
    first: float
    second_name: str
    second: float
    at_most: float | None = None
    at_least: float | None = None
    unit: str = "s"

    @property
    def value(self) -> float:
        return self.first / self.second

    @property
    def met(self) -> bool:
        return (self.at_least or 0.0) <= self.value <= (self.at_most or float("inf"))


def best_times(*works: Callable[[], object], repeats: int = 3) -> list[float]:
    """The shortest wall time of each call. They take turns, so that a busy spell hits all alike."""
    best = [float("inf")] * len(works)
    for _ in range(repeats):
        for index, work in enumerate(works):
            started = time.perf_counter()
            work()
            best[index] = min(best[index], time.perf_counter() - started)
    return best
