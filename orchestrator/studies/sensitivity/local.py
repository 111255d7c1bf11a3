"""One parameter at a time, down and up, with the others as the scenario has them."""

from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd

from orchestrator.errors import InputError
from orchestrator.studies.batch.messages import Setting
from orchestrator.studies.batch.study import Point
from orchestrator.studies.sweep import Sweep


def around(key: str, setting: Setting, change: float, warnings: list[str]) -> tuple[float, float]:
    """The values a share below and above the present one."""
    if not setting.value:
        stands = "is 0" if setting.value == 0 else "has no single number for a value"
        raise InputError(f"'{key}' {stands}, so it cannot change by a share. Give its low and high value.")
    step = abs(setting.value) * change
    if setting.whole:
        return int(setting.value) - max(round(step), 1), int(setting.value) + max(round(step), 1)
    if setting.unit == "K" and setting.value > 200:
        warnings.append(f"'{key}' is a temperature in K, so it moved by {step:.3g} K. Give its ends instead.")
    return float(f"{setting.value - step:.12g}"), float(f"{setting.value + step:.12g}")


def points(ends: Mapping[str, Sequence[Any]]) -> list[Point]:
    """The scenario as it is, and then each parameter's two ends."""
    return [{}, *({key: value} for key, pair in ends.items() for value in pair)]


def effects(
    sweep: Sweep, kpi: str, ends: Mapping[str, Sequence[Any]], settings: Mapping[str, Setting]
) -> pd.DataFrame:
    values = sweep.kpis[kpi].to_numpy()
    base, at_low, at_high = values[0], values[1::2], values[2::2]
    table = pd.DataFrame(
        {
            "parameter": list(ends),
            "value": [settings[key].value for key in ends],
            "low": [low for low, _ in ends.values()],
            "high": [high for _, high in ends.values()],
            "kpi_base": base,
            "kpi_low": at_low,
            "kpi_high": at_high,
            "percent_low": 100 * (at_low - base) / (abs(base) or float("nan")),
            "percent_high": 100 * (at_high - base) / (abs(base) or float("nan")),
        }
    )
    spanned = table[["kpi_base", "kpi_low", "kpi_high"]]
    table["swing"] = spanned.max(axis=1) - spanned.min(axis=1)
    return table.sort_values("swing", ascending=False, kind="stable")
