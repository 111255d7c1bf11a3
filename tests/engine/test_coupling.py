import random
from itertools import pairwise

import numpy as np
import pytest

from orchestrator import Input, InputError, Output, PythonPlant, RunError, RunWarning, simulate
from tests.engine.plants import Meter, line, scenario


class Source(PythonPlant):
    P = Output(2.0, unit="kW", depends_on=[])
    T = Output(20.0, unit="degC", depends_on=[])

    def step(self, time, size):
        pass


class Sink(PythonPlant):
    P = Input(0.0, unit="W")
    T = Input(1.0, unit="K")

    def step(self, time, size):
        pass


PAIR = {"a": {"class": Source}, "b": {"class": Sink}}


def test_units_are_converted_before_gain_and_offset():
    connections = {"b.T": "a.T", "b.P": {"source": "a.P", "gain": -2, "offset": 5}}
    assert simulate(scenario(PAIR, connections=connections)).signals.loc[0, ["b.T", "b.P"]].tolist() == [
        293.15,
        -3995,
    ]


@pytest.mark.parametrize(
    ("connections", "message"),
    [
        ({"b.T": "a.P"}, "'kW' cannot be converted to 'K'"),
        ({"a.T": "b.T"}, "'a.T' is not an input"),
        ({"b.T": "a.t"}, "Did you mean 'a.T'"),
        ({"b.Tx": "a.T"}, "Did you mean 'b.T'"),
    ],
)
def test_a_wrong_connection_is_refused(connections, message):
    with pytest.raises(InputError, match=message):
        simulate(scenario(PAIR, connections=connections))


@pytest.mark.parametrize("seed", range(5))
def test_gauss_seidel_passes_a_chain_without_delay_in_any_listed_order(seed):
    names = list("abcde")
    plants = {name: line(slope=2) for name in names} | {
        "a": line(drift=1, intercept=1) | {"inputs": {"u": 0}}
    }
    connections = {f"{after}.u": f"{before}.y" for before, after in pairwise(names)}
    random.Random(seed).shuffle(names)
    signals = simulate(scenario({name: plants[name] for name in names}, connections=connections)).signals
    assert signals["e.y"].tolist() == [16 * (1 + t) for t in range(11)]


@pytest.mark.parametrize(("coupling", "energy"), [("jacobi", 45), ("gauss-seidel", 55), ("iterative", 50)])
def test_each_method_logs_the_input_that_it_applied(coupling, energy):
    plants = {"m": {"class": Meter}, "l": line(drift=1) | {"inputs": {"u": 0}}}
    kpis = {"supplied": {"integral": "m.u"}, "metered": {"change": "m.E"}}
    result = simulate(scenario(plants, {"coupling": coupling}, connections={"m.u": "l.y"}, kpis=kpis))
    assert result.kpis == {"supplied": energy, "metered": energy}


def algebraic(slope, coupling):
    plants = {"a": line(slope=slope, intercept=1, drift=0.5), "b": line()}
    return scenario(plants, {"coupling": coupling}, connections={"a.u": "b.y", "b.u": "a.y"})


@pytest.mark.parametrize("coupling", ["gauss-seidel", "iterative"])
@pytest.mark.parametrize("slope", [0.1, 0.95, -1, 3, -40])
def test_an_algebraic_loop_is_solved_even_where_sweeps_diverge(slope, coupling):
    signals = simulate(algebraic(slope, coupling)).signals
    np.testing.assert_allclose(signals["a.y"], (1 + 0.5 * signals.index) / (1 - slope), rtol=1e-6)


def test_jacobi_reports_an_algebraic_loop_and_starts_from_its_solution():
    with pytest.warns(RunWarning, match=r"b\.y -> a\.u, a\.y -> b\.u is an algebraic loop"):
        assert simulate(algebraic(0.5, "jacobi")).signals.loc[0, "a.y"] == pytest.approx(2, rel=1e-6)


def test_a_loop_with_no_solution_names_its_signals():
    with pytest.raises(RunError, match=r"algebraic loop b\.y -> a\.u, a\.y -> b\.u at t = 0 s"):
        simulate(algebraic(1, "gauss-seidel"))


def test_a_connection_is_clipped_to_the_bounds_of_its_input():
    plants = {"m": {"class": Meter}, "l": line(drift=25) | {"inputs": {"u": 0}}}
    with pytest.warns(RunWarning, match="clipped"):
        result = simulate(scenario(plants, connections={"m.u": "l.y"}))
    assert (result.clipped, result.signals["m.u"].max()) == ({"m.u": 6}, 100)
