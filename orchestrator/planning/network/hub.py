"""The pipes, the energy hub that balances them, and the supply of electricity (Appendix B.3)."""

from collections.abc import Sequence

import numpy as np

from orchestrator.planning.network.buildings import Building
from orchestrator.planning.network.parameters import CAMPUS_DEMAND, CAMPUS_PV_AREA
from orchestrator.planning.network.performance import cooling_cop, heating_cop
from orchestrator.planning.network.program import Flow, Program

Flows = dict[str, Flow]


def add_network(program: Program, buildings: Sequence[Building]) -> tuple[Flows, Flows, Flow]:
    """The flows of the hub and the pipes, the content of its store, and the electricity that they use."""
    p, t, days = program.parameters, program.parameters.temperatures, program.days
    program.pay("pipes", _site_figure(program, p.pipes.cost, 28_300))
    transmittance = _site_figure(program, p.pipes.transmittance, 3.66)
    loss = (transmittance * ((t.warm_pipe + t.cold_pipe) / 2 - days.soil)).tolist()
    # Assumed: the pumps' work follows the demand, as the paper gives only its annual sum.
    load = (days.heating + days.cooling).sum(axis=1)
    pumps = (load * _site_figure(program, p.pipes.pumping, 10.44) / days.annual(load)).tolist()

    warm, cold = t.warm_pipe + t.water_approach, t.cold_pipe - t.water_approach
    beyond_air = t.hub_air_change + t.air_approach
    cop = heating_cop(p, p.hub_heat_pump, days.air - beyond_air, warm).tolist()
    eer = cooling_cop(p, p.hub_heat_pump, cold, days.air + beyond_air).tolist()
    heated, cooled = program.flow(), program.flow()
    reversible = program.capacity("hub_heat_pump")
    program.limit(heated, reversible)  # B.4, B.7
    program.limit(cooled, reversible)  # B.5, B.8

    ice_cop = float(heating_cop(p, p.ice_heat_pump, -t.water_approach, warm))
    frozen, melted = program.flow(), program.flow(p.ice_store.max_cooling if cold >= 0 else 0)  # B.18
    program.limit(frozen, program.capacity("ice_heat_pump"))
    size, store = program.capacity("ice_store"), p.ice_store
    # The store holds ice. Its surroundings are warmer than 0 °C, so the standby loss melts it (B.16, B.17).
    made = (1 - 1 / ice_cop) / store.efficiency
    gain = [made * frozen[h] - store.efficiency * melted[h] - store.loss * size for h in program.hours]
    ice = program.seasonal_store(gain, size)

    for h in program.hours:  # B.19, at constant pipe temperatures
        residual = sum(building.drawn[h] - building.rejected[h] for building in buildings) + loss[h]
        program.require(heated[h] + frozen[h] - cooled[h] - melted[h] == residual)
    flows = {
        "hub_heating": heated,
        "hub_cooling": cooled,
        "ice_heat_pump": frozen,
        "ice_cooling": melted,
        "pipe_loss": loss,
        "pumps": pumps,
    }
    use = [heated[h] / cop[h] + cooled[h] / eer[h] + frozen[h] / ice_cop + pumps[h] for h in program.hours]
    return flows, {"ice_store": ice}, use


def add_electricity(program: Program, users: Sequence[Flow], *, battery: bool) -> tuple[Flows, Flows]:
    """The flows of grid, PV and battery that supply the ``users`` (eq. B.20), and the battery's content."""
    p, days, hours = program.parameters, program.days, program.hours
    # A square metre has a rating in kW equal to its efficiency (B.9, B.10).
    area = _site_figure(program, p.pv.max_area, CAMPUS_PV_AREA)
    rating = program.capacity("pv", high=area * p.pv.efficiency)
    bought, own, sold, peak = program.flow(), program.flow(), program.flow(), program.variable()
    program.limit(bought, peak)
    program.require(*(own[h] + sold[h] <= float(days.pv_yield[h]) * rating for h in hours))  # B.11
    flows = {"grid_import": bought, "feed_in": sold, "pv": [own[h] + sold[h] for h in hours]}
    supply, contents = [bought[h] + own[h] for h in hours], {}

    if battery:
        size, cell = program.capacity("battery"), p.battery
        charged, discharged = program.flow(), program.flow()
        program.limit(charged, cell.rate * size)
        program.limit(discharged, cell.rate * size)
        gain = [cell.efficiency * charged[h] - discharged[h] / cell.efficiency for h in hours]
        contents["battery"] = program.seasonal_store(gain, cell.usable * size)
        supply = [supply[h] + discharged[h] - charged[h] for h in hours]
        flows |= {"battery_charge": charged, "battery_discharge": discharged}

    flows["electricity_use"] = [sum(user[h] for user in users) for h in hours]
    program.require(*(supply[h] == flows["electricity_use"][h] for h in hours))
    program.pay("electricity", _worth(program, bought, days.price + p.electricity.surcharge))
    program.pay("peak_power", p.electricity.peak_price * peak)
    program.pay("feed_in", _worth(program, sold, -p.electricity.feed_in))
    return flows, contents


def _worth(program: Program, flow: Flow, price: np.ndarray | float) -> object:
    """EUR a year, at a price in EUR/MWh."""
    rates = (program.days.weights * price / 1000).tolist()
    return sum(rate * power for rate, power in zip(rates, flow, strict=True))


def _site_figure(program: Program, given: float | None, campus: float) -> float:
    days = program.days
    return campus * days.annual(days.heating + days.cooling) / CAMPUS_DEMAND if given is None else given
