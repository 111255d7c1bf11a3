"""Economic predictive control of the Oslo plant: a linear program over the next day's prices."""

import math
from typing import Any

import numpy as np

from controllers.mpc import MPC, fill
from controllers.oslo.options import COOLING_RANGE, HEATING_RANGE
from controllers.oslo.prediction import CP, DENSITY, Array, Loads, Settings, SteadyPlant
from controllers.oslo.program import KWH, build_program
from controllers.oslo.rule_based import HOUR, RuleBased
from controllers.oslo.solar import SolarPriority
from orchestrator import Commands, InputError, Observation, RunContext
from orchestrator.durations import Duration, seconds
from orchestrator.options import within

SIGNALS = ["prices.price", *(f"demand.{name}" for name in Loads._fields)]
DISTRICT = np.array([(0, 0), (0.5, 0), (1, 0), (0, 0.15), (0, 0.3), (0, 0.6), (0, 1), (1, 0.5), (1, 1)])
"""Shares of hot water preheating and of space heating for district heat. The plan may lie between them."""
RISK_PRICE = 20.0
"""NOK/kWh of cooling that is put at risk: far above any gain from doing so."""
NUDGE = 20e3
"""The change of a load, in W, from which its marginal cost is found."""


class Predictive(MPC):
    """Chooses supply temperatures, the charge of the tanks and the ice, and the share of district heat.

    It minimises the cost of electricity and district heat, plus ``ground_price`` (NOK/kWh) on the net heat
    taken from the ground. It plans ``horizon`` ahead in hourly slots, and plans anew every ``replan``.
    The supply temperatures stay within ``heating_range`` and ``cooling_range``, in K.
    """

    def __init__(
        self,
        ground_price: float = 0.22,
        horizon: Duration = "24h",
        replan: Duration = "6h",
        heating_range: tuple[float, float] = (321.15, 331.15),
        cooling_range: tuple[float, float] = (275.15, 283.15),
        time_limit: Duration = "60s",
    ) -> None:
        super().__init__(horizon, fallback=RuleBased(), time_limit=time_limit)
        self.ground_price = within("ground_price", ground_price, 0, 1000, "NOK/kWh")
        self.replan = seconds(replan)
        self.heating_levels = _levels("heating_range", heating_range, HEATING_RANGE)
        self.cooling_levels = _levels("cooling_range", cooling_range, COOLING_RANGE)

    def build(self, context: RunContext) -> Any:
        def read(name: str) -> float:
            return float(context.parameter(f"plant.{name}"))

        # Prices are hourly, so shorter slots would only make the program larger.
        self.slot = context.period * math.ceil(HOUR / context.period - 1e-9)
        self.slots = math.ceil(seconds(self.horizon) / self.slot - 1e-9)
        self.plant = SteadyPlant(context)
        self.solar = SolarPriority(context)
        self.fees = read("gridFee"), read("districtFee"), read("districtSpotShare")
        self.plan: list[dict[str, float]] = []
        self.planned_at = 0.0
        return build_program(
            slots=self.slots,
            hours=self.slot / HOUR,
            heating_levels=self.heating_levels,
            cooling_levels=self.cooling_levels,
            district_levels=len(DISTRICT),
            hot_tank=read("hotTank.V") * DENSITY * CP / KWH,
            cold_tank=read("coldTank.V") * DENSITY * CP / KWH,
            ice_capacity=read("ice.capacity") / KWH,
            most_freezing=read("ice.QChargeMax") / 1e3,
            most_melting=read("ice.QDischargeMax") / 1e3,
        )

    def step(self, obs: Observation) -> Commands | None:
        age = obs.time - self.planned_at + 1e-6
        if age < min(self.replan, len(self.plan) * self.slot):
            return self._follow(obs, int(age // self.slot))
        self.plan = []
        return super().step(obs)

    def update(self, model: Any, obs: Observation) -> None:
        ahead = obs.forecast(SIGNALS, self.horizon, self.slot, average=True).to_numpy()
        spot, self.loads = ahead[:, 0], Loads(*np.maximum(ahead[:, 1:], 0).T)
        self.ground = self.plant.ground_temperature(obs)

        # Every combination of settings in every slot, on the axes heating, cooling, district and time.
        grid = Settings(
            self.heating_levels[:, None, None, None],
            self.cooling_levels[:, None, None],
            DISTRICT[:, 0, None],
            DISTRICT[:, 1, None],
        )
        cost = self._cost(self.loads, grid, spot)
        # The program sees each setting's cost with the others at the slot's cheapest combination.
        hot, cold, share = np.unravel_index(cost.reshape(-1, self.slots).argmin(axis=0), cost.shape[:3])
        slots = np.arange(self.slots)
        least = cost[hot, cold, share, slots]
        fill(model.heating_cost, (cost[:, cold, share, slots] - least).T.ravel())
        fill(model.cooling_cost, (cost[hot, :, share, slots] - least[:, None]).ravel())
        fill(model.district_cost, (cost[hot, cold, :, slots] - least[:, None]).ravel())

        best = Settings(self.heating_levels[hot], self.cooling_levels[cold], *DISTRICT[share].T)
        for price, load, nudge in (
            (model.heat_price, "snow_melting", NUDGE),
            (model.cold_price, "space_cooling", -NUDGE),
            (model.ice_price, "product_cooling", NUDGE),
        ):
            nudged = self.loads._replace(**{load: getattr(self.loads, load) + nudge})
            fill(price, (self._cost(nudged, best, spot) - least) / (nudge / 1e3))
        fill(model.cooling_load, self.loads.space_cooling / 1e3)
        # Products come first on the brine loop.
        fill(model.brine_spare, np.maximum(self.plant.most_brine - self.loads.product_cooling, 0) / 1e3)
        model.heating_now = float(np.clip(obs["plant.THeatingSet"], *self.heating_levels[[0, -1]]))
        model.cooling_now = float(np.clip(obs["plant.TCoolingSet"], *self.cooling_levels[[0, -1]]))
        model.ice_now = max(obs["plant.EIce"], 0.0) / KWH

    def commands(self, model: Any, obs: Observation) -> Commands:
        def solved(variable: Any) -> Array:
            return np.array([entry.value for entry in variable.values()], dtype=float)

        shares = solved(model.district_weight).reshape(self.slots, -1) @ DISTRICT
        settings = Settings(solved(model.heating), solved(model.cooling), *shares.T)
        freezing, melting = 1e3 * solved(model.freezing), 1e3 * solved(model.melting)
        loads = self.loads._replace(
            space_cooling=self.loads.space_cooling - melting,
            product_cooling=self.loads.product_cooling + freezing,
        )
        columns = {
            "plant.coolingMode": 1.0 * (self.plant.flows(loads, settings, self.ground).ground < 0),
            "plant.THeatingSet": settings.heating,
            "plant.TCoolingSet": settings.cooling,
            "plant.hotWaterShare": 1 - settings.district_hot_water,
            "plant.districtShare": settings.district_space,
            "plant.QIceCharge": freezing,
            "plant.QIceDischarge": melting,
        }
        self.plan = [dict(zip(columns, row, strict=True)) for row in np.array([*columns.values()]).T.tolist()]
        self.planned_at = obs.time
        return self._follow(obs, 0)

    def _follow(self, obs: Observation, slot: int) -> Commands:
        planned = self.plan[slot]
        cooling_mode = planned["plant.coolingMode"] > 0.5
        return planned | self.solar.commands(obs, cooling_mode, planned["plant.THeatingSet"])

    def _cost(self, loads: Loads, settings: Settings, spot: Array) -> Array:
        """NOK an hour."""
        grid_fee, district_fee, spot_share = self.fees
        flows = self.plant.flows(loads, settings, self.ground)
        bought = (spot + grid_fee) * flows.electricity + (spot_share * spot + district_fee) * flows.district
        return np.asarray((bought + self.ground_price * flows.ground + RISK_PRICE * flows.at_risk) / 1e3)


def _levels(name: str, given: tuple[float, float], allowed: tuple[float, float]) -> Array:
    """Temperatures about 2 K apart, at which the cost is worked out."""
    if not isinstance(given, list | tuple) or len(given) != 2:
        raise InputError(f"'{name}' takes a lowest and a highest temperature in K, not {given!r}.")
    low = within(name, given[0], *allowed, "K")
    high = within(name, given[1], low, allowed[1], "K")
    return np.linspace(low, high, round((high - low) / 2) + 1 if high - low > 2 else 2)
