import math

import numpy as np
import pandas as pd
import pytest

from orchestrator.errors import InputError
from orchestrator.planning.campus import CLUSTERS
from orchestrator.planning.overlap import demand_overlap, overlap_coefficient, rank_buildings
from tests.planning import measured_campus


def random_district(seed):
    rng = np.random.default_rng(seed)
    shape = (rng.integers(2, 60), rng.integers(2, 7))
    scales = 10.0 ** rng.uniform(-3, 4, shape[1])
    heating, cooling = (rng.random(shape) * scales * (rng.random(shape) < rng.random()) for _ in range(2))
    heating[0, 0] += 1
    return pd.DataFrame(heating), pd.DataFrame(cooling), rng


def test_the_papers_worked_example_gives_a_half():
    assert overlap_coefficient([6], [2]) == 0.5


def test_equal_profiles_overlap_fully_and_alternating_ones_not_at_all():
    assert overlap_coefficient([0.1, 0.7, 0.3], [0.1, 0.7, 0.3]) == 1
    assert overlap_coefficient([1, 0], [0, 1]) == 0
    assert overlap_coefficient([0, 0], [0, 0]) == 0


def test_each_level_matches_a_case_worked_by_hand():
    heating = pd.DataFrame({"a": [4000, 8000], "b": [0, 0]})
    cooling = pd.DataFrame({"b": [4000, 0], "a": [800, 800]})
    overlap = demand_overlap(heating, cooling, heating_cop=4, cooling_cop=4)
    # In MW, a draws 3 and 6 and rejects 1 and 1; b rejects 5 and 0.
    assert overlap.district_doc == pytest.approx(2 * (4 + 0.8) / 17.6)
    assert overlap.buildings["bes_doc"].tolist() == pytest.approx([4 / 11, 0])
    assert overlap.mean_bes_doc == pytest.approx(4 / 16)
    assert overlap.network_doc == pytest.approx(4 / 12)
    assert overlap.heating_cooling_ratio == pytest.approx(6.4 / 17.6)
    assert overlap.balanced == pytest.approx({"buildings": 4, "network": 4})
    assert overlap.levels.loc["hub"].tolist() == pytest.approx([5, 3, 5000, 3000])


@pytest.mark.parametrize("seed", range(40))
def test_docs_are_shares_that_obey_equations_12_and_16_to_18(seed):
    heating, cooling, rng = random_district(seed)
    cop, eer = rng.uniform(1.5, 7), rng.choice([rng.uniform(1, 6), math.inf])
    overlap = demand_overlap(heating, cooling, heating_cop=cop, cooling_cop=eer)
    bes_doc = overlap.buildings["bes_doc"].to_numpy()
    assert all(
        0 <= doc <= 1 for doc in (overlap.district_doc, overlap.mean_bes_doc, overlap.network_doc, *bes_doc)
    )
    assert -1 <= overlap.heating_cooling_ratio <= 1

    drawn, rejected = heating.to_numpy() * (1 - 1 / cop), cooling.to_numpy() * (1 + 1 / eer)
    bes, net = (drawn + rejected).sum(axis=0), np.abs(drawn - rejected).sum(axis=0)
    hub = np.abs((drawn - rejected).sum(axis=1)).sum()
    assert overlap.mean_bes_doc == pytest.approx(bes_doc @ bes / bes.sum(), rel=1e-12)
    assert net == pytest.approx((1 - bes_doc) * bes, rel=1e-12)
    assert hub == pytest.approx((1 - overlap.network_doc) * net.sum(), rel=1e-12)
    assert hub == pytest.approx((1 - overlap.network_doc) * (1 - overlap.mean_bes_doc) * bes.sum(), rel=1e-12)
    assert hub == pytest.approx(overlap.profiles["hub"].to_numpy().sum(), rel=1e-12)


@pytest.mark.parametrize("seed", range(10))
def test_coarsening_keeps_the_energy_and_never_lowers_the_overlap(seed):
    heating, cooling, rng = random_district(seed)
    fine = demand_overlap(heating, cooling)
    coarse = demand_overlap(heating, cooling, resolution=f"{rng.integers(2, 80)}h")
    assert coarse.district_doc >= fine.district_doc - 1e-12
    assert coarse.buildings["heating_mwh"].tolist() == pytest.approx(fine.buildings["heating_mwh"].tolist())


def test_a_daily_resolution_balances_day_against_night():
    day = pd.Series(np.arange(96) % 24 < 12, pd.date_range("2023-01-01", periods=96, freq="h")).astype(float)
    assert demand_overlap(1 - day, day).district_doc == 0
    assert demand_overlap(1 - day, day, resolution="1d").district_doc == 1


def test_energies_follow_the_step():
    stamped = pd.Series(1000.0, pd.date_range("2023-03-26", periods=16, freq="15min", tz="Europe/Berlin"))
    bare = stamped.reset_index(drop=True)
    for overlap in (demand_overlap(stamped, stamped), demand_overlap(bare, bare, step="15min")):
        assert overlap.levels.loc["demand", "heating_mwh"] == 4


def test_the_ranking_puts_the_complementary_candidate_first():
    heating = pd.DataFrame({"homes": [6, 6], "school": [4, 4], "shop": [0, 0], "servers": [0, 0]})
    cooling = pd.DataFrame({"homes": [0, 0], "school": [0, 0], "shop": [2, 2], "servers": [8, 8]})
    ranking = rank_buildings(heating, cooling, candidates=["servers"])
    assert list(ranking.index) == ["servers", "homes", "school", "shop"]
    assert list(ranking["action"]) == ["add", "drop", "drop", "drop"]
    assert ranking["district_doc"].tolist() == pytest.approx([1, 2 / 3, 1 / 2, 0])
    assert ranking.loc["servers"].tolist()[2:] == pytest.approx([2 / 3, 0.032])


GOOD = pd.DataFrame({"a": [1.0, 2.0, 3.0]})
GAP = GOOD.set_axis(pd.to_datetime(["2023-01-01 00:00", "2023-01-01 01:00", "2023-01-01 03:00"]))
EVEN = GOOD.set_axis(pd.date_range("2023", periods=3, freq="h"))


@pytest.mark.parametrize(
    ("heating", "cooling", "options", "message"),
    [
        (GOOD, -GOOD, {}, "cooling demand 'a' is negative in data row 1"),
        (GOOD.replace(2.0, np.nan), GOOD, {}, "heating demand 'a' is missing or not a number in data row 2"),
        (GOOD.replace(3.0, np.inf), GOOD, {}, "row 3"),
        (GOOD.assign(a=["1", "off", "3"]), GOOD, {}, "row 2: off"),
        (GOOD, GOOD.rename(columns={"a": "b"}), {}, "only one of them has 'a', 'b'"),
        (GOOD, GOOD[:2], {}, "same index"),
        (GOOD[["a", "a"]], GOOD, {}, "more than one column"),
        (GOOD[:0], GOOD[:0], {}, "no values"),
        (GOOD * 0, GOOD * 0, {}, "is zero"),
        (GAP, GAP, {}, "equal steps"),
        (EVEN, EVEN, {"step": "15min"}, "1h apart"),
        (GOOD, GOOD, {"resolution": "90min"}, "whole multiple"),
        (GOOD, GOOD, {"heating_cop": 0.5}, "heating COP"),
        (GOOD, GOOD, {"cooling_cop": math.nan}, "cooling COP"),
    ],
)
def test_bad_demands_are_refused_by_name(heating, cooling, options, message):
    with pytest.raises(InputError, match=message):
        demand_overlap(heating, cooling, **options)


def test_the_measured_campus_gives_the_papers_overlaps(real_data):
    heating, cooling = measured_campus.demands(real_data)
    overlap = demand_overlap(heating, cooling)
    assert round(overlap.district_doc, 4) == 0.6281
    assert overlap.mean_bes_doc == pytest.approx(0.251, abs=0.05)
    assert overlap.network_doc == pytest.approx(0.457, abs=0.05)
    clusters = [demand_overlap(heating[list(names)], cooling[list(names)]) for names in CLUSTERS.values()]
    assert [round(each.district_doc, 3) for each in clusters] == [0.047, 0.237, 0.599, 0.379, 0.441, 0.646]
