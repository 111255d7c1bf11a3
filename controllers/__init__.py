"""Building blocks for controllers, and the strategies of the built-in plants."""

from controllers.hysteresis import Hysteresis
from controllers.mpc import MPC, fill
from controllers.pi import PI

__all__ = ["MPC", "PI", "Hysteresis", "fill"]
