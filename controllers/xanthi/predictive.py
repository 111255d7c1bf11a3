"""Boiler, tanks and ORC on a receding horizon, above the plant's own local loops."""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from controllers.mpc import MPC, fill
from controllers.xanthi import schedule
from controllers.xanthi.plant import Battery, Collectors
from controllers.xanthi.rules import RuleBased
from orchestrator import Commands, InputError, Observation, RunContext
from orchestrator.durations import Duration, seconds
from orchestrator.options import within

_SIGNALS = (
    "demand.heating",
    "demand.hot_water",
    "demand.cooling",
    "demand.electricity",
    "weather.temp_air",
    "collectors.poa_global",
    "panels.pv",
)
# The gaps are below what the prediction model can tell apart. On so few integers, branching is quicker than
# HiGHS's heuristics.
_SOLVER = {
    "mip_rel_gap": 0.002,
    "mip_abs_gap": 10.0,
    "presolve": "off",
    **{
        f"mip_heuristic_run_{name}": False
        for name in ("feasibility_jump", "rins", "rens", "root_reduced_cost")
    },
}
_RESERVE = 0.012  # of charge, so that the plan stays clear of where load shedding sets in
_HOT_WATER_RETURN = 320.0  # K; just above the tap water


@dataclass
class _Plan:
    """The first interval of a schedule."""

    boiler: bool
    supply: float
    charge_store: bool
    orc: float


class Predictive(MPC):
    """Plans every ``interval`` for the least fuel, within the supply temperatures of the rule-based control.

    ``boiler_start`` and ``orc_start`` are what a start costs, in kWh of fuel. The defaults are assumed: some
    minutes of running. The other options are those of ``RuleBased``, whose local loops go on running between
    plans, and which takes over for an interval that has no plan. Only ``spread`` has another default: the
    radiators are throttled to 80/50 °C, which keeps the tanks and with them the collectors cool.
    """

    def __init__(
        self,
        horizon: Duration = "24h",
        interval: Duration = "1h",
        boiler_start: float = 50.0,
        orc_start: float = 15.0,
        time_limit: Duration = "60s",
        boiler_on: float = 353.15,
        boiler_off: float = 363.15,
        pump_on: float = 7.0,
        pump_off: float = 4.0,
        spread: float = 30.0,
    ) -> None:
        within("boiler_start", boiler_start, 0, 1e6, "kWh")
        within("orc_start", orc_start, 0, 1e6, "kWh")
        if seconds(interval) <= 0:
            raise InputError("The controller's 'interval' must be above zero.")
        self._rules = RuleBased(boiler_on, boiler_off, pump_on, pump_off, spread)
        super().__init__(horizon, self._rules, time_limit, _SOLVER)
        self.interval = seconds(interval)
        self.boiler_start, self.orc_start = boiler_start, orc_start

    def start(self, context: RunContext) -> None:
        interval = math.ceil(self.interval / context.period - 1e-9) * context.period
        super().start(replace(context, period=interval))
        self._rules.start(context)
        self._call_period = context.period
        self._next_plan = -math.inf
        self._plan: _Plan | None = None

    def build(self, context: RunContext) -> Any:
        parameter = context.parameter
        self._sizes = schedule.Sizes.read(parameter)
        self._collectors, self._battery = Collectors.read(parameter), Battery.read(parameter)
        cp = parameter("thermal.store.medium.cp")
        self._chiller_rate = cp * parameter("thermal.cooling.hotPump.m_flow_nominal")
        self._chiller_cop = parameter("thermal.cooling.chiller.COP_nominal")
        self._pv_peak = parameter("microgrid.pv.PPeak")
        self._pipe_loss = parameter("thermal.hotPipe.UA") + parameter("thermal.coldPipe.UA")
        self._buffer = parameter("thermal.boiler.C")
        return schedule.build(self._sizes, self.steps, self.period / 3600, self.boiler_start, self.orc_start)

    def step(self, obs: Observation) -> Commands | None:
        if obs.time >= self._next_plan:
            self._next_plan, self._plan = obs.time + self.period - 1e-6, None
            return super().step(obs)
        return self._follow(self._plan, obs) if self._plan else self._rules.step(obs)

    def update(self, model: Any, obs: Observation) -> None:
        forecast = obs.forecast(_SIGNALS, self.horizon, self.period, average=True).to_numpy().T
        air = forecast[4] + 273.15
        heating, hot_water, cooling, electricity, _, sun, pv = np.maximum(forecast, 0)
        load = heating + hot_water + cooling / self._chiller_cop
        model.low, model.high = low, _ = self._rules.supply_band(obs)
        model.orc_low = self._rules.supply_band(obs, orc=True)[0]
        rate = heating / self._rules.spread + hot_water / max(low - _HOT_WATER_RETURN, 1)
        rate += self._chiller_rate * (cooling > 0)
        for name, series in {"demand": load, "rate": rate, "electricity": electricity}.items():
            fill(model.component(name), series / 1e3)
        fill(model.pv, self._pv_peak * pv / 1e3)
        fill(model.air, air)
        self._fill_sun(model, sun, air, obs["thermal.TStore"])

        above_reserve = (obs["microgrid.SoC"] - self._battery.floor - _RESERVE) * self._battery.energy
        model.charge_now = min(max(above_reserve / 3.6e6, 0), self._sizes.battery)
        model.supply_now, model.store_now = obs["thermal.TSupply"], obs["thermal.TStore"]
        model.boiler_was_on = float(obs["thermal.boilerFiring"] > 0)
        model.orc_was_on = float(obs["thermal.PORCSet"] > 0)

    def commands(self, model: Any, obs: Observation) -> Commands:
        supply = model.supply[0].value
        boiler = model.boiler_on[0].value > 0.5
        self._plan = _Plan(
            boiler=boiler,
            supply=supply,
            charge_store=boiler
            and supply > model.low.value + 0.5
            and model.store[0].value > model.store_now.value,
            orc=1e3 * model.orc[0].value * model.orc_on[0].value,
        )
        return self._follow(self._plan, obs)

    def _follow(self, plan: _Plan, obs: Observation) -> Commands:
        low, high = self._rules.supply_band(obs, plan.orc > 0)
        commands = self._rules.local_loops(obs)

        # The limit outranks the plan: fire if the supply could fall through it before the next call.
        supply = obs["thermal.TSupply"]
        entering = obs["thermal.TStoreTop" if commands["thermal.storeShare"] else "thermal.TReturn"]
        rate = obs["thermal.QServed"] / max(supply - obs["thermal.TReturn"], 1)
        fall = max(supply - entering, 0) * rate * self._call_period / self._buffer
        set_point = min(max(plan.supply, low), high - 1) if plan.boiler or plan.orc else low
        if supply - fall < set_point + 0.5 and not plan.boiler:
            plan.boiler, plan.supply = True, set_point
        if plan.charge_store:
            commands["thermal.storeShare"] = 1.0
        return commands | {
            "thermal.boilerFiring": float(plan.boiler),
            "thermal.TBoilerSet": set_point,
            "thermal.PORCSet": plan.orc,
        }

    def _fill_sun(self, model: Any, sun: Any, air: Any, store: float) -> None:
        """The field's yield as a line in the tanks' temperature, around the present one."""
        field = self._collectors
        # The collectors run above the tanks by about three quarters of the water's rise, less at low sun.
        removal = 1 / (1 + 0.75 * field.area * field.a1 / max(field.water_rate, 1e-6))
        excess = store - air
        gain = removal * field.area * field.gain(sun, excess) - self._pipe_loss * excess
        slope = removal * field.area * (field.a1 + 2 * field.a2 * np.maximum(excess, 0)) + self._pipe_loss
        slope = np.where((gain > 0) & (sun > 0), slope, 0) / 1e3
        level = np.where(slope > 0, gain / 1e3 + slope * store, 0)
        fill(model.sun, level)
        fill(model.sun_slope, slope)
        fill(model.sun_least, np.minimum(level - slope * max(self._sizes.store_limit, store), 0))
