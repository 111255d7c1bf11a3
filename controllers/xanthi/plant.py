"""What the controllers know of the plant: its parameters after overrides, in SI units."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Self

Reader = Callable[[str], Any]

LOOPS = range(1, 5)


@dataclass(frozen=True)
class Collectors:
    area: float
    eta0: float
    b0: float
    a1: float
    a2: float
    capacity: float
    """Heat capacity of a square metre."""
    water_rate: float
    """Flow times specific heat on the water side of all loops."""

    @classmethod
    def read(cls, parameter: Reader) -> Self:
        def field(name: str) -> float:
            return float(parameter(f"thermal.field.{name}"))

        return cls(
            area=len(LOOPS) * 9 * field("nParallel") * field("area"),
            eta0=field("eta0"),
            b0=field("b0"),
            a1=field("a1"),
            a2=field("a2"),
            capacity=field("loops[1].CCollector") / field("area"),
            water_rate=len(LOOPS) * field("mSecondary_flow") * parameter("thermal.store.medium.cp"),
        )

    def gain(self, irradiance: Any, excess: Any) -> Any:
        """W/m² at ``excess`` kelvins above the air, with the light arriving at about 50 degrees."""
        return self.eta0 * (1 + self.b0 / 2) * irradiance - (self.a1 + self.a2 * excess) * excess


@dataclass(frozen=True)
class Battery:
    floor: float
    """The lowest state of charge allowed."""
    energy: float
    """From empty to full, at the middle of its voltage range."""

    @classmethod
    def read(cls, parameter: Reader) -> Self:
        def pack(name: str) -> float:
            chemistry = "lithium" if parameter("microgrid.lithiumIon") else "leadAcid"
            return float(parameter(f"microgrid.{chemistry}.{name}"))

        voltage = pack("nSeries") * (pack("VMin") + pack("VMax")) / 2
        return cls(floor=1 - pack("depthMax"), energy=voltage * pack("nParallel") * pack("cell.capacity"))


def orc_rating(parameter: Reader) -> float:
    """The ORC's most net power, or zero where there is none."""
    return float(parameter("thermal.orc.P_nominal")) if parameter("thermal.hasORC") else 0.0
