import numpy as np
import pandas as pd
import pytest

from orchestrator import InputError
from orchestrator.planning.storage import BATTERY, TANK, Chiller, Store, optimal_dispatch

NONE = Store(0, 0)


def solve(demand, surplus, price, *, battery=NONE, tank=NONE, **options):
    """A chiller that makes 2 kWh of cooling from each kWh, without pumps."""
    data = pd.DataFrame({"demand": demand, "surplus": surplus, "price": price}, dtype=float)
    return optimal_dispatch(
        data, chiller=Chiller(1000, 2), battery=battery, tank=tank, pump_share=0, **options
    )


def days(count, seed, lowest_price=0.02):
    random, hour = np.random.default_rng(seed), np.arange(24 * count)
    sun = np.maximum(np.sin((hour - 6) * np.pi / 12), 0) * random.uniform(0.2, 1, count).repeat(24)
    demand = random.uniform(0, 3000, len(hour))
    return pd.DataFrame(
        {
            "demand": demand,
            "pumping": 0.02 * demand,
            "surplus": 5000 * sun - 1000,
            "price": random.uniform(lowest_price, 0.2, len(hour)),
            "temperature": 22 + 10 * sun,
        }
    )


def test_the_battery_loses_on_charging_only_and_serves_the_dearest_hour():
    plan = solve([0, 200, 200], [100, 0, 0], [1, 1, 3], battery=BATTERY)
    assert plan.schedule["battery_discharge"].tolist() == pytest.approx([0, 0, 85])
    assert (plan.cost_without_storage, plan.cost) == pytest.approx((400, 400 - 3 * 85))


def test_the_tank_loses_both_ways():
    plan = solve([0, 500], [100, 0], [1, 1], tank=TANK)
    assert plan.schedule["tank_discharge"].tolist() == pytest.approx([0, 200 * 0.85**2])


def test_the_printed_objective_prices_what_pv_supplies_and_the_default_does_not():
    assert solve([200], [500], [1]).cost == 0
    assert solve([200], [500], [1], objective="printed").cost == pytest.approx(100)
    printed = solve([0, 72.25], [500, 0], [1, 2], tank=TANK, objective="printed")
    assert printed.cost == pytest.approx(50)


def test_the_grid_charges_the_stores_only_when_allowed():
    assert solve([0, 170], [0, 0], [1, 3], battery=BATTERY).cost == pytest.approx(255)
    assert solve([0, 170], [0, 0], [1, 3], battery=BATTERY, grid_charging=True).cost == pytest.approx(100)


def test_a_negative_price_pays_for_one_filling_and_for_no_more():
    plan = solve([0, 0, 0], [0, 0, 0], [-1, -1, -1], battery=Store(85, 1000, 0.85), grid_charging=True)
    assert plan.cost == pytest.approx(-100)


def test_the_tank_is_kept_for_demand_beyond_the_chiller_whatever_the_price():
    plan = solve([0, 100, 1300], [900, 0, 0], [1, 9, 0], tank=Store(200, 500))
    assert plan.schedule["unmet"].tolist() == pytest.approx([0, 0, 100])


def test_half_hour_rows_give_the_cost_of_the_same_hours():
    hourly = days(2, 0).set_axis(pd.date_range("2023-07-01", periods=48, freq="h"))
    halves = hourly.iloc[np.arange(96) // 2].set_axis(pd.date_range("2023-07-01", periods=96, freq="30min"))
    assert optimal_dispatch(halves).cost == pytest.approx(optimal_dispatch(hourly).cost, rel=1e-3)


@pytest.mark.parametrize("nonlinear", [False, True])
@pytest.mark.parametrize("objective", ["imports", "printed"])
def test_schedules_obey_the_papers_equations(objective, nonlinear):
    data = days(4, 1, lowest_price=-0.03)
    plan = optimal_dispatch(data, objective=objective, nonlinear=nonlinear)
    s = plan.schedule
    battery = (0.85 * s["battery_charge"] - s["battery_discharge"]).cumsum()
    tank = (0.85 * s["tank_charge"] - s["tank_discharge"] / 0.85).cumsum()
    np.testing.assert_allclose(s["battery_level"], battery, atol=1e-2)
    np.testing.assert_allclose(s["tank_level"], tank, atol=1e-2)
    assert (
        s.max()[["battery_charge", "tank_charge", "tank_discharge"]] <= [1000.001, 500.001, 500.001]
    ).all()
    assert (s.max()[["battery_level", "tank_level"]] <= [4000.001, 750.001]).all()
    assert (s["tank_discharge"] <= data["demand"] + 1e-3).all()
    assert (s["battery_charge"] + s["tank_charge"] / 8 <= data["surplus"].clip(lower=0) + 1e-3).all()
    assert 0 < plan.saving < plan.cost_without_storage


def test_ipopt_and_highs_agree_when_the_part_load_curve_is_straight():
    data, chiller = days(3, 2), Chiller(part_load_curve=(0, 1, 0))
    linear, nonlinear = (optimal_dispatch(data, chiller=chiller, nonlinear=flag) for flag in (False, True))
    assert nonlinear.cost == pytest.approx(linear.cost, rel=1e-4)


def test_the_nonlinear_cost_is_that_of_the_curves_at_the_scheduled_load():
    data, chiller = days(3, 3), Chiller()
    plan = optimal_dispatch(data, nonlinear=True)
    s = plan.schedule
    load = data["demand"] + s["tank_charge"] - s["tank_discharge"]
    power = load * chiller.input_ratio(load, *chiller.full_load(data["temperature"]))
    need = (
        power + data["pumping"] + s["battery_charge"] - s["battery_discharge"] - data["surplus"].clip(lower=0)
    )
    assert plan.cost == pytest.approx(data["price"] @ need.clip(lower=0), rel=1e-6)
    assert plan.cost == pytest.approx(optimal_dispatch(data).cost, rel=0.01)


def test_the_curves_are_the_mean_of_coppers_two_chillers(real_data):
    curves = pd.read_csv(real_data / "equipment/copper_air_screw_variable.csv")
    means = curves[curves["id"].isin([179, 182])].groupby("curve").mean(numeric_only=True)
    terms, chiller = means.filter(like="coeff"), Chiller()
    assert chiller.eer == pytest.approx(means["cop"].mean())
    assert chiller.capacity_curve == pytest.approx(terms.loc["cap-f-t"].tolist(), rel=5e-4)
    assert chiller.input_curve == pytest.approx(terms.loc["eir-f-t"].tolist(), rel=5e-4)
    assert chiller.part_load_curve == pytest.approx(terms.loc["eir-f-plr"].tolist()[:3], rel=5e-4)


@pytest.mark.parametrize(
    ("attempt", "message"),
    [
        (lambda: optimal_dispatch(days(1, 0).drop(columns="price")), "price"),
        (lambda: optimal_dispatch(days(1, 0).assign(temperature=300)), "°C"),
        (lambda: optimal_dispatch(days(1, 0), objective="import"), "imports"),
        (lambda: solve([1], [1], [1], nonlinear=True), "temperature"),
        (lambda: Store(100, 10, 85), "efficiency"),
    ],
)
def test_unusable_input_is_refused(attempt, message):
    with pytest.raises(InputError, match=message):
        attempt()
