"""LocalEnergy.Batteries against closed forms and the limits in the Xanthi study."""

import math
import runpy
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from orchestrator import Scenario, simulate
from tests.modelica.models import trajectory

CYCLE = "LocalEnergy.Batteries.Examples.DeepCycle"


def test_a_lead_acid_cell_relaxes_along_its_rc_branch():
    plant = {"model": "LocalEnergy.Batteries.LeadAcidCell", "inputs": {"I": 100}}
    voltage = simulate(Scenario(run={"duration": 300, "step": 300}, plants={"cell": plant})).signals["cell.V"]
    charge = 0.95 - 100 * 300 / (3780 * 3600)
    branch = 0.04e-3 + 0.0017 * math.exp(-5.108 * charge)
    drop = 100 * (0.11e-3 + branch * (1 - math.exp(-300 / (branch * 1e7))))
    assert voltage[300] == approx(0.125 * charge + 1.955 - drop, abs=2e-5)


@pytest.mark.parametrize(
    ("pack", "cells", "volts", "floor"),
    [("leadAcid", 24, (1.9, 2.1), 0.75), ("lithiumIon", 13, (3.5, 4.2), 0.2)],
)
def test_a_pack_keeps_its_limits_and_its_energy(pack, cells, volts, floor):
    names = [f"{pack}.{name}" for name in ("SoC", "V", "P", "U", "ELoss")]
    run = trajectory(CYCLE, "1d", step="20s", log=names)
    charge, voltage, power, held, lost = (run[name] for name in names)
    assert floor - 1e-4 < charge.min() < floor + 0.01
    assert 0.99 < charge.max() < 1 + 1e-4
    assert voltage.between(cells * volts[0] - 1e-3, cells * volts[1] + 1e-3).all()
    given, moved = np.trapezoid(power, run.index), np.trapezoid(power.abs(), run.index)
    assert held.iloc[0] - held.iloc[-1] == approx(given + lost.iloc[-1], abs=1e-3 * moved)


def test_rearranging_the_cells_changes_the_voltage_and_not_the_charge():
    usual = trajectory(CYCLE, "6h", step="1h")
    other = trajectory(CYCLE, "6h", {"leadAcid.nSeries": 72, "leadAcid.nParallel": 1}, step="1h")
    assert list(other["VLeadAcid"]) == approx(list(3 * usual["VLeadAcid"]))
    assert list(other["SoCLeadAcid"]) == approx(list(usual["SoCLeadAcid"]))


def test_a_cold_lithium_pack_has_the_capacities_of_table_7():
    cold = {"TRoom": 273.15, "UA": 100, "SoC_start": 0.5}
    changes = {f"lithiumIon.cell.{name}": value for name, value in cold.items()}
    changes |= {"lithiumIon.depthMax": 1, "lithiumIon.VMin": 2.5}
    charge = trajectory(CYCLE, "1d", changes, step="10min")["SoCLithiumIon"]
    assert (charge.min(), charge.max()) == approx((0.2, 0.8), abs=1e-3)


@pytest.mark.parametrize(
    ("celsius", "file", "start"),
    [
        ("0", "02_24_2016_SP20-2_0C_DST_80SOC.csv", 0.8156),
        ("25", "11_05_2015_SP20-2_DST_80SOC.csv", 0.815),
        ("45", "12_11_2015_SP20-2_45C_DST_80SOC.csv", 0.832),
    ],
)
def test_the_lithium_cell_is_within_20_millivolts_where_it_was_not_fitted(real_data, celsius, file, start):
    script = runpy.run_path(str(Path(__file__).parents[2] / "scripts" / "xanthi_cell.py"))
    test, _ = script["read_test"](real_data / "equipment" / file, celsius)
    simulated = simulate(script["bench"](test, float(celsius), start)).signals["cell.V"]
    error = (simulated - test["voltage [V]"]).to_numpy()
    held_out = error[int(len(error) * (1 - script["HOLDOUT"])) :]
    assert len(held_out) > 1500
    assert np.sqrt(np.mean(held_out**2)) < 0.02
