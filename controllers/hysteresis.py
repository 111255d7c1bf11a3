"""A two-point switch."""

import math
from dataclasses import dataclass

from orchestrator import InputError


@dataclass
class Hysteresis:
    """Switches on when a value reaches ``on``, and stays on until it reaches ``off``.

    With ``on`` below ``off`` it switches on as the value falls, as a heating thermostat does.
    """

    on: float
    off: float
    state: bool = False

    def __post_init__(self) -> None:
        if self.on == self.off or math.isnan(self.on) or math.isnan(self.off):
            raise InputError(
                f"A hysteresis needs two different thresholds, not on = {self.on} and off = {self.off}."
            )

    def update(self, value: float) -> bool:
        """Take a new reading, and say whether the switch is on."""
        sign = 1 if self.on > self.off else -1
        if sign * value >= sign * self.on:
            self.state = True
        elif sign * value <= sign * self.off:
            self.state = False
        return self.state
