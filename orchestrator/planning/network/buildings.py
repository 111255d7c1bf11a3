"""The energy system of a building, on the network or on its own (Appendix B.2 and section 2.2.3)."""

from dataclasses import dataclass

import numpy as np

from orchestrator.planning.network.design_days import DAY
from orchestrator.planning.network.performance import cooling_cop, direct_cooling_share, heating_cop
from orchestrator.planning.network.program import Flow, Program


@dataclass(frozen=True)
class Building:
    outputs: dict[str, Flow]
    """The heat or cold that each device makes."""
    electricity: Flow
    drawn: Flow
    """Heat that its heat pump takes from the network or the air."""
    rejected: Flow
    """Heat that its cooling gives to the network or the air."""


def add_building(program: Program, index: int, *, connected: bool) -> Building:
    p, t, air = program.parameters, program.parameters.temperatures, program.days.air
    # The refrigerant stays an approach beyond the water that leaves, or beyond the air.
    source = np.full_like(air, t.cold_pipe - t.water_approach) if connected else air - t.air_approach
    sink = np.full_like(air, t.warm_pipe + t.water_approach) if connected else air + t.air_approach
    pump = "heat_pump" if connected else "air_heat_pump"
    cop = heating_cop(p, getattr(p, pump), source, t.heating_supply + t.water_approach).tolist()
    eer = cooling_cop(p, p.chiller, t.cooling_supply - t.water_approach, sink).tolist()

    pumped, boiled = _add_heating(program, index, pump)
    chilled, direct = _add_cooling(program, index, connected=connected)
    hours = program.hours
    return Building(
        outputs={pump: pumped, "boiler": boiled, "chiller": chilled, "direct_cooler": direct},
        electricity=[
            pumped[h] / cop[h] + boiled[h] / p.boiler.efficiency + chilled[h] / eer[h] for h in hours
        ],
        drawn=[pumped[h] * (1 - 1 / cop[h]) for h in hours],
        rejected=[chilled[h] * (1 + 1 / eer[h]) + direct[h] for h in hours],
    )


def _add_heating(program: Program, index: int, pump: str) -> tuple[Flow, Flow]:
    """The outputs of heat pump and boiler, with a store that ends each day as it began."""
    demand, peak = program.days.heating[:, index].tolist(), float(program.days.peak_heating[index])
    sizes = [program.capacity(name, index) for name in (pump, "boiler", "heat_store")]
    if not peak:
        return demand, demand
    # The paper's capacities add up to the buildings' peaks, so it does not rely on the stores for those.
    program.require(sizes[0] + sizes[1] >= peak)
    pumped, boiled, stored = flows = [program.flow() for _ in sizes]
    for flow, size in zip(flows, sizes, strict=True):
        program.limit(flow, size)
    kept = 1 - program.parameters.heat_store.loss
    for h in program.hours:
        before = stored[h - 1 if h % DAY else h + DAY - 1]
        program.require(stored[h] == kept * before + pumped[h] + boiled[h] - demand[h])
    return pumped, boiled


def _add_cooling(program: Program, index: int, *, connected: bool) -> tuple[Flow, Flow]:
    """The outputs of chiller and direct cooler (eq. B.3)."""
    p = program.parameters
    demand, peak = program.days.cooling[:, index].tolist(), float(program.days.peak_cooling[index])
    nothing = [0.0] * len(demand)
    chiller = program.capacity("chiller", index)
    if not connected:
        program.require(chiller >= peak)
        return demand, nothing
    share = direct_cooling_share(p.temperatures)
    cooler = program.capacity("direct_cooler", index, share * peak)
    limit = p.direct_cooler.max_capacity
    cheaper = p.annual_cost(p.direct_cooler) <= p.annual_cost(p.chiller)
    if share == 1 and cheaper and (limit is None or limit >= peak):
        # A chiller would cost more and use electricity for the same cooling. Leaving out its hours shortens
        # the solve by much.
        program.require(cooler >= peak)
        return nothing, demand
    direct = [program.variable(0, share * load) for load in demand]
    chilled = [load - part for load, part in zip(demand, direct, strict=True)]
    program.limit(direct, cooler)
    program.limit(chilled, chiller)
    program.require(chiller + cooler >= peak)
    return chilled, direct
