"""Size and run a district with a network and without one, and compare the two (Wirtz et al., section 2.2)."""

import math
import numbers
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from orchestrator.durations import Duration
from orchestrator.errors import InputError
from orchestrator.planning.demands import HOUR, Demands, Profiles
from orchestrator.planning.network.buildings import add_building
from orchestrator.planning.network.conditions import hourly, hourly_conditions
from orchestrator.planning.network.design_days import DesignDays, reduce_to_design_days
from orchestrator.planning.network.hub import add_electricity, add_network
from orchestrator.planning.network.parameters import Parameters, load_parameters
from orchestrator.planning.network.performance import KELVIN
from orchestrator.planning.network.program import Program, solved
from orchestrator.planning.overlap import Overlap, balance, demand_overlap

DESIGN_DAYS = 12
STORES = ("heat_store", "ice_store", "battery")
KPIS = {
    "supply_cost": "Supply cost, EUR/MWh",
    "exergy_efficiency": "Exergy efficiency",
    "system_cop": "System COP",
    "co2": "CO₂ of imports, g/kWh",
    "co2_net": "CO₂ net of feed-in, g/kWh",
}


@dataclass(frozen=True)
class SystemDesign:
    """The cheapest design of one system, and how it runs."""

    kpis: dict[str, float]
    """The keys of ``KPIS``: eqs. 20, 21, 24 and 25, and the last again with a credit for feed-in."""
    capacities: dict[str, float]
    """By device, over all buildings: kW of output, or kWh for a store."""
    building_capacities: pd.DataFrame
    costs: dict[str, float]
    """EUR a year. They add up to the total annualised cost."""
    energies: dict[str, float]
    """MWh a year of each flow."""
    operation: pd.DataFrame
    """Each flow in kW, and the kWh in the hub's stores, with the design days laid out along the year."""
    overlap: Overlap | None
    """The balancing in that operation. Without a network there is none."""

    def to_dict(self) -> dict[str, Any]:
        overlap = self.overlap
        docs = {"mean_bes_doc": overlap.mean_bes_doc, "network_doc": overlap.network_doc} if overlap else {}
        return {
            **self.kpis,
            **docs,
            "capacities": self.capacities,
            "costs_eur": self.costs,
            "energies_mwh": self.energies,
        }


@dataclass(frozen=True)
class NetworkPlan:
    """A district supplied through a network, and the reference in which each building supplies itself."""

    network: SystemDesign
    reference: SystemDesign
    district_doc: float
    """Of the demands as given, not of the design days."""
    heating_cooling_ratio: float
    design_days: int
    """How many were solved, with the days of the peaks."""
    parameters: Parameters
    notes: tuple[str, ...]
    """What was assumed about the data."""

    @property
    def systems(self) -> dict[str, SystemDesign]:
        return {"network": self.network, "reference": self.reference}

    def to_dict(self) -> dict[str, Any]:
        return {
            "district_doc": self.district_doc,
            "heating_cooling_ratio": self.heating_cooling_ratio,
            "design_days": self.design_days,
            **{name: system.to_dict() for name, system in self.systems.items()},
            "parameters": self.parameters.model_dump(),
            "notes": list(self.notes),
        }


def design_network(
    heating: Profiles,
    cooling: Profiles,
    weather: pd.DataFrame,
    *,
    prices: pd.Series | None = None,
    soil: pd.Series | None = None,
    parameters: Parameters | Mapping[str, Any] | None = None,
    design_days: int = DESIGN_DAYS,
    step: Duration | None = None,
) -> NetworkPlan:
    """Design both systems for a year of demands in kW, given with a column for each building.

    ``weather`` has ``temp_air`` in °C, and ``poa_global`` or else ``ghi`` in W/m². ``prices`` are spot prices
    in EUR/MWh, and ``soil`` is in °C. ``parameters`` changes defaults, as in ``{"pv.max_area": 800}``.
    ``step`` is the time between rows of demand that have no time stamps: an hour by default.
    """
    if not isinstance(design_days, numbers.Integral) or design_days < 1:
        raise InputError(f"The number of design days must be a whole number from 1, not {design_days!r}.")
    chosen = load_parameters(parameters)
    notes: list[str] = []
    demands = hourly(Demands.checked(heating, cooling, step), notes)
    conditions = hourly_conditions(demands.heating.index, weather, prices, soil, chosen, notes)
    days = reduce_to_design_days(demands, conditions, int(design_days))
    overlap = demand_overlap(demands.heating, demands.cooling)
    return NetworkPlan(
        network=_design(demands, days, chosen, connected=True),
        reference=_design(demands, days, chosen, connected=False),
        district_doc=overlap.district_doc,
        heating_cooling_ratio=overlap.heating_cooling_ratio,
        design_days=int(days.calendar.max()) + 1,
        parameters=chosen,
        notes=tuple(notes),
    )


def _design(demands: Demands, days: DesignDays, parameters: Parameters, *, connected: bool) -> SystemDesign:
    index, names = demands.heating.index, demands.heating.columns
    program = Program(days, parameters)
    buildings = [add_building(program, number, connected=connected) for number in range(len(names))]
    users = [building.electricity for building in buildings]
    hub_flows, hub_stores, hub_use = add_network(program, buildings) if connected else ({}, {}, None)
    grid_flows, grid_stores = add_electricity(
        program, [*users, hub_use] if hub_use else users, battery=connected
    )
    program.solve("network" if connected else "reference system")

    flows = {"heating_demand": days.heating.sum(axis=1), "cooling_demand": days.cooling.sum(axis=1)}
    for device in buildings[0].outputs:
        flows[device] = np.sum([solved(building.outputs[device]) for building in buildings], axis=0)
    flows |= {name: solved(flow) for name, flow in (hub_flows | grid_flows).items()}
    operation = {f"{name}_kw": days.expand(flow) for name, flow in flows.items()}
    operation |= {f"{name}_kwh": solved(content) for name, content in (hub_stores | grid_stores).items()}

    sizes: dict[str, list[Any]] = {}
    for (device, _), size in program.capacities.items():
        sizes.setdefault(device, []).append(size)
    in_buildings = {device: solved(sizes[device]) for device, place in program.capacities if place == 0}
    costs = dict(zip(program.costs, solved(list(program.costs.values())).tolist(), strict=True))
    energies = {name: days.annual(flow) for name, flow in flows.items()}

    overlap = None
    if connected:
        year = [pd.DataFrame(days.expand(demand), index, names) for demand in (days.heating, days.cooling)]
        drawn = np.column_stack([solved(building.drawn) for building in buildings])
        rejected = np.column_stack([solved(building.rejected) for building in buildings])
        overlap = balance(Demands(year[0], year[1], HOUR), days.expand(drawn), days.expand(rejected))
    return SystemDesign(
        kpis=_kpis(parameters, sum(costs.values()), energies),
        capacities={device: float(solved(each).sum()) for device, each in sizes.items()},
        building_capacities=pd.DataFrame(in_buildings, names.rename("building")),
        costs=costs,
        energies=energies,
        operation=pd.DataFrame(operation, index),
        overlap=overlap,
    )


def _kpis(parameters: Parameters, cost: float, energies: Mapping[str, float]) -> dict[str, float]:
    t = parameters.temperatures
    heating, cooling, sold = energies["heating_demand"], energies["cooling_demand"], energies["feed_in"]
    demand, spent = heating + cooling, energies["grid_import"] + energies["pv"]
    reference = t.exergy_reference + KELVIN
    exergy = heating * (1 - reference / (t.heating_supply + KELVIN))  # eq. 22
    exergy += cooling * (reference / (t.cooling_supply + KELVIN) - 1)  # eq. 23
    return {
        "supply_cost": cost / demand,
        "exergy_efficiency": (exergy + sold) / spent if spent else math.nan,
        "system_cop": (demand + sold) / spent if spent else math.nan,
        "co2": parameters.electricity.co2 * energies["grid_import"] / demand,
        "co2_net": parameters.electricity.co2 * (energies["grid_import"] - sold) / demand,
    }
