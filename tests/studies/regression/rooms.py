"""A heated room under the controllers that people first write for it."""

from pathlib import Path

import numpy as np
import pandas as pd

from orchestrator import Controller, Scenario

SOURCE = Path(__file__).with_name("Rooms.mo")
HOUR, DAY = 3600, 86400
LAWS = ("timer", "on-off", "hysteresis", "proportional", "pi")


class Heating(Controller):
    """Heats by day. ``morning`` and ``evening`` move those switches on ``day``, or else on every day."""

    def __init__(self, law, setpoint=294.15, morning=0, evening=0, day=None, spike=None, power=8000.0):
        self.law, self.setpoint, self.spike, self.power = law, setpoint, spike, power
        self.morning, self.evening, self.day = morning, evening, day
        self.on, self.integral = False, 0.5

    def start(self, context):
        self.period = context.period

    def step(self, obs):
        moved = self.day in (None, obs.time // DAY)
        by_day = 6 * HOUR + moved * self.morning <= obs.time % DAY < 22 * HOUR + moved * self.evening
        error = self.setpoint - (0 if by_day else 3) - obs["room.T"]
        self.on = error > 0.5 or (self.on and error > -0.5)
        if 0 < 0.4 * error + self.integral < 1:
            self.integral += 0.4 * error * self.period / (3 * HOUR)
        share = {
            "timer": 0.75 * by_day,
            "on-off": error > 0,
            "hysteresis": self.on,
            "proportional": 0.5 + 0.4 * error,
            "pi": self.integral + 0.4 * error,
        }[self.law]
        if self.spike is not None and 0 <= obs.time - self.spike < HOUR:
            share = 1
        return {"room.QHeat": self.power * min(max(float(share), 0), 1)}


def room(law, *, days=3, step=900, period=None, warmup=0, kpis=True, **parameters):
    times = np.arange(-2 * DAY, (days + 1) * DAY, HOUR, dtype=float)
    outside = 273.15 - 4 * np.cos(2 * np.pi * times / DAY) + 3 * np.sin(times / (1.7 * DAY))
    scores = {
        "heat": {"integral": "room.QHeat", "unit": "kWh"},
        "too_cold": {"integral": "max(293.15 - room.T, 0)", "unit": "K.h"},
        "coldest": {"min": "room.T", "unit": "degC"},
    }
    return Scenario(
        name="room",
        run={"duration": days * DAY, "step": step, "warmup": warmup},
        plants={"room": {"model": "Rooms.Room", "sources": [SOURCE], "parameters": parameters}},
        data={
            "weather": {
                "frame": pd.DataFrame({"outside": outside}, index=pd.Index(times, name="time")),
                "columns": {"outside": {"unit": "K"}},
            }
        },
        connections={"room.TOut": "weather.outside"},
        controllers={law: {"class": Heating, "options": {"law": law}, "period": period or step}},
        kpis=scores if kpis else {},
    )
