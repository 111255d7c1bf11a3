"""Where the solar heat goes. Both strategies use this rule, so that neither gains on the other by it."""

from orchestrator import Observation, RunContext

COLD = 273.15
"""A set point for the solar tank that any useful heat exceeds."""


class SolarPriority:
    """In heating mode the ground gets only what is too cool for heating. In cooling mode it gets all."""

    def __init__(self, context: RunContext) -> None:
        self.eta0, self.a1, self.a2 = (
            float(context.parameter(f"plant.solar.collectors.{name}")) for name in ("eta0", "a1", "a2")
        )

    def commands(self, obs: Observation, cooling_mode: bool, supply: float) -> dict[str, float]:
        """``supply`` is the heating supply temperature of the mode, in K."""
        if cooling_mode:
            # Assumed: the ground is charged at one temperature, by the collectors as by the heat pumps.
            return {"plant.solarToHeating": 0.0, "plant.TSolarSet": supply}
        excess = max(supply - obs["plant.TAmbient"], 0.0)
        can_reach = self.eta0 * obs["plant.G"] > self.a1 * excess + self.a2 * excess**2
        if can_reach or obs["plant.TSolarTank"] > supply:
            return {"plant.solarToHeating": 1.0, "plant.TSolarSet": supply}
        return {"plant.solarToHeating": 0.0, "plant.TSolarSet": COLD}
