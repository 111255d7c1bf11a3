"""Temperatures, prices and devices of the design problem.

The defaults are those of Wirtz et al. (Appendix B.4). What that paper leaves to its predecessor comes from
the authors' working files of 2019 (github.com/LKivi/Energy_System_Optimization).
"""

import math
from collections.abc import Iterator, Mapping
from typing import Annotated, Any, Self

from pydantic import BaseModel, ConfigDict, Field, ValidationError, model_validator

from orchestrator.errors import InputError, unknown

Amount = Annotated[float, Field(ge=0)]
Positive = Annotated[float, Field(gt=0)]
Share = Annotated[float, Field(ge=0, le=1)]
Efficiency = Annotated[float, Field(gt=0, le=1)]
Celsius = Annotated[float, Field(ge=-30, le=150)]

CAMPUS_DEMAND = 16_401.0
"""MWh of heating and cooling a year on the paper's campus. Site figures that are not given scale with it."""


class _Group(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, strict=True)


class Temperatures(_Group):
    """In °C, and approaches in K."""

    heating_supply: Celsius = 60
    cooling_supply: Celsius = 16
    cooling_return: Celsius = 20
    warm_pipe: Celsius = 18
    cold_pipe: Celsius = 14
    exergy_reference: Celsius = 25
    water_approach: Amount = 2
    air_approach: Amount = 10
    hub_air_change: Amount = 5
    """How far the hub's coil warms or cools its air, on top of the approach.

    The paper gives no figure. Assumed equal to the rise across the hub's condenser in the working files.
    """

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        for low, high in (
            ("cold_pipe", "warm_pipe"),
            ("warm_pipe", "heating_supply"),
            ("cooling_supply", "cooling_return"),
        ):
            if getattr(self, low) >= getattr(self, high):
                raise ValueError(f"{low} must be below {high}")
        if not self.cooling_supply <= self.exergy_reference <= self.heating_supply:
            raise ValueError("exergy_reference must lie between cooling_supply and heating_supply")
        return self


class Electricity(_Group):
    spot: float = 31.71
    """EUR/MWh, used without hourly prices: the mean of the campus's series for 2015."""
    surcharge: float = 108.08
    """EUR/MWh on top of the spot price."""
    peak_price: Amount = 59.66
    """EUR a year for each kW of the highest import."""
    feed_in: float = 85
    """EUR/MWh for PV."""
    co2: Amount = 516
    """g/kWh imported."""


class Pipes(_Group):
    """Each defaults to the campus's figure, scaled by the annual demand as in the paper."""

    cost: Amount | None = None
    """EUR a year."""
    transmittance: Amount | None = None
    """kW/K, of both pipes together."""
    pumping: Amount | None = None
    """MWh a year."""


class Device(_Group):
    investment: Amount
    """EUR for each kW of output, or each kWh of a store."""
    lifetime: Positive
    """Years."""
    upkeep: Share
    """Share of the investment, each year."""
    max_capacity: Amount | None = None
    """kW or kWh, in each building or in the hub. Zero rules the device out."""


class Machine(Device):
    carnot_efficiency: Efficiency


class Boiler(Device):
    efficiency: Efficiency = 0.95


class HeatStore(Device):
    loss: Annotated[float, Field(ge=0, lt=1)] = 0.005
    """Share of the content, each hour."""


class IceStore(Device):
    efficiency: Efficiency = 0.95
    """Each way."""
    loss: Share = 0.001
    """Share of the capacity, each hour."""
    max_cooling: Amount = 300
    """kW."""


class Battery(Device):
    efficiency: Efficiency = 0.96
    """Each way."""
    usable: Efficiency = 0.6
    """Share of the capacity: from a charge of 0.2 to 0.8."""
    rate: Positive = 1 / 3
    """Share of the capacity that it takes or gives in an hour."""


class PV(Device):
    efficiency: Efficiency = 0.208
    max_area: Amount | None = None
    """m². The default is ``CAMPUS_PV_AREA``, scaled by the annual demand."""
    temperature_coefficient: Annotated[float, Field(ge=-0.01, le=0)] = -0.003
    """1/K."""
    noct: Annotated[float, Field(ge=20, le=80)] = 44
    """Nominal operating cell temperature in °C."""


CAMPUS_PV_AREA = 4_900.0
"""m², fitted to the paper's 1.02 MW. At its prices PV pays on feed-in alone, so only the area limits it."""

# Fitted: with it, eq. B.21 gives the COP of 3.5 that the paper's annual flows imply for the buildings' heat
# pumps. The paper gives no figure for any building machine, so all are assumed to be as good.
_BUILDING_CARNOT = 0.52


class Parameters(_Group):
    """Everything but the time series. Change it with :func:`load_parameters`."""

    interest: Share = 0.05
    years: Annotated[float, Field(gt=0, le=200)] = 20
    max_heating_cop: Annotated[float, Field(ge=1)] = 7
    max_cooling_cop: Positive = 6
    temperatures: Temperatures = Temperatures()
    electricity: Electricity = Electricity()
    pipes: Pipes = Pipes()

    heat_pump: Machine = Machine(
        investment=350, lifetime=20, upkeep=0.025, carnot_efficiency=_BUILDING_CARNOT
    )
    air_heat_pump: Machine = heat_pump
    """Stands in for ``heat_pump`` in the reference system."""
    boiler: Boiler = Boiler(investment=150, lifetime=22, upkeep=0.01)
    heat_store: HeatStore = HeatStore(investment=19.7, lifetime=20, upkeep=0.02, max_capacity=325)
    chiller: Machine = Machine(investment=160, lifetime=15, upkeep=0.035, carnot_efficiency=_BUILDING_CARNOT)
    direct_cooler: Device = Device(investment=50, lifetime=30, upkeep=0.03)

    hub_heat_pump: Machine = Machine(investment=350, lifetime=20, upkeep=0.025, carnot_efficiency=0.4)
    ice_heat_pump: Machine = Machine(investment=250, lifetime=20, upkeep=0.025, carnot_efficiency=0.5)
    ice_store: IceStore = IceStore(investment=15, lifetime=20, upkeep=0.02, max_capacity=10_000)
    pv: PV = PV(investment=900, lifetime=20, upkeep=0.01)
    battery: Battery = Battery(investment=1000, lifetime=10, upkeep=0.01)

    def annual_cost(self, device: Device) -> float:
        """EUR a year for a unit of capacity, by VDI 2067: replacements, less what is left, plus upkeep."""
        q = 1 + self.interest
        recovery = self.interest / (1 - q**-self.years) if q > 1 else 1 / self.years
        purchases = math.ceil(self.years / device.lifetime)
        each = q**-device.lifetime
        bought = (1 - each**purchases) / (1 - each) if each < 1 else purchases
        left = (purchases - self.years / device.lifetime) * q**-self.years
        return float(device.investment * ((bought - left) * recovery + device.upkeep))


def load_parameters(changes: Parameters | Mapping[str, Any] | None = None) -> Parameters:
    """The defaults with some changed: ``{"pv.max_area": 800}`` or ``{"pv": {"max_area": 800}}``."""
    if isinstance(changes, Parameters):
        return changes
    values = Parameters().model_dump()
    known = dict(flattened(values))
    for key, value in flattened(changes or {}):
        if key not in known:
            raise unknown("parameter", key, known)
        group, _, name = key.rpartition(".")
        (values[group] if group else values)[name] = value.item() if hasattr(value, "item") else value
    try:
        return Parameters.model_validate(values)
    except ValidationError as error:
        faults = (
            f"Parameter {'.'.join(map(str, fault['loc']))}: {fault['msg'].removeprefix('Value error, ')}"
            + ("." if isinstance(fault["input"], dict) else f", not {fault['input']!r}.")
            for fault in error.errors()
        )
        raise InputError(" ".join(faults)) from None


def flattened(values: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    """Nested tables as dotted keys and their values."""
    for key, value in values.items():
        if isinstance(value, Mapping):
            yield from flattened(value, f"{prefix}{key}.")
        else:
            yield f"{prefix}{key}", value
