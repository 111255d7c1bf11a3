"""The mixed-integer program behind the predictive controller, in kW, kWh and kelvin.

The tanks are one node, which the return passes through on its way to the boiler's buffer. So the boiler
charges them by raising the supply temperature, and warmer tanks cost solar yield.
"""

from dataclasses import dataclass
from typing import Any, Self

from controllers.xanthi.plant import Battery, Reader, orc_rating

# The plant model's ORC: 4.5 % efficient, with 55 % of its rating at 80 °C and all of it at 90 °C.
ORC_EFFICIENCY = 0.045
_ORC_COOLEST, _ORC_SHARE, _ORC_SHARE_PER_KELVIN = 353.15, 0.55, 0.045

# Assumed least loads: the fire must keep its bed of embers, and the expander its speed.
_BOILER_LEAST, _ORC_LEAST = 0.1, 0.3
# Prices in kWh of fuel. Each is above the dearest way of avoiding it: a kWh from the ORC takes 26.
_UNMET, _SHED, _KELVIN_HOUR = 100, 300, 300
_STORED_HEAT = 0.8  # below the 1.15 that it costs, so that the horizon's end is no reason to fire

# Only this many intervals are decided as on or off, and later ones as shares. They are planned again before
# they come, and branching on all of them takes seconds in summer.
_WHOLE = 4

_SERIES = ("demand", "air", "sun", "sun_slope", "sun_least", "rate", "pv", "electricity")
_VALUES = ("low", "high", "orc_low", "supply_now", "store_now", "charge_now", "boiler_was_on", "orc_was_on")


@dataclass(frozen=True)
class Sizes:
    """The plant in the program's units."""

    boiler: float
    boiler_efficiency: float
    buffer: float
    store: float
    store_loss: float
    store_limit: float
    orc: float
    battery: float
    """Between the lowest charge allowed and full."""
    converter: float
    converter_efficiency: float

    @classmethod
    def read(cls, parameter: Reader) -> Self:
        battery = Battery.read(parameter)
        water = parameter("thermal.store.medium.rho") * parameter("thermal.store.medium.cp")
        return cls(
            boiler=parameter("thermal.boiler.Q_flow_nominal") / 1e3,
            boiler_efficiency=parameter("thermal.boiler.eta"),
            buffer=parameter("thermal.boiler.C") / 3.6e6,
            store=water * parameter("thermal.store.V") / 3.6e6,
            store_loss=parameter("thermal.store.UA") / 1e3,
            store_limit=parameter("thermal.field.TStoreMax"),
            orc=orc_rating(parameter) / 1e3,
            battery=(1 - battery.floor) * battery.energy / 3.6e6,
            converter=parameter("microgrid.batteryInverter.P_nominal") / 1e3,
            converter_efficiency=parameter("microgrid.batteryInverter.eta"),
        )


def build(sizes: Sizes, steps: int, hours: float, boiler_start: float, orc_start: float) -> Any:
    """The program over ``steps`` intervals of ``hours``, minimising fuel. Start-up costs are kWh of fuel."""
    import pyomo.environ as pyo

    m = pyo.ConcreteModel()
    m.t = pyo.RangeSet(0, steps - 1)
    for name in _SERIES:
        m.add_component(name, pyo.Param(m.t, mutable=True, initialize=0.0))
    for name in _VALUES:
        m.add_component(name, pyo.Param(mutable=True, initialize=0.0))
    for name in ("boiler", "orc", "boiler_starts", "orc_starts", "unmet", "too_cool", "too_hot", "shed"):
        m.add_component(name, pyo.Var(m.t, within=pyo.NonNegativeReals))
    for name in ("supply", "store", "solar"):
        m.add_component(name, pyo.Var(m.t))
    for name in ("boiler_on", "orc_on"):
        m.add_component(
            name, pyo.Var(m.t, within=lambda _, t: pyo.Binary if t < _WHOLE else pyo.UnitInterval)
        )
    m.charge = pyo.Var(m.t, bounds=(0, sizes.battery))
    m.charging, m.discharging = (pyo.Var(m.t, bounds=(0, sizes.converter)) for _ in range(2))

    m.rules = pyo.ConstraintList()
    for t in m.t:
        for rule in (*_heat(m, t, sizes, hours), *_machines(m, t, sizes), *_electricity(m, t, sizes, hours)):
            m.rules.add(rule)

    running = sum(
        m.boiler[t] / sizes.boiler_efficiency
        + _UNMET * m.unmet[t]
        + _SHED * m.shed[t]
        + _KELVIN_HOUR * (m.too_cool[t] + m.too_hot[t])
        for t in m.t
    )
    starts = sum(boiler_start * m.boiler_starts[t] + orc_start * m.orc_starts[t] for t in m.t)
    kept = sizes.store * (m.store[steps - 1] - m.store_now)
    m.fuel = pyo.Objective(expr=hours * running + starts - _STORED_HEAT * kept)
    return m


def _before(series: Any, t: int, now: Any) -> Any:
    return series[t - 1] if t else now


def _heat(m: Any, t: int, sizes: Sizes, hours: float) -> list[Any]:
    served = m.demand[t] - m.unmet[t] + m.orc[t] / ORC_EFFICIENCY
    # The return is the supply less served / rate, and leaves the tanks at their temperature.
    from_store = m.rate[t] * (m.store[t] - m.supply[t]) + served
    loss = sizes.store_loss * (m.store[t] - m.air[t])
    return [
        sizes.buffer * (m.supply[t] - _before(m.supply, t, m.supply_now))
        == hours * (m.boiler[t] + from_store - served),
        sizes.store * (m.store[t] - _before(m.store, t, m.store_now))
        == hours * (m.solar[t] - from_store - loss),
        m.solar[t] <= m.sun[t] - m.sun_slope[t] * m.store[t],
        m.solar[t] >= m.sun_least[t],
        m.unmet[t] <= m.demand[t],
        m.supply[t] + m.too_cool[t] >= m.low + (m.orc_low - m.low) * m.orc_on[t],
        # Only the sun may take the supply above the band.
        m.supply[t] - m.too_hot[t]
        <= m.high + (sizes.store_limit - m.high) * (1 - m.boiler_on[t] + m.orc_on[t]),
        m.store[t] - m.too_hot[t] <= sizes.store_limit,
    ]


def _machines(m: Any, t: int, sizes: Sizes) -> list[Any]:
    hot_enough = _ORC_SHARE * m.orc_on[t] + _ORC_SHARE_PER_KELVIN * (
        m.supply[t] + m.too_cool[t] - m.low - (_ORC_COOLEST - m.low) * m.orc_on[t]
    )
    return [
        m.boiler[t] <= sizes.boiler * m.boiler_on[t],
        m.boiler[t] >= _BOILER_LEAST * sizes.boiler * m.boiler_on[t],
        m.boiler_starts[t] >= m.boiler_on[t] - _before(m.boiler_on, t, m.boiler_was_on),
        m.orc[t] <= sizes.orc * m.orc_on[t],
        m.orc[t] <= sizes.orc * hot_enough,
        m.orc[t] >= _ORC_LEAST * sizes.orc * m.orc_on[t],
        m.orc_starts[t] >= m.orc_on[t] - _before(m.orc_on, t, m.orc_was_on),
    ]


def _electricity(m: Any, t: int, sizes: Sizes, hours: float) -> list[Any]:
    eta = sizes.converter_efficiency
    return [
        # What is left over is curtailed.
        eta * (m.pv[t] + m.orc[t]) + m.discharging[t] - m.charging[t] + m.shed[t] >= m.electricity[t],
        m.charge[t]
        == _before(m.charge, t, m.charge_now) + hours * (eta * m.charging[t] - m.discharging[t] / eta),
    ]
