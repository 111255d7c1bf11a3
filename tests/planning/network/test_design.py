import numpy as np
import pandas as pd
import pytest

from orchestrator.errors import InputError
from orchestrator.planning.network import design_network, load_parameters
from tests.planning import measured_campus

BARE = {"pipes": {"cost": 0, "transmittance": 0, "pumping": 0}, "pv.max_area": 0, "ice_store.max_capacity": 0}
ANNUITY = 0.05 / (1 - 1.05**-20)
PRICE = 0.03171 + 0.10808


def design(heating, cooling, changes=None, air=10.0, sun=0.0, **options):
    heating, cooling = np.broadcast_arrays(
        heating, cooling, np.ones(max(np.size(heating), np.size(cooling), 24))
    )[:2]
    weather = pd.DataFrame({"temp_air": air, "ghi": sun}, range(len(heating)))
    return design_network(
        pd.Series(heating), pd.Series(cooling), weather, parameters=BARE | (changes or {}), **options
    )


def test_steady_heating_costs_what_a_hand_calculation_gives():
    plan = design(100, 0)
    cop, hub_cop, alone_cop = 0.52 * 335.15 / 50, 0.4 * 293.15 / 25, 0.52 * 335.15 / 62
    drawn = 100 * (1 - 1 / cop)
    for system, size, power in (
        (plan.network, 100 + drawn, 100 / cop + drawn / hub_cop),
        (plan.reference, 100, 100 / alone_cop),
    ):
        cost = size * 350 * (ANNUITY + 0.025) + power * (8760 * PRICE + 59.66)
        assert system.kpis["supply_cost"] == pytest.approx(cost / 876)
        assert system.kpis["system_cop"] == pytest.approx(100 / power)
        assert system.kpis["exergy_efficiency"] == pytest.approx(100 * (1 - 298.15 / 333.15) / power)
        assert system.kpis["co2"] == pytest.approx(516 * power / 100)
    assert "scaled to 365 days" in plan.notes[0]


def test_steady_cooling_is_direct_on_the_network_and_by_chiller_without_it():
    plan = design(0, 100, air=30)
    assert plan.network.capacities["direct_cooler"] == pytest.approx(100)
    assert plan.network.kpis["system_cop"] == pytest.approx(0.4 * 285.15 / 33)
    assert plan.reference.kpis["system_cop"] == pytest.approx(0.52 * 287.15 / 26)
    assert plan.reference.kpis["exergy_efficiency"] == pytest.approx(9 / 289.15 * 0.52 * 287.15 / 26)


def test_demands_that_balance_need_no_hub():
    network = design(100, 100 * (1 - 50 / (0.52 * 335.15))).network
    assert network.capacities["hub_heat_pump"] == pytest.approx(0, abs=1e-6)
    assert network.overlap.mean_bes_doc == pytest.approx(1)


@pytest.mark.parametrize(("cold", "warm", "direct"), [(15, 18, 75), (20, 25, 0)])
def test_a_chiller_takes_what_warm_pipes_cannot_cool_directly(cold, warm, direct):
    network = design(0, 100, {"temperatures": {"cold_pipe": cold, "warm_pipe": warm}}).network
    assert network.capacities["direct_cooler"] == pytest.approx(direct)
    assert network.capacities["chiller"] == pytest.approx(100 - direct)
    assert network.operation["hub_cooling_kw"].mean() == pytest.approx(100 + (100 - direct) / 6)


def test_ice_made_in_winter_cools_in_summer_on_two_design_days():
    winter = np.arange(8760) < 180 * 24
    changes = {
        "ice_store": {"investment": 0.001, "max_capacity": 1e6, "loss": 0},
        "hub_heat_pump.max_capacity": 0,
    }
    changes |= {"boiler.max_capacity": 0, "heat_store.max_capacity": 0}
    frozen = 100 * (1 - 50 / (0.52 * 335.15)) * (1 - 22 / (0.5 * 293.15)) / 0.95 * 180 * 24
    cooling = frozen / 0.95 / (185 * 24)
    network = design(100 * winter, cooling * ~winter, changes, design_days=2).network
    assert network.capacities["ice_store"] == pytest.approx(frozen, rel=1e-5)
    assert network.operation["ice_store_kwh"].idxmax() == 180 * 24 - 1


def test_a_cheap_battery_moves_the_days_pv_into_the_night():
    changes = {"pv.max_area": 1e4, "battery.investment": 1, "electricity.feed_in": 0}
    network = design(0, 60, changes, air=0, sun=800.0 * (np.arange(24) < 12)).network
    assert network.energies["grid_import"] == pytest.approx(0, abs=1e-6)
    assert network.capacities["battery"] == pytest.approx(10 * 12 / 0.96 / 0.6)


def test_a_heat_store_shifts_the_heat_pump_to_cheap_hours():
    prices = pd.Series(np.where(np.arange(24) < 12, 0.0, 1000.0))
    reference = design(10, 0, {"heat_store.loss": 0}, prices=prices).reference
    assert reference.capacities["heat_store"] == pytest.approx(120)
    assert reference.operation["air_heat_pump_kw"][12:].sum() == 0


def test_devices_too_small_for_the_demand_are_bad_input():
    with pytest.raises(InputError, match="max_capacity"):
        design(100, 0, {"heat_pump.max_capacity": 10, "boiler.max_capacity": 10})


def test_annuities_follow_vdi_2067():
    p = load_parameters()
    assert p.annual_cost(p.hub_heat_pump) == pytest.approx(350 * (0.0802 + 0.025), rel=1e-3)  # Table B.7
    assert p.annual_cost(p.battery) == pytest.approx(1000 * (0.05 / (1 - 1.05**-10) + 0.01))
    assert p.annual_cost(p.chiller) == pytest.approx(
        160 * ((1 + 1.05**-15 - 1.05**-20 * 2 / 3) * ANNUITY + 0.035)
    )
    assert load_parameters({"interest": 0}).annual_cost(p.direct_cooler) == pytest.approx(50 / 30 + 1.5)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"pv.max_aera": 1}, "Did you mean 'pv.max_area'"),
        ({"pv.investment": -1}, "pv.investment.*not -1"),
        ({"interest": 5}, "interest"),
        ({"interest": "high"}, "not 'high'"),
        ({"temperatures.heating_supply": 333.15}, "heating_supply"),
        ({"temperatures.cold_pipe": 19}, "cold_pipe must be below warm_pipe"),
    ],
)
def test_bad_parameters_are_refused_by_name(changes, message):
    with pytest.raises(InputError, match=message):
        load_parameters(changes)


@pytest.fixture(scope="module")
def campus(real_data):
    return design_network(*measured_campus.demands(real_data), **measured_campus.conditions(real_data))


def test_the_measured_campus_comes_within_a_tenth_of_table_1(campus):
    for system, (cost, exergy, cop, co2) in (
        (campus.network, (37.6, 0.335, 5.01, 64.8)),
        (campus.reference, (42.1, 0.267, 3.95, 92.4)),
    ):
        paper = {
            "supply_cost": cost,
            "exergy_efficiency": exergy,
            "system_cop": cop,
            "co2": co2,
            "co2_net": co2,
        }
        assert system.kpis == pytest.approx(paper, rel=0.1)
    assert campus.network.overlap.mean_bes_doc == pytest.approx(0.251, abs=0.05)
    assert campus.network.overlap.network_doc == pytest.approx(0.457, abs=0.05)


def test_the_campus_design_conserves_energy(campus):
    flow = campus.network.operation.rename(columns=lambda name: name.removesuffix("_kw"))
    supplied = flow.grid_import + flow.pv + flow.battery_discharge - flow.battery_charge - flow.feed_in
    np.testing.assert_allclose(supplied, flow.electricity_use, atol=1e-4)
    residual = campus.network.overlap.profiles["hub"]
    hub = flow.hub_heating + flow.ice_heat_pump - flow.hub_cooling - flow.ice_cooling
    np.testing.assert_allclose(hub, residual.heating - residual.cooling + flow.pipe_loss, atol=1e-4)
    assert flow.ice_store_kwh.between(-1e-4, campus.network.capacities["ice_store"] + 1e-4).all()
    assert campus.network.energies["heating_demand"] == pytest.approx(6359.15, abs=0.01)
