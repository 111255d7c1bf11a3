"""Initial equations, algebraic loops, tied states and the accuracy of the integration."""

import math

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import solve_ivp
from scipy.linalg import expm
from scipy.optimize import brentq, fsolve

from tests.compiler.embedded.harness import Fmu, sort, vector

THERMAL = """
  connector Port Real T(start = 288); flow Real Q; end Port;
  model Mass parameter Real C; Real T(start = 293); Port port; equation T = port.T;
    C*der(T) = port.Q; end Mass;
  model Link parameter Real G; Port a, b; equation a.Q + b.Q = 0; a.Q = G*(a.T - b.T); end Link;
  model Resistor parameter Real R; Port a, b; Real dT; equation a.Q + b.Q = 0; dT = a.T - b.T;
    dT = R*a.Q; end Resistor;
  model Fixed parameter Real T; Port port; equation port.T = T; end Fixed;
"""


def test_initial_equations_follow_parameters_and_inputs(tmp_path):
    fmu = Fmu(
        tmp_path,
        """
        parameter Real UA = 2, T0 = 10; parameter Real T1 = 2*T0;
          parameter Real fitted(fixed = false, start = 1);
        parameter Real after = 3*fitted;
        input Real Q(start = 8);
        Real steady, started(start = T1, fixed = true), loose(start = T0), radiating(start = 300),
          held(start = 4, fixed = true);
        Real U, T, assigned, switched;
      initial equation
        der(steady) = 0; der(radiating) = 0; der(held) = 0; der(T) = 0; der(switched) = 0;
      initial algorithm
        assigned := 1; assigned := assigned + T0;
      equation
        der(steady) = Q - UA*steady; der(started) = 0; der(loose) = 0; der(assigned) = 0;
        der(radiating) = Q - 1e-9*radiating^4;
        der(held) = Q - fitted^3*held;
        U = 5*T; der(U) = Q - T;
        der(switched) = (if Q > 10 then 100 else 1) - switched;""",
    )
    for q, ua, t0 in ((8, 2, 10), (32, 4, 7)):
        found = fmu.at(1, {"Q": q, "UA": ua, "T0": t0})
        expected = {"steady": q / ua, "started": 2 * t0, "loose": t0, "assigned": t0 + 1, "U": 5 * q}
        expected |= {
            "radiating": (q * 1e9) ** 0.25,
            "after": 3 * (q / 4) ** (1 / 3),
            "switched": 100 if q > 10 else 1,
        }
        assert {name: found[name] for name in expected} == approx(expected, rel=1e-9)


def test_algebraic_loops_match_scipy(tmp_path):
    fmu = Fmu(
        tmp_path,
        """
        Real T(start = 400, fixed = true), surface(start = 300), Q;
        Real a, b, v[5], unguessed, logarithm, m1, m2, dp;
        parameter Real A[5, 5] = {{if i == j then 0 else 1/(i + 2*j) for j in 1:5} for i in 1:5};
      equation
        1000*der(T) = -Q; Q = 5*(T - surface); Q = 5.67e-8*(surface^4 - 280^4);
        a + time*b = 1; a - b = T;
        A*v = {1, 2, 3, 4, T};
        unguessed^4 = T; log(logarithm) + logarithm = T;
        dp = 2*m1*abs(m1); dp = 8*m2*abs(m2); m1 + m2 = sin(time/30);""",
    )

    def surface(t):
        return brentq(lambda s: 5 * (t - s) - 5.67e-8 * (s**4 - 280**4), 200, 500, xtol=1e-13)

    t = solve_ivp(lambda _, y: [-5e-3 * (y[0] - surface(y[0]))], (0, 150), [400], rtol=1e-12, atol=1e-12).y[
        0, -1
    ]
    matrix = [[0 if i == j else 1 / (i + 2 * j) for j in range(1, 6)] for i in range(1, 6)]
    expected = {
        "T": t,
        "surface": surface(t),
        "b": (1 - t) / 151,
        "unguessed": t**0.25,
        "m1": math.sin(5) * 2 / 3,
    }
    expected["logarithm"] = fsolve(lambda x: np.log(x) + x - t, t)[0]
    for found in (fmu.at(150), fmu.at(150, steps=40), fmu.exchanged(150)):
        assert {name: found[name] for name in expected} == approx(expected, rel=1e-7)
        assert vector(found, "v") == approx(np.linalg.solve(matrix, [1, 2, 3, 4, t]), rel=1e-7)


def test_connected_heat_capacities_share_one_state(tmp_path):
    fmu = Fmu(
        tmp_path,
        THERMAL
        + """
        parameter Real second = 350;
        Mass a(C = 1), b(C = 2, T(start = 350, fixed = true)),
          c(C = 7, T(start = second, fixed = true)), pinned(C = 1);
        Link link(G = 5); Fixed air(T = 300);
        Real K(start = 283.15, fixed = true), degC, x(start = 1, fixed = true), opposite;
        Real h, T(start = 3, fixed = true), rate = der(T);
      equation
        connect(a.port, b.port); connect(b.port, c.port); connect(c.port, link.a); connect(link.b, air.port);
        connect(pinned.port, air.port);
        degC = K - 273.15; der(K) + 3*der(degC) = -degC;
        h = T^2; der(h) = 8;
        x + opposite = 0; der(x) - der(opposite) = opposite;""",
    )
    found = fmu.at(2)
    expected = {"a.T": 300 + 50 / math.e, "b.port.Q": -50 / math.e, "pinned.port.Q": 0}
    expected |= {"degC": 10 * math.exp(-0.5), "opposite": -1 / math.e, "T": 5, "rate": 0.8}
    assert {name: found[name] for name in expected} == approx(expected, rel=1e-7)
    with pytest.raises(RuntimeError, match="initial conditions contradict"):
        fmu.at(2, {"second": 340})


@pytest.mark.parametrize("seed", range(4))
def test_random_thermal_networks_match_the_matrix_exponential(tmp_path, seed):
    """Nodes have no, one or two heat capacities, so there are linear loops and tied states too."""
    random = np.random.default_rng(seed)
    size = int(random.integers(5, 40))
    edges = [(node, int(random.integers(node))) for node in range(1, size)]
    edges += [tuple(random.choice(size, 2, replace=False)) for _ in range(size // 2)]
    conductances, starts = 10 ** random.uniform(0, 3, len(edges)), random.uniform(280, 360, size)
    masses = [10 ** random.uniform(2, 7, random.integers(node == 0, 3)) for node in range(size)]
    declarations, connections, ports = [], [], [[] for _ in range(size)]
    laplacian = np.zeros((size, size))
    for number, ((i, j), g) in enumerate(zip(edges, conductances, strict=True)):
        declarations.append(
            f"Link e{number}(G = {g});" if number % 2 else f"Resistor e{number}(R = {1 / g});"
        )
        ports[i].append(f"e{number}.a")
        ports[j].append(f"e{number}.b")
        laplacian[np.ix_([i, j], [i, j])] += g * np.array([[1, -1], [-1, 1]])
    for node in range(size):
        for k, c in enumerate(masses[node]):
            declarations.append(
                f"Mass m{node}_{k}(C = {c}, T(start = {starts[node]}, fixed = {str(k == 0).lower()}));"
            )
            ports[node].append(f"m{node}_{k}.port")
        connections += [f"connect({ports[node][0]}, {other});" for other in ports[node][1:]]
    fmu = Fmu(tmp_path, "\n".join([THERMAL, *declarations, "equation", *connections]))
    capacity = np.array([sum(each) for each in masses])
    kept, light = np.flatnonzero(capacity), np.flatnonzero(capacity == 0)
    through = laplacian[np.ix_(kept, light)] @ np.linalg.solve(
        laplacian[np.ix_(light, light)], laplacian[np.ix_(light, kept)]
    )
    rates = -(laplacian[np.ix_(kept, kept)] - through) / capacity[kept, None]
    for time in (30, 3600):
        found = fmu.at(time, steps=3)
        assert [found[f"m{node}_0.T"] for node in kept] == approx(expm(rates * time) @ starts[kept], abs=1e-5)


@pytest.fixture(scope="module")
def dynamics(tmp_path_factory):
    return Fmu(
        tmp_path_factory.mktemp("dynamics"),
        """
        parameter Real E0 = 0;
        Real x(start = 1, fixed = true), v(start = 0, fixed = true),
          tiny(start = 1e-9, fixed = true, nominal = 1e-9);
        Real stiff(start = 0, fixed = true), E(start = E0, fixed = true), level(start = 1, fixed = true);
      equation
        der(x) = v; der(v) = -x; der(tiny) = -tiny/5; der(stiff) = 1e7*(x - stiff);
        der(E) = 1e6*max(0, sin(3*time)); der(level) = -sqrt(max(level, 0));""",
    )


@pytest.mark.parametrize("tolerance", [1e-4, 1e-7, 1e-10])
def test_the_error_follows_the_tolerance_and_the_nominal_values(dynamics, tolerance):
    found = dynamics.at(10, tolerance=tolerance)
    assert found["x"] == approx(math.cos(10), abs=20 * tolerance)
    assert found["stiff"] == approx(math.cos(10) + 1e-7 * math.sin(10), abs=20 * tolerance)
    assert found["tiny"] == approx(1e-9 * math.exp(-2), rel=20 * tolerance, abs=0)
    assert found["level"] == approx(0, abs=20 * tolerance)


def test_a_meter_that_is_already_large_still_counts_exactly(dynamics):
    found = dynamics.at(2 * math.pi, {"E0": 1e13}, steps=5, tolerance=1e-6)
    assert found["E"] - 1e13 == approx(2e6, rel=2e-4)


def test_time_may_start_below_zero(dynamics):
    assert dynamics.at(-1e6 + 3, start=-1e6)["x"] == approx(math.cos(3), abs=1e-7)


def test_start_values_that_may_surprise_are_warned_of(tmp_path):
    model = sort(
        tmp_path, "parameter Real C(start = 2); Real U, T(start = 300); equation U = C*T; der(U) = 1;"
    )
    assert [warning.split(": ")[1].split(",")[0] for warning in model.warnings] == [
        "C has no value",
        "T follows U",
    ]


def test_a_limiter_inside_a_loop_is_integrated_as_exactly_as_its_closed_form(tmp_path):
    body = "Real y, x; equation y = max(-0.5, min(0.5, 1000*(sin(time) - y - x))); der(x) = 0.1*y;"

    def rate(t, x):
        return 0.1 * np.clip(1000 / 1001 * (math.sin(t) - x), -0.5, 0.5)

    expected = solve_ivp(rate, (0, 20), [0], rtol=1e-11, atol=1e-13, max_step=0.05).y[0, -1]
    assert Fmu(tmp_path, body).at(20, steps=7, tolerance=1e-6)["x"] == approx(expected, abs=1e-5)
