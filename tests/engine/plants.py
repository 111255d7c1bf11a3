"""Plants whose every value is known, for tests of the scheduling."""

from orchestrator import Input, Output, Parameter, PythonPlant, Scenario


class Meter(PythonPlant):
    """Integrates its input exactly."""

    u = Input(0.0, unit="W", minimum=-100, maximum=100)
    E = Output(0.0, unit="J", depends_on=[])
    clock = Output(0.0, unit="s", depends_on=[])
    steps = Output(0, integer=True, depends_on=[])

    def initialize(self, time):
        self.clock = time

    def step(self, time, size):
        self.E += self.u * size
        self.clock = time + size
        self.steps += 1


class Line(PythonPlant):
    """y = slope * u + intercept + drift * time, with no state."""

    slope = Parameter(1.0)
    intercept = Parameter(0.0)
    drift = Parameter(0.0)
    u = Input(0.0)
    y = Output(0.0, depends_on=["u"])

    def update(self, time):
        self.y = self.slope * self.u + self.intercept + self.drift * time

    def step(self, time, size):
        pass


def scenario(plants=None, run=None, **tables):
    plants = plants or {"m": {"class": Meter, "inputs": {"u": 0}}}
    return Scenario(run={"duration": 10, "step": 1} | (run or {}), plants=plants, **tables)


def line(**parameters):
    return {"class": Line, "parameters": parameters}
