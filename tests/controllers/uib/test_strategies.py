"""The UIB strategies in closed loop: a season on real weather and prices, the rest on generated ones."""

import numpy as np
import pandas as pd
import pytest

from controllers.uib import PredictionModel, Replay
from orchestrator import InputError, Simulation, load_data, load_scenario, simulate
from orchestrator.errors import RunWarning
from orchestrator.planning.storage import optimal_dispatch

NAMES = ("no-storage", "rule-based", "mpc")
WEEK = {"run.start": "2023-07-10", "run.duration": "7d"}


def optimum(overrides, case=None):
    with Simulation("uib", case=case, overrides=overrides) as simulation:
        plant = PredictionModel.read(simulation.obs.__getitem__)
    season = plant.season(load_data(load_scenario("uib", case=case, overrides=overrides)))
    return optimal_dispatch(season, chiller=plant.chiller, battery=plant.battery, tank=plant.tank)


def share_of_saving(none, run, plan):
    """Against the larger of the optimum's savings: over its own model without storage, or over the plant."""
    return (none["cost"] - run["cost"]) / max(plan.saving, none["cooling_cost"] - plan.cost)


def prices(values):
    index = pd.date_range("2023-07-09", periods=24 * 20, freq="h", tz="Europe/Madrid")
    return {"prices.frame": pd.DataFrame({"price": np.resize(values, len(index)).astype(float)}, index)}


def test_the_real_season_meets_its_targets(real_data):
    real = {
        "weather.file": real_data / "weather/ESP_CT_Reus.AP.081750_TMYx.epw",
        "prices.file": real_data / "prices/ES_2023_hourly.csv",
    }
    runs = [simulate("uib", name, overrides=real) for name in NAMES]
    none, rules, mpc = (run.kpis["cost"] for run in runs)
    assert none > rules >= mpc
    assert share_of_saving(runs[0].kpis, runs[2].kpis, optimum(real)) >= 0.95
    for name, run in zip(NAMES, runs, strict=True):
        assert run.timestamps[-1] >= pd.Timestamp("2023-10-31 23:00", tz="Europe/Madrid")
        assert run.kpis["cooling_unmet"] < 1e-3 * run.kpis["cooling_delivered"]
        assert run.kpis["energy_balance_error"] < 1e-4
        assert run.warnings == []
        halved = simulate("uib", name, overrides=real | {"run.step": "450s"}).kpis
        for kpi in (kpi for kpi, unit in run.kpi_units.items() if unit == "MWh"):
            assert halved[kpi] == pytest.approx(run.kpis[kpi], rel=0.005, abs=1e-9), (name, kpi)


def test_foresight_pays_when_stored_energy_is_scarce():
    none, rules, mpc = (simulate("uib", name, case="small-battery", overrides=WEEK).kpis for name in NAMES)
    assert none["cost"] > rules["cost"] > mpc["cost"]
    assert share_of_saving(none, mpc, optimum(WEEK, "small-battery")) >= 0.95


@pytest.mark.parametrize("name", NAMES[1:])
def test_the_stores_charge_from_the_grid_only_when_asked_to(name):
    dark = WEEK | prices([20] * 6 + [200] * 18) | {"plant.pv.PPeak": 0, "run.duration": "2d"}
    plain = simulate("uib", name, overrides=dark).kpis
    trading = simulate("uib", name, overrides=dark | {"controller.grid_charging": True}).kpis
    assert plain["battery_discharge"] == plain["store_discharge"] == 0
    assert trading["cost"] < plain["cost"] - 100


@pytest.mark.parametrize("grid_charging", [False, True])
@pytest.mark.parametrize("pattern", [[0], [-30], [-50, 0, 120, 80, -5]], ids=str)
def test_zero_and_negative_prices_never_make_storage_a_loss(pattern, grid_charging):
    days = WEEK | prices(pattern) | {"run.duration": "2d"}
    none = simulate("uib", "no-storage", overrides=days).kpis["cost"]
    for name in NAMES[1:]:
        run = simulate("uib", name, overrides=days | {"controller.grid_charging": grid_charging})
        assert run.kpis["cost"] <= none + 1e-5 * abs(none)
        assert run.fallbacks == 0


def test_the_cold_store_helps_a_chiller_that_is_too_small():
    small = WEEK | {"plant.chiller.capacity": 1.9e6, "run.duration": "3d"}
    runs = [simulate("uib", name, overrides=small) for name in NAMES]
    none, rules, mpc = (run.kpis["cooling_unmet"] for run in runs)
    assert none > max(rules, mpc)
    assert runs[-1].fallbacks == 0


def test_the_rules_take_over_when_the_mpc_runs_out_of_time():
    day = WEEK | {"run.duration": "1d", "run.step": "1h"}
    with pytest.warns(RunWarning, match="fallback"):
        late = simulate("uib", "mpc", overrides=day | {"controller.time_limit": 1e-9})
    assert late.fallbacks == 24
    assert late.kpis == simulate("uib", "rule-based", overrides=day).kpis


def test_the_mpc_repeats_itself_bit_for_bit_under_forecast_errors():
    noisy = WEEK | {"run.duration": "2d", "demand.forecast_error": 0.3, "solar.forecast_error": 0.3}
    first, second = (simulate("uib", "mpc", case="small-battery", overrides=noisy) for _ in range(2))
    pd.testing.assert_frame_equal(first.signals, second.signals, check_exact=True)


def test_the_replayed_optimum_saves_about_what_it_planned():
    plan = optimum(WEEK, "small-battery")
    none, replayed = (
        simulate("uib", how, case="small-battery", overrides=WEEK).kpis
        for how in ("no-storage", Replay(plan.schedule))
    )
    assert none["cooling_cost"] == pytest.approx(plan.cost_without_storage, rel=0.1)
    assert none["cost"] - replayed["cost"] == pytest.approx(plan.saving, rel=0.1)


def test_an_option_that_only_looks_false_is_refused():
    with pytest.raises(InputError, match="true or false"):
        simulate("uib", "mpc", overrides=WEEK | {"controller.grid_charging": "no"})
