"""A sampled PI controller."""

import math
from dataclasses import dataclass

from orchestrator import InputError


@dataclass
class PI:
    """``gain * (error + integral of error / integral_time)``, held between ``low`` and ``high``.

    The integral stops where the output meets a limit, so it does not wind up. Times are in seconds.
    ``integral`` is the integral part of the output: set it for a start without a bump.
    """

    gain: float
    integral_time: float
    low: float = -math.inf
    high: float = math.inf
    integral: float = 0.0

    def __post_init__(self) -> None:
        if not self.integral_time > 0:
            raise InputError(f"A PI controller's integral_time must be above zero, not {self.integral_time}.")
        if not self.low < self.high:
            raise InputError(f"A PI controller's low ({self.low}) must be below its high ({self.high}).")

    def update(self, error: float, dt: float) -> float:
        """The output for an error (set point minus measurement), ``dt`` seconds after the last call."""
        proportional = self.gain * error
        lowest = min(self.low - proportional, self.integral)
        highest = max(self.high - proportional, self.integral)
        self.integral = min(max(self.integral + proportional * dt / self.integral_time, lowest), highest)
        return min(max(proportional + self.integral, self.low), self.high)
