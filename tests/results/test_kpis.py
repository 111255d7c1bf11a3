import math

import numpy as np
import pandas as pd
import pytest

from orchestrator import InputError, RunWarning, simulate
from orchestrator.results import stores
from orchestrator.results.kpis import Kpis
from orchestrator.results.signals import Signal
from orchestrator.results.spec import KpiSpec
from tests.engine.plants import Meter, line, scenario

SIGNALS = [
    Signal("p.Q", "input", unit="kW", held=True),
    Signal("p.T[1]", "output", unit="K"),
    Signal("my-data.T", "data", unit="degC"),
    Signal("my-data.price", "data", unit="EUR/MWh", held=True),
]
ROWS = pd.DataFrame(
    [[1, 290, 10, 100], [3, 292, 10, 50], [0, 296, 20, 7], [0, 294, 20, 7]],
    index=[0.0, 3600, 7200, 10800],
    columns=[signal.name for signal in SIGNALS],
    dtype=float,
)


def evaluate(specs, rows=ROWS, edges=(0.0,)):
    kpis = Kpis({name: KpiSpec(**spec) for name, spec in specs.items()}, {s.name: s for s in SIGNALS})
    return kpis.evaluate(stores.FrameStore(rows), np.array(edges)), kpis.units


@pytest.mark.parametrize(
    ("spec", "value", "unit"),
    [
        ({"integral": "p.Q", "unit": "kWh"}, 4, "kWh"),
        ({"integral": "p.Q"}, 14.4e6, "J"),
        ({"integral": "p.Q * my-data.price"}, 0.25, "EUR"),
        ({"integral": "p.Q > 0.5", "unit": "h"}, 2, "h"),
        ({"integral": "max(18 - my-data.T, 0)", "unit": "K.h"}, 12, "K.h"),
        ({"mean": "p.T[1]", "unit": "degC"}, 880 / 3 - 273.15, "degC"),
        ({"mean": "p.T[1] - my-data.T", "unit": "degC"}, 880 / 3 - 288.15, "degC"),
        ({"min": "my-data.T - p.T[1]", "unit": "K"}, -8.85, "K"),
        ({"max": "min(p.T[1], my-data.T)", "unit": "degC"}, 20, "degC"),
        ({"max": "p.Q ** 2 / p.Q ** 2 * 0 + 1", "unit": "%"}, math.nan, "%"),
        ({"max": "p.Q / 2"}, 1.5, "kW"),
        ({"mean": "p.Q", "decimals": 2}, 1.33, "kW"),
        ({"change": "p.T[1]", "unit": "degC"}, 4, "degC"),
        ({"final": "my-data.T", "unit": "K"}, 293.15, "K"),
        ({"overlap": {"heating": "p.Q", "cooling": "max(p.Q - 2, 0)"}}, 0.4, "1"),
        ({"function": lambda signals: signals["p.Q"].sum(), "unit": "apples"}, 4, "apples"),
    ],
)
def test_each_kind_of_kpi_in_its_unit(spec, value, unit):
    values, units = evaluate({"k": spec})
    assert (values["k"][0], units["k"]) == (pytest.approx(value, nan_ok=True), unit)


def test_an_expression_converts_between_earlier_kpis():
    specs = {
        "a": {"integral": "p.Q", "unit": "kWh"},
        "b": {"integral": "3 * p.Q", "unit": "MWh"},
        "share": {"expression": "a / (b + a)", "unit": "%"},
    }
    assert evaluate(specs)[0]["share"][0] == pytest.approx(25)


@pytest.mark.parametrize(
    "text", ["p.Q + p.T[1]", "__import__('os').getcwd()", "p.Q.real", "2 ** p.Q", "p.Q +", "5", "9**9**9"]
)
def test_a_formula_that_means_nothing_is_refused(text):
    with pytest.raises(InputError, match=r"kpis\.k"):
        evaluate({"k": {"mean": text}})


@pytest.mark.parametrize("seed", range(5))
def test_chunks_and_periods_do_not_change_a_kpi(seed, monkeypatch):
    random = np.random.default_rng(seed)
    rows = pd.DataFrame(random.normal(size=(200, 4)), index=np.arange(200.0), columns=ROWS.columns)
    specs = {kind: {kind: "p.T[1]"} for kind in ("integral", "min", "max", "change", "final")}
    series = rows["p.T[1]"].to_numpy()
    expected = [np.trapezoid(series), series.min(), series.max(), series[-1] - series[0], series[-1]]
    monkeypatch.setattr(stores, "rows_per_chunk", lambda width: seed * 7 + 1)
    parts = evaluate(specs, rows, [0.0, *np.sort(random.choice(np.arange(1.0, 199), 4, replace=False))])[0]
    joined = [
        parts["integral"].sum(),
        parts["min"].min(),
        parts["max"].max(),
        parts["change"].sum(),
        parts["final"][-1],
    ]
    assert joined == pytest.approx(expected)


def test_an_output_that_follows_an_input_is_scored_in_the_step_of_that_input():
    run = scenario({"l": line(slope=2)}, kpis={"k": {"integral": "l.y * l.u"}})
    assert simulate(run, lambda obs: {"l.u": obs.time % 2}).kpis["k"] == 10


def test_kpis_by_month_follow_the_local_calendar():
    run = scenario(
        {"m": {"class": Meter, "inputs": {"u": 1}}},
        {"start": "2023-02-01", "timezone": "Europe/Oslo", "duration": "60d", "step": "1h"},
        kpis={"energy": {"change": "m.E", "unit": "Wh"}},
    )
    monthly = simulate(run).kpis_by("month")["energy"]
    assert monthly.index.astype(str).tolist() == ["2023-02", "2023-03", "2023-04"]
    assert monthly.tolist() == pytest.approx([28 * 24, 31 * 24 - 1, 25])


def test_an_assumed_unit_and_an_undefined_value_are_reported():
    kpis = {"e": {"integral": "l.y", "unit": "kWh"}, "ratio": {"expression": "e / e"}}
    with pytest.warns(RunWarning) as caught:
        result = simulate(scenario({"l": line() | {"inputs": {"u": 0}}}, kpis=kpis))
    assert ["no unit" in str(caught[0].message), "undefined" in str(caught[1].message)] == [True, True]
    assert math.isnan(result.kpis["ratio"])


def test_a_function_gets_the_logged_signals():
    run = scenario(
        {"l": line() | {"inputs": {"u": 3}}}, kpis={"k": {"function": lambda rows: rows.iloc[0].sum()}}
    )
    assert simulate(run).kpis == {"k": 6}


@pytest.mark.parametrize(
    ("text", "unit", "value"),
    [  # the last row has 294 K, 20 degC and 7 EUR/MWh
        ("0.5 * my-data.T + 0.5 * p.T[1]", "degC", 20.425),
        ("0.25 * p.T[1] + 0.75 * my-data.T", "K", 293.3625),
        ("(my-data.T + p.T[1]) / 2", "degC", 20.425),
        ("my-data.price * p.T[1] / my-data.price", "degC", 20.85),
        ("my-data.price * my-data.T / my-data.price", "K", 293.15),
        ("p.T[1] - (45 - 0.8 * my-data.T)", "K", -8.15),
        ("p.T[1] < my-data.T - 5", None, 0),
        ("my-data.T - 5 < p.T[1]", None, 1),
        ("p.T[1] - (my-data.T - '5 K')", "K", 5.85),
        ("max(p.T[1] - '20 degC', 0)", "degC", 0.85),
        ("max(300 - p.T[1], 0) + max(my-data.T - 18, 0)", "K", 8),
        ("max(p.T[1], 280, 299)", "K", 299),
        ("(my-data.T - 17)^2", None, 9),
        ("290 < p.T[1] < 293", None, 0),
        ("p.T[1] > 290 and my-data.T > 25 or p.Q == 0", None, 1),
        ("my-data.price + '0.1 EUR/kWh'", "EUR/MWh", 107),
    ],
)
def test_formulas_keep_units_and_the_zero_of_temperatures(text, unit, value):
    assert evaluate({"k": {"final": text, "unit": unit}})[0]["k"][0] == pytest.approx(value)


@pytest.mark.parametrize(
    "text", ["my-data.T + p.T[1]", "p.Q * p.T[1] - p.Q * my-data.T", "p.T[1] - (my-data.T - 5)"]
)
def test_an_unclear_mix_of_temperature_scales_is_refused(text):
    with pytest.raises(InputError, match="mixes temperature scales"):
        evaluate({"k": {"mean": text}})


def test_a_kpi_stays_a_difference_or_a_temperature_in_later_expressions():
    specs = {
        "rise": {"change": "p.T[1]"},
        "weighted": {"integral": "p.Q * p.T[1]"},
        "heat": {"integral": "p.Q", "unit": "kWh"},
        "a": {"expression": "rise", "unit": "degC"},
        "b": {"expression": "weighted / heat", "unit": "degC"},
        "c": {"expression": "heat * '0.25 EUR/kWh'", "unit": "EUR"},
    }
    values = evaluate(specs)[0]
    assert [values[name][0] for name in "abc"] == pytest.approx([4, (291 + 3 * 294) / 4 - 273.15, 1])


def test_a_period_s_peak_leaves_out_what_is_held_in_the_next():
    values = evaluate({"peak": {"max": "p.Q"}, "low": {"min": "my-data.price"}}, edges=(0.0, 3600, 7200))[0]
    assert (values["peak"].tolist(), values["low"].tolist()) == ([1, 3, 0], [100, 50, 7])


@pytest.mark.parametrize(
    ("spec", "warns"),
    [
        ({"integral": "p.Q / 1000", "unit": "MWh"}, True),
        ({"mean": "100 * (p.Q > 0)", "unit": "%"}, True),
        ({"integral": "p.Q / 3.5", "unit": "MWh"}, False),
        ({"integral": "p.Q * 1000", "unit": "MWh"}, False),
    ],
)
def test_converting_by_hand_and_by_unit_is_reported(spec, warns):
    assert bool(Kpis({"k": KpiSpec(**spec)}, {s.name: s for s in SIGNALS}).warnings) == warns


def test_a_temperature_without_a_unit_is_taken_as_kelvin():
    kpis = {
        "level": {"final": "l.y", "unit": "degC"},
        "difference": {"final": "l.y - l.u", "unit": "degC"},
    }
    with pytest.warns(RunWarning, match="taken to come out in K"):
        result = simulate(scenario({"l": line(intercept=3) | {"inputs": {"u": 290}}}, kpis=kpis))
    assert result.kpis == pytest.approx({"level": 19.85, "difference": 3})
