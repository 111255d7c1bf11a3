import numpy as np
import pandas as pd
import pytest

from orchestrator import InputError
from orchestrator.planning.storage import gross_size, hours_over_limit, split_cycles


def cycles_of(balances, index=None, **options):
    """Cycles of a plant with an efficiency of 1 and no pumps, whose hourly balance is given."""
    balance = pd.Series(balances, index=index, dtype=float)
    return split_cycles((-balance).clip(lower=0), balance, **{"efficiency": 1, "pump_share": 0, **options})


def test_a_cycle_needs_the_smaller_of_its_surplus_and_its_deficit():
    table = cycles_of([-9, 5, 5, -3, 0, -1, 2, 0, 1, -8, 4]).table
    assert table[["start", "hours", "surplus", "deficit", "needed"]].to_numpy().tolist() == [
        [1, 5, 10, 4, 4],
        [6, 4, 3, 8, 3],
    ]


def test_the_pumps_take_their_share_before_the_chiller_and_demand_is_served_first():
    table = split_cycles(pd.Series([25.0, 900]), pd.Series([100.0, -50])).table
    assert table["needed"].tolist() == [100 * 0.9 * 2.5 - 25]


def test_quarter_hours_hold_a_quarter_of_the_energy():
    index = pd.date_range("2023-05-01", periods=2, freq="15min")
    assert cycles_of([8, -4], index).table["needed"].tolist() == [1]


def test_sizes_and_coverage_count_whole_cycles():
    cycles = cycles_of([value for need in range(1, 11) for value in (100, -need)], efficiency=2.5)
    assert [cycles.size_for(share) for share in (0.05, 0.7, 0.8, 0.81, 1)] == [1, 7, 8, 9, 10]
    assert [cycles.coverage(tank=3), cycles.coverage(battery=2), cycles.coverage(tank=3, battery=2)] == [
        0.3,
        0.5,
        0.8,
    ]
    assert cycles.frequency()[4] == 0.4


def test_the_size_for_a_coverage_is_the_least_that_reaches_it():
    random = np.random.default_rng(0)
    for _ in range(20):
        cycles, share = cycles_of(random.normal(size=300)), random.uniform(0.01, 1)
        size = cycles.size_for(share)
        assert cycles.coverage(tank=size) >= share > cycles.coverage(tank=size * (1 - 1e-9))


def test_a_season_across_the_new_year_keeps_the_cycles_that_start_in_it():
    index = pd.date_range("2023-01-01", periods=730, freq="12h")
    cycles = cycles_of([1, -1] * 365, index, months=[12, 1])
    assert len(cycles.table) == 62
    assert set(cycles.table["hours"]) == {24}


def test_gross_sizes_are_the_papers():
    assert [gross_size(4000, 0.9), gross_size(750, 0.85)] == pytest.approx([4445, 882], abs=0.6)


def test_a_battery_shaves_the_surplus_until_it_is_full_and_empties_under_the_limit():
    table = hours_over_limit(pd.Series([5.0, 5, 1, 4, -9, 3]), 3, [0, 1, 2], efficiency=0.5)
    assert table["hours"].tolist() == [3, 1, 0]
    assert table["curtailed"].tolist() == [5, 2, 0]


@pytest.mark.parametrize(
    ("attempt", "message"),
    [
        (lambda: cycles_of([-1, -1]), "no cycle"),
        (lambda: cycles_of([1, np.nan, -1]), "row 2"),
        (lambda: cycles_of([1, -1]).size_for(80), "at most 1"),
        (lambda: cycles_of([1, -1], months=[1]), "time stamps"),
        (lambda: split_cycles(pd.Series([-1.0]), pd.Series([1.0])), "negative"),
        (lambda: split_cycles(pd.Series([1.0]), pd.Series([1.0, 2])), "same rows"),
        (lambda: gross_size(1, 0), "depth of discharge"),
    ],
)
def test_input_that_would_give_a_wrong_size_is_refused(attempt, message):
    with pytest.raises(InputError, match=message):
        attempt()
