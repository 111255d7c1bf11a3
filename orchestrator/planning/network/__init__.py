"""The cheapest design of a bidirectional low-temperature network, beside a supply without one."""

from orchestrator.planning.network.design import NetworkPlan, SystemDesign, design_network
from orchestrator.planning.network.parameters import Parameters, load_parameters

__all__ = ["NetworkPlan", "Parameters", "SystemDesign", "design_network", "load_parameters"]
