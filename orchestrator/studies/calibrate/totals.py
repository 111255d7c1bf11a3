"""The values that KPIs should have."""

from collections.abc import Mapping

import pandas as pd

from orchestrator.engine.settings import scalars
from orchestrator.errors import InputError
from orchestrator.fmi.model import Variable


def in_kpi_units(totals: Mapping[str, float | str], units: Mapping[str, str | None]) -> dict[str, float]:
    """A number is in its KPI's unit, and text such as ``"3 MWh"`` is converted."""
    variables = {name: Variable(name, "output", unit=units[name]) for name in totals}
    try:
        return {name: float(value) for name, value in scalars("", "KPI", totals, variables).items()}
    except InputError as error:
        raise InputError(str(error).replace("Plant '': ", "The value for a KPI cannot be used: ")) from None


def totals_table(
    wanted: Mapping[str, float], kpis: Mapping[str, float], units: Mapping[str, str | None]
) -> pd.DataFrame:
    rows = [
        (value, kpis[name], 100 * (kpis[name] - value) / (abs(value) or float("nan")), units[name])
        for name, value in wanted.items()
    ]
    return pd.DataFrame(
        rows, pd.Index(list(wanted), name="kpi"), ["measured", "simulated", "percent", "unit"]
    )
