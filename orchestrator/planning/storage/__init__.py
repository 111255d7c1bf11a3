"""Sizing and optimal dispatch of stores that are filled by a PV surplus, after Moll et al. (EuroSun 2024).

Powers are in kW, energies in kWh, temperatures in °C and prices per kWh.
"""

from orchestrator.planning.storage.cycles import Cycles, gross_size, split_cycles
from orchestrator.planning.storage.dispatch import Dispatch, optimal_dispatch
from orchestrator.planning.storage.equipment import BATTERY, TANK, Chiller, Store
from orchestrator.planning.storage.export import hours_over_limit
from orchestrator.planning.storage.formulation import Conditions, DispatchProblem
from orchestrator.planning.storage.plots import plot_cycles, plot_dispatch, plot_export

__all__ = [
    "BATTERY",
    "TANK",
    "Chiller",
    "Conditions",
    "Cycles",
    "Dispatch",
    "DispatchProblem",
    "Store",
    "gross_size",
    "hours_over_limit",
    "optimal_dispatch",
    "plot_cycles",
    "plot_dispatch",
    "plot_export",
    "split_cycles",
]
