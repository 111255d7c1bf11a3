import re
from pathlib import Path

import pytest


def test_the_manuals_mpc_keeps_the_room_warm_for_less_than_its_thermostat(tmp_path, monkeypatch, command):
    page = (Path(__file__).parents[2] / "docs/controllers.md").read_text("utf-8")
    monkeypatch.chdir(tmp_path)
    assert command("new", "house")[0] == 0
    names = {"__name__": "manual"}
    exec("\n".join(re.findall(r"```python\n(.*?)```", page, re.DOTALL)), names)
    thermostat, predictive = names["thermostat"], names["predictive"]
    assert predictive.kpis["cost"] < 0.95 * thermostat.kpis["cost"]
    assert predictive.kpis["too_cold"] == pytest.approx(0, abs=0.5)
    assert predictive.warnings == []
