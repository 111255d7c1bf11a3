"""The plant's existing control, from sections 3.2, 4.3 and 5 of the Xanthi study."""

import math

from controllers.hysteresis import Hysteresis
from controllers.xanthi.plant import LOOPS, Battery, Collectors, orc_rating
from orchestrator import Commands, Controller, InputError, Observation, RunContext
from orchestrator.options import within

Band = tuple[float, float]

CHILLER_BAND = (338.15, 348.15)  # the paper's threshold of 65 °C, and the boiler's usual 10 K above it
ORC_BAND = (353.15, 363.15)  # the ORC is rated for water at 90 °C

_COLLECTOR_WARM = 298.15
_USEFUL_SUN = 50.0  # W/m²; assumed for the paper's "negligible": it holds a collector 10 K above the air
_SHED_SHARE = 0.5
_FAST = 120.0  # s; a slower controller cannot follow the boiler's on/off cycle


class RuleBased(Controller):
    """Pump differentials, boiler hysteresis, chiller threshold, ORC backup and load shedding.

    The boiler fires from ``boiler_on`` up to ``boiler_off`` (K) in the heating season, October to April.
    A loop's water pump runs from when its collectors are ``pump_on`` kelvins above the second tank until
    they are only ``pump_off`` above it. The radiators return their water ``spread`` kelvins cooler, by
    default as at the plant's 90/80 °C. The ORC starts ``orc_margin`` of charge above the battery's limit.

    Called less often than every two minutes it holds the middle of the boiler's band instead of cycling,
    and starts the pumps for what the collectors will have reached halfway to the next call.
    """

    def __init__(
        self,
        boiler_on: float = 353.15,
        boiler_off: float = 363.15,
        pump_on: float = 7.0,
        pump_off: float = 4.0,
        spread: float = 10.0,
        orc_margin: float = 0.03,
    ) -> None:
        within("boiler_on", boiler_on, 293.15, 373.15, "K")
        within("boiler_off", boiler_off, 293.15, 373.15, "K")
        within("pump_on", pump_on, 0, 100, "K")
        within("pump_off", pump_off, 0, 100, "K")
        within("spread", spread, 1, 100, "K")
        within("orc_margin", orc_margin, 0, 1)
        if boiler_on >= boiler_off:
            raise InputError(f"boiler_on ({boiler_on} K) must be below boiler_off ({boiler_off} K).")
        if pump_on <= pump_off:
            raise InputError(f"pump_on ({pump_on} K) must be above pump_off ({pump_off} K).")
        self.boiler_on, self.boiler_off = boiler_on, boiler_off
        self.pump_on, self.pump_off = pump_on, pump_off
        self.spread, self.orc_margin = spread, orc_margin

    def start(self, context: RunContext) -> None:
        floor = Battery.read(context.parameter).floor
        self._collectors = Collectors.read(context.parameter)
        self._orc_rating = orc_rating(context.parameter)
        self._cycles = context.period <= _FAST
        self._look_ahead = 0.0 if self._cycles else context.period / 2
        self._pumps = [Hysteresis(on=self.pump_on, off=self.pump_off) for _ in LOOPS]
        self._boiler = Hysteresis(on=self.boiler_on, off=self.boiler_off)
        # Assumed: half a kelvin is what the sensors resolve, as the paper takes for the pumps.
        self._store = Hysteresis(on=0.5, off=0.0)
        # The paper's ORC stops at 80 %, five points above the lead-acid battery's limit.
        self._orc = Hysteresis(on=floor + self.orc_margin, off=floor + max(0.05, self.orc_margin + 0.01))
        self._empty = Hysteresis(on=floor + 0.005, off=floor + 0.01)
        self._heating_season, self._next_look = True, -math.inf

    def step(self, obs: Observation) -> Commands:
        orc = self._orc.update(obs["microgrid.SoC"]) and self._orc_rating > 0
        self._boiler.on, self._boiler.off = low, high = self.supply_band(obs, orc)
        firing = self._boiler.update(obs["thermal.TSupply"])
        return self.local_loops(obs) | {
            "thermal.boilerFiring": float(firing or not self._cycles),
            # The boiler's own thermostat throttles over the kelvin above its set point.
            "thermal.TBoilerSet": high if self._cycles else (low + high) / 2 - 0.5,
            "thermal.PORCSet": self._orc_rating * orc,
        }

    def supply_band(self, obs: Observation, orc: bool = False) -> Band:
        """The temperatures between which the boiler is to hold the supply."""
        if obs.time >= self._next_look:
            self._heating_season = not 5 <= obs.timestamp.month <= 9
            self._next_look = obs.time + 3600
        band = (self.boiler_on, self.boiler_off)
        if not self._heating_season:
            band = min(band, CHILLER_BAND)
        if obs["thermal.QCoolingDemand"] > 0:
            band = max(band, CHILLER_BAND)
        return max(band, ORC_BAND) if orc else band

    def local_loops(self, obs: Observation) -> dict[str, float]:
        """The solar pumps, the tanks' valve, the radiators' flow, the chiller and load shedding."""
        commands = self._solar_pumps(obs)
        warmer = obs["thermal.TStoreTop"] - obs["thermal.TReturn"]
        short = self._empty.update(obs["microgrid.SoC"]) and (
            obs["microgrid.PPV"] + obs["microgrid.PORC"] < obs["microgrid.PDemand"]
        )
        commands["thermal.storeShare"] = float(self._store.update(warmer))
        commands["thermal.heatingSpread"] = self.spread
        commands["thermal.chiller"] = float(obs["thermal.QCoolingDemand"] > 0)
        commands["microgrid.loadShare"] = _SHED_SHARE if short else 1.0
        return commands

    def _solar_pumps(self, obs: Observation) -> dict[str, float]:
        sun, tank = obs["thermal.G"], obs["thermal.TSecondTank"]
        rise = 0.0
        if self._look_ahead:
            gain = self._collectors.gain(sun, tank + self.pump_on - obs["thermal.TOutdoor"])
            rise = max(gain, 0) / self._collectors.capacity * self._look_ahead
        commands = {}
        for loop, switch in zip(LOOPS, self._pumps, strict=True):
            collector = obs[f"thermal.TCollector[{loop}]"] + (0 if switch.state else rise)
            commands[f"thermal.primaryPump[{loop}]"] = float(
                sun > _USEFUL_SUN and collector > _COLLECTOR_WARM
            )
            commands[f"thermal.secondaryPump[{loop}]"] = float(switch.update(collector - tank))
        return commands
