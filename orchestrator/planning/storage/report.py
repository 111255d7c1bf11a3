"""The storage methods' results as figures, tables and plots."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import pandas as pd

from orchestrator.planning.storage.checks import step_hours
from orchestrator.planning.storage.cycles import Cycles, gross_size
from orchestrator.planning.storage.dispatch import Dispatch
from orchestrator.planning.storage.plots import plot_cycles, plot_dispatch, plot_export
from orchestrator.results.pages import Table

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True)
class Sizes:
    """Usable kWh of the tank (thermal) and the battery (electric), and their depths of discharge."""

    tank: float
    battery: float
    tank_depth: float
    battery_depth: float


@dataclass
class StorageReport:
    """Collects what ``plan storage`` finds. Plots are drawn only if ``draw`` is set."""

    draw: bool
    figures: dict[str, Any] = field(default_factory=dict)
    tables: dict[str, Table] = field(default_factory=dict)
    plots: dict[str, "Figure"] = field(default_factory=dict)
    frames: dict[str, pd.DataFrame] = field(default_factory=dict)

    def add_season(self, season: str, cycles: Cycles, coverage: float, sizes: Sizes) -> None:
        needed, share = cycles.size_for(coverage), f"{100 * coverage:g} %"
        options = {
            "tank_for_coverage": (f"Tank for {share}", needed, 0.0),
            "battery_for_coverage": (f"Battery for {share}", 0.0, needed / cycles.efficiency),
            "tank": ("The given tank", sizes.tank, 0.0),
            "battery": ("The given battery", 0.0, sizes.battery),
            "both": ("Both", sizes.tank, sizes.battery),
        }
        found = {
            key: {
                "tank_kwh": tank,
                "tank_gross_kwh": gross_size(tank, sizes.tank_depth),
                "battery_kwh": battery,
                "battery_gross_kwh": gross_size(battery, sizes.battery_depth),
                "coverage": cycles.coverage(tank=tank, battery=battery),
            }
            for key, (_, tank, battery) in options.items()
        }
        self.figures[season] = {"cycles": len(cycles.table), "size_kwh": needed, **found}
        self.tables[f"{season.capitalize()}: {len(cycles.table)} cycles"] = Table(
            ("Storage", "Tank [kWh]", "Gross", "Battery [kWh]", "Gross", "Cycles covered [%]"),
            [
                (options[key][0], *(kwh or None for kwh in [*row.values()][:4]), 100 * row["coverage"])
                for key, row in found.items()
            ],
        )
        self.frames[f"{season}_cycles"] = cycles.table.rename_axis("cycle")
        if self.draw:
            marked = (options[key] for key in ("tank_for_coverage", "tank", "both"))
            lines = {name: tank + battery * cycles.efficiency for name, tank, battery in marked}
            self.plots[f"{season}_cycles"] = plot = plot_cycles(cycles, lines)
            plot.suptitle(season.capitalize())

    def add_export(self, limit: float, table: pd.DataFrame) -> None:
        rows = list(table.itertuples(name=None))
        keys = ("battery_kwh", "hours", "curtailed_kwh")
        self.figures["over_export_limit"] = [dict(zip(keys, row, strict=True)) for row in rows]
        headers = ("Battery [kWh]", "Hours", "Curtailed [kWh]")
        self.tables[f"Surplus over the export limit of {limit:,g} kW"] = Table(headers, rows)
        self.frames["export"] = table
        if self.draw:
            self.plots["export"] = plot_export(table)

    def add_dispatch(self, dispatch: Dispatch, currency: str) -> None:
        energy = dispatch.schedule.sum() * step_hours(dispatch.schedule.index)
        rows = {
            "cost": (f"Cost [{currency}]", dispatch.cost),
            "cost_without_storage": (f"Cost without storage [{currency}]", dispatch.cost_without_storage),
            "saving": (f"Saving [{currency}]", dispatch.saving),
            "bought_kwh": ("Electricity bought [kWh]", energy["bought"]),
            "battery_discharge_kwh": ("From the battery [kWh]", energy["battery_discharge"]),
            "tank_discharge_kwh": ("From the tank [kWh]", energy["tank_discharge"]),
            "unmet_kwh": ("Cooling unmet [kWh]", energy["unmet"]),
        }
        self.figures["dispatch"] = {key: value for key, (_, value) in rows.items()} | {"currency": currency}
        self.tables["Optimal dispatch for cooling"] = Table(("Figure", "Value"), list(rows.values()))
        self.frames["schedule"] = dispatch.schedule
        if self.draw:
            self.plots["dispatch"] = plot_dispatch(dispatch)
