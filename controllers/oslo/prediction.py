"""The plant in a steady state: what an hour takes at given set points, for the predictive controller."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from orchestrator import Observation, RunContext

Array = NDArray[np.float64]

CP, DENSITY = 4184.0, 988.0
CASCADE_COP = 3.6
"""Cooling COP of heat pumps 4 and 5, whose temperatures do not depend on the set points."""
MIDDLE = 295.65
"""Mean temperature of the loop between them and heat pump 3, in K."""
SHELL_RADIUS = 0.4
"""Where the ground is read, in m. Heat takes about half a day to get there, so it holds for one plan."""


class Loads(NamedTuple):
    """Demands in W."""

    space_heating: Array
    hot_water: Array
    snow_melting: Array
    space_cooling: Array
    product_cooling: Array


class Settings(NamedTuple):
    """Supply temperatures in K, and district heat's shares of hot water preheating and of space heating."""

    heating: Array
    cooling: Array
    district_hot_water: Array
    district_space: Array


class Flows(NamedTuple):
    """Powers in W. ``ground`` is heat taken from it, and ``at_risk`` is cooling too near a limit."""

    electricity: Array
    district: Array
    ground: Array
    at_risk: Array


@dataclass(frozen=True)
class Exchanger:
    """A counterflow exchanger with the same flow on both sides."""

    nominal_flow: float
    transfer_units: float
    q: float

    def effectiveness(self, flow: Array) -> Array:
        return np.asarray(1 / (1 + (flow / self.nominal_flow) ** (1 - self.q) / self.transfer_units))


class Circuit:
    """A pump, and the heat that each of its flows carries for a kelvin of driving difference."""

    def __init__(self, exchanger: Exchanger, most_flow: float, ground: float = np.inf) -> None:
        """``ground`` is the conductance of boreholes behind the exchanger, in W/K."""
        self.flows = most_flow * np.linspace(1e-3, 1, 60) ** 2
        rates = CP * self.flows
        behind = 1 / -np.expm1(-ground / rates) - 1
        self.conductances = rates / (1 / exchanger.effectiveness(self.flows) + behind)

    def carry(self, wanted: Array, difference: Array) -> tuple[Array, Array]:
        """The flow, and the heat that it carries: what is wanted, unless the pump is at its limit."""
        difference = np.maximum(difference, 1e-3)
        flow = np.interp(wanted / difference, self.conductances, self.flows)
        return flow, np.minimum(wanted, self.conductances[-1] * difference)


class SteadyPlant:
    """Sized from the plant that is run. Solar heat is left out: it is small, and not planned."""

    def __init__(self, context: RunContext) -> None:
        def read(name: str) -> float:
            return float(context.parameter(f"plant.{name}"))

        def exchanger(name: str) -> Exchanger:
            flow = read(f"{name}.exchanger.mHot_flow_nominal")
            return Exchanger(flow, read(f"{name}.exchanger.UA_nominal") / (CP * flow), read(f"{name}.q"))

        self.space, self.snow, self.cooling = (
            Circuit(exchanger(name), read(f"{name}.pump.m_flow_nominal"))
            for name in ("spaceHeating", "snowMelting", "spaceCooling")
        )
        self.space_return, self.snow_return, self.cooling_return = (
            read(f"{name}.TReturn") for name in ("spaceHeating", "snowMelting", "spaceCooling")
        )
        self.preheater, self.mains = exchanger("hotWater"), read("hotWater.TMains")
        self.tap_flow = (1 - read("hotWater.circulation")) / (CP * (read("hotWater.THot") - self.mains))
        self.preheat_limits = read("preheatHeatingMode"), read("preheatCoolingMode")
        self.eta12, self.eta3 = read("hp12.eta"), read("hp3.eta")
        self.most_power, self.most_cooling = read("hp12.PMax"), read("hp12.QEvaporatorMax")
        self.frost = read("hp12.TEvaporatorMin")
        self.most_brine = 0.9 * min(read("hp45.QEvaporatorMax"), CASCADE_COP * read("hp45.PMax"))
        self.pump_power = read("flowToPower") / DENSITY**2

        hole, shells = read("boreholes.dBorehole") / 2, int(read("boreholes.nShells"))
        thickness = np.log(read("boreholes.dGround") / 2 / hole) / shells
        shell = int(np.clip(np.log(SHELL_RADIUS / hole) / thickness, 0, shells - 1))
        segments = range(int(read("boreholes.nSegments")))
        self.sensors = [f"plant.boreholes.TGround[{segment + 1},{shell + 1}]" for segment in segments]
        # Assumed: 0.08 m K/W for the borehole, its own 0.06 and the short circuit between its legs.
        resistance = 0.08 + (shell + 0.5) * thickness / (2 * np.pi * read("boreholes.kGround"))
        ground = read("nBoreholes") * read("boreholes.depth") / resistance
        self.extraction, self.rejection = (
            Circuit(exchanger(name), read(f"{name}.m_flow_max"), ground)
            for name in ("extraction", "rejection")
        )

    def ground_temperature(self, obs: Observation) -> float:
        """The ground a little way from the boreholes, in K."""
        return float(np.mean([obs[name] for name in self.sensors]))

    def flows(self, loads: Loads, settings: Settings, ground: float) -> Flows:
        """Loads and settings broadcast against each other, so one call covers many hours and settings."""
        hot, cold = settings.heating, settings.cooling
        space_flow, space = self.space.carry(
            (1 - settings.district_space) * loads.space_heating, hot - self.space_return
        )
        snow_flow, snow = self.snow.carry(loads.snow_melting, hot - self.snow_return)
        taps = self.tap_flow * loads.hot_water
        # The plant limits preheating by the mode, which is guessed here from the larger demand.
        limit = np.where(loads.space_heating > loads.space_cooling, *self.preheat_limits)
        tap_flow = np.minimum(1 - settings.district_hot_water, limit) * taps
        preheat = tap_flow * CP * self.preheater.effectiveness(taps) * (hot - self.mains)
        cooling_flow, cooling = self.cooling.carry(loads.space_cooling, self.cooling_return - cold)
        heating, heating_flow = space + snow + preheat, space_flow + snow_flow + tap_flow
        middle = loads.product_cooling * (1 + 1 / CASCADE_COP)

        # The ground's flows change the return temperatures, and so the COPs that they follow from.
        taken = given = taken_flow = given_flow = np.zeros(1)
        evaporator = cold
        for _ in range(3):
            sink = hot - (heating + given + 1) / (CP * (heating_flow + given_flow + 1e-4)) / 2
            source = evaporator + (cooling + taken) / (CP * (cooling_flow + taken_flow + 1e-4)) / 2
            cop12 = self.eta12 * source / np.maximum(sink - source, 10)
            power3 = middle * np.maximum(sink - MIDDLE, 10) / (self.eta3 * MIDDLE)
            asked = heating - middle - power3
            # Beyond the compressors, or beyond the ground at the frost limit, district heat steps in.
            most = np.minimum(self.most_power * cop12, self.most_cooling)
            from_ground = self.extraction.conductances[-1] * max(ground - self.frost, 0)
            taken = np.maximum(np.minimum(asked * cop12 / (1 + cop12), most) - cooling, 0).clip(
                max=from_ground
            )
            power12 = (cooling + taken) / cop12
            given = np.maximum(cooling + taken + power12 - asked, 0)
            taken_flow, _ = self.extraction.carry(taken, ground - cold)
            evaporator = np.where(
                taken > 0, np.minimum(cold, ground - taken / self.extraction.conductances[-1]), cold
            )
            given_flow, rejected = self.rejection.carry(given, hot - ground)

        squares = space_flow**2 + snow_flow**2 + tap_flow**2 + cooling_flow**2 + taken_flow**2 + given_flow**2
        electricity = power12 + power3 + middle - loads.product_cooling + self.pump_power * squares
        supplied = cooling + taken + power12 + middle + power3 - given
        # A margin of a quarter, for the tank's lag after a step in the demand or the set point.
        reach = np.minimum(self.cooling.conductances[-1] * (self.cooling_return - cold), 1.15 * most)
        return Flows(
            electricity=electricity,
            district=loads.space_heating + loads.hot_water + loads.snow_melting - supplied,
            ground=taken - given,
            at_risk=np.maximum(loads.space_cooling - reach / 1.25, 0) + given - rejected,
        )
