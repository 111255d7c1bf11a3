"""What is known about a logged signal, beside its values."""

from dataclasses import dataclass
from typing import Literal

from orchestrator.fmi.model import BUFFERED_KINDS, Kind

Role = Literal["output", "input", "data", "local"]
TIME = "time"


@dataclass(frozen=True)
class Signal:
    name: str
    role: Role
    kind: Kind = "real"
    unit: str | None = None
    description: str = ""
    held: bool = False
    """Whether a row's value stands until the next row, where otherwise it ramps."""
    jumps_with: tuple[str, ...] = ()
    """The inputs that an output follows at once."""
    relative: bool = False

    @property
    def numeric(self) -> bool:
        return self.kind in BUFFERED_KINDS or self.kind == "int64"
