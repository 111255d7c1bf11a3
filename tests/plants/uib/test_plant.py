"""The Modelica plant, held at fixed conditions or driven at random."""

import numpy as np
import pandas as pd
import pytest

from controllers.uib import PredictionModel
from orchestrator import Simulation, simulate
from orchestrator.errors import RunWarning
from orchestrator.planning.storage import BATTERY, TANK, Chiller

KWH = 3.6e6
COMMANDS = ("PBatteryCharge", "PBatteryDischarge", "QStoreCharge", "QStoreDischarge")


def steady(commands=(), *, demand=1e6, pv=0.0, campus=1e6, air=30.0, price=100.0, hours=12, parameters=()):
    """The scenario with each of its data signals held constant."""
    index = pd.date_range("2023-04-30", periods=24 * 40, freq="h", tz="Europe/Madrid")
    tables = {
        "demand": {"cooling": demand},
        "campus": {"load": campus},
        "solar": {"pv": pv},
        "weather": {"temp_air": air},
        "prices": {"price": price},
    }
    overrides = {f"{name}.frame": pd.DataFrame(columns, index) for name, columns in tables.items()}
    overrides |= {"weather.columns": {"temp_air": {"unit": "degC"}}, "run.duration": f"{hours}h"}
    overrides |= {f"plant.{name}": value for name, value in dict(parameters).items()}
    inputs = {f"plant.{name}": value for name, value in dict(commands).items()}
    result = simulate("uib", controller=lambda obs: inputs, overrides=overrides)
    assert result.kpis["energy_balance_error"] < 1e-7
    return result.signals.rename(columns=lambda name: name.removeprefix("plant.")), result.kpis


def test_the_planners_defaults_are_the_plants_parameters():
    with Simulation("uib", overrides={"run.duration": "1h"}) as simulation:
        read = simulation.obs.__getitem__
        known = PredictionModel.read(read)
        assert (read("plant.battery.capacity") / KWH, read("plant.store.capacity") / KWH) == (4445, 882)
    for ours, papers in ((known.battery, BATTERY), (known.tank, TANK), (known.chiller, Chiller())):
        for name, value in vars(papers).items():
            assert getattr(ours, name) == pytest.approx(value), name


@pytest.mark.parametrize(("demand", "air"), [(2e5, 20), (1.5e6, 28), (3.5e6, 35)])
def test_the_steady_plant_draws_what_the_planner_predicts(demand, air):
    end = steady(demand=demand, air=air)[0].iloc[-1]
    with Simulation("uib", overrides={"run.duration": "1h"}) as simulation:
        known = PredictionModel.read(simulation.obs.__getitem__)
    data = {
        "demand.cooling": demand,
        "weather.temp_air": air,
        "campus.load": 0,
        "solar.pv": 0,
        "prices.price": 0,
    }
    plan = known.columns(data)
    chiller = plan["demand"] * known.chiller.input_ratio(plan["demand"], *known.chiller.full_load(air))
    assert end["QChiller"] / 1e3 == pytest.approx(plan["demand"], rel=0.005)
    assert end["PCooling"] / 1e3 == pytest.approx(chiller + plan["pumping"], rel=0.005)
    assert end["QUnmet"] == 0


def test_the_battery_takes_4000_kwh_over_085_and_gives_back_4000():
    signals, kpis = steady({"PBatteryCharge": 1e12}, pv=0.5)
    assert signals.loc[3600, ["PBattery", "socBattery"]].tolist() == pytest.approx([1e6, 850 / 4000])
    assert signals["socBattery"].iloc[-1] == pytest.approx(1)
    _, idle = steady(pv=0.5)
    assert idle["grid_export"] - kpis["grid_export"] == pytest.approx(4 / 0.85, rel=1e-5)
    _, emptied = steady({"PBatteryDischarge": 1e12}, parameters={"battery.soc_start": 1})
    assert emptied["battery_discharge"] == pytest.approx(4, rel=1e-5)


def test_the_cold_store_loses_on_the_way_in_and_on_the_way_out():
    signals, _ = steady({"QStoreCharge": 1e12})
    assert signals.loc[3600, ["QStore", "socStore"]].tolist() == pytest.approx([5e5, 425 / 750])
    _, emptied = steady({"QStoreDischarge": 1e12}, parameters={"store.soc_start": 1})
    assert emptied["store_discharge"] == pytest.approx(0.75 * 0.85, rel=1e-5)


def test_what_exceeds_the_export_limit_is_curtailed_and_imports_are_priced():
    end = steady(pv=0.9)[0].iloc[-1]
    assert end["PExport"] == 3e6
    assert end["PCurtailed"] == pytest.approx(0.9 * 7.1e6 - 1e6 - end["PCooling"] - 3e6)
    _, kpis = steady(price=-40)
    assert kpis["cost"] == pytest.approx(-40 * kpis["grid_import"], abs=0.005)  # to the cent
    assert kpis["cooling_cost"] == pytest.approx(-40 * (kpis["grid_import"] - 12), abs=0.005)


def test_the_battery_cannot_push_past_the_export_limit():
    parameters = {"battery.soc_start": 1, "grid.exportLimit": 1e5}
    signals, kpis = steady({"PBatteryDischarge": 1e12}, demand=0, campus=2e5, hours=2, parameters=parameters)
    assert signals["PExport"].iloc[-1] == pytest.approx(1e5)
    assert kpis["pv_curtailed"] == pytest.approx(0, abs=1e-12)


def test_the_interlocks_keep_the_grid_out_of_the_stores_and_the_stores_out_of_the_campus():
    everything = dict.fromkeys(COMMANDS, 1e9) | {"surplusOnly": 1, "coolingOnly": 1}
    signals, kpis = steady(everything, pv=0.2, hours=4)
    assert kpis["grid_import"] == pytest.approx(0, abs=1e-9)
    assert signals["socStore"].iloc[-1] > 0.5
    _, kpis = steady(everything, hours=4, parameters={"battery.soc_start": 1})
    assert kpis["grid_import"] == pytest.approx(4)


def test_demand_beyond_the_chiller_shows_as_warm_water_and_unmet_cooling():
    end = steady(demand=4.8e6, air=25)[0].iloc[-1]
    assert end["QChiller"] == pytest.approx(4e6)
    assert end["QDelivered"] + end["QUnmet"] == pytest.approx(4.8e6)
    assert 3.85e6 < end["QDelivered"] < 4e6  # the pumps and the ground take the rest
    # The coils give 5 MW from water at 7 °C, and nothing from water at 24 °C.
    assert end["TSupply"] - 273.15 == pytest.approx(24 - 17 * end["QDelivered"] / 5e6)


def test_without_a_chiller_the_water_settles_near_room_temperature():
    signals, kpis = steady({"chillerAvailability": 0}, hours=240)
    assert signals["TSupply"].max() < 273.15 + 25
    assert kpis["cooling_delivered"] < 1.4  # what 71 m³ of water take up from 7 to 24 °C


@pytest.mark.parametrize(
    "overrides",
    [
        {},
        {"run.step": "1h", "plant.chiller.capacity": 8e5, "plant.grid.exportLimit": 0},
        {"run.step": "5min", "plant.battery.capacity": 1e8, "plant.store.capacity": 0, "plant.pv.PPeak": 3e7},
    ],
)
def test_no_commands_overfill_a_store_or_create_energy(overrides):
    random = np.random.default_rng(0)

    def reckless(obs):
        powers = {name: random.choice([-1e9, 0, 0, 3e5, 1e30]) for name in COMMANDS}
        switches = {
            name: random.choice([-5, 0, 1, 1, 7])
            for name in ("surplusOnly", "coolingOnly", "chillerAvailability")
        }
        inputs = powers | switches | {"TSupplySet": random.uniform(200, 400)}
        return {f"plant.{name}": float(value) for name, value in inputs.items()}

    log = ["plant.battery.E", "plant.store.E"]
    week = {"run.start": "2023-07-10", "run.duration": "5d", "run.log": log}
    with pytest.warns(RunWarning, match="clipped"):
        result = simulate("uib", controller=reckless, overrides=week | overrides)
    signals, kpis = result.signals, result.kpis
    battery = overrides.get("plant.battery.capacity", 4445 * KWH) * 4000 / 4445
    store = overrides.get("plant.store.capacity", 882 * KWH) * 750 / 882
    for name, usable in zip(log, (battery, store), strict=True):
        assert signals[name].between(-1e-6 * usable, usable * (1 + 1e-6)).all()
    assert signals["plant.PExport"].max() <= overrides.get("plant.grid.exportLimit", 3e6)
    assert (signals["plant.PCurtailed"] <= signals["plant.PPV"] + 1e-6).all()
    assert signals["plant.TSupply"].between(277.5, 298.15).all()
    assert kpis["energy_balance_error"] < 1e-7
    demand = signals["demand.cooling"].iloc[:-1].mean() * 120 / 1e6
    assert kpis["cooling_delivered"] + kpis["cooling_unmet"] == pytest.approx(demand)


def test_the_energy_balance_exposes_a_component_that_loses_track_of_heat():
    leaky = {"run.start": "2023-07-10", "run.duration": "2d", "plant.buildings.medium.cp": 4000}
    assert simulate("uib", overrides=leaky).kpis["energy_balance_error"] > 1e-3
