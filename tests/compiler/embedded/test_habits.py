"""Everyday models that are hard on a solver, or careless in a way that other tools let pass."""

import numpy as np
import pytest
from scipy.integrate import quad

from orchestrator.errors import InputError
from tests.compiler.embedded.harness import Fmu, sort

SPEEDS = (1, 0, 1, 0.01, 0, -1, 0.5, 0, 0, 0.3)


def root(x):
    return np.sign(x) * np.sqrt(abs(x))


def test_flows_follow_a_pump_that_stops_starts_and_reverses(tmp_path):
    fmu = Fmu(
        tmp_path,
        """
        input Real N(start = 1);
        function root input Real x; output Real y; algorithm y := sign(x)*sqrt(abs(x)); end root;
        Real m1, m2, m, dp, p(start = 2e5), series, drop, head, branch;
        equation
          dp = N*2e5 - 1e4*m*abs(m); m = m1 + m2; m1 = 0.01*root(dp); dp = 4e4*m2*abs(m2);
          series = 0.01*root(p - 1e5); series = 0.02*root(1e5 + N*1e4 - p);
          root(drop) = N;
          head = N*2e5 - 1e4*branch*abs(branch);
          branch = if head >= 0 then 0.01*sqrt(head) else -0.01*sqrt(-head);
        """,
    )
    with fmu.running() as run:
        for step, speed in enumerate(SPEEDS):
            run.set({"N": speed})
            run.advance(step + 1)
            assert run["m"] == pytest.approx(0.015 * root(speed * 2e5 / 3.25), abs=1e-7)
            assert run["series"] == pytest.approx(root(0.8 * speed), abs=2e-5)
            assert run["drop"] == pytest.approx(speed * abs(speed), abs=1e-10)
            assert run["branch"] == pytest.approx(0.01 * root(speed * 1e5), abs=1e-7)


@pytest.mark.parametrize("equation", ["sqrt(x) = -1", "sqrt(abs(x)) = -1", "x^2 = -1", "exp(x) = 0 - time"])
def test_a_loop_with_no_solution_stops_the_run(tmp_path, equation):
    with pytest.raises(RuntimeError, match="could not be solved"):
        Fmu(tmp_path, f"Real x(start = 1); equation {equation};").at(1.0)


def test_a_piecewise_enthalpy_is_inverted_across_its_melting_range(tmp_path):
    fmu = Fmu(
        tmp_path,
        """
        input Real u(start = 0); Real T[8], h[8] = {1e5 + 3e5*u + 2e4*i for i in 1:8};
        equation for i in 1:8 loop
          h[i] = if T[i] < 273 then 2000*(T[i] - 273) elseif T[i] < 274 then 334e3*(T[i] - 273)
            else 334e3 + 4186*(T[i] - 274);
        end for;
        """,
    )
    enthalpies, temperatures = [-4e5, 0, 334e3, 334e3 + 4186e2], [73, 273, 274, 374]
    with fmu.running() as run:
        for step, u in enumerate((0, *SPEEDS)):
            run.set({"u": u})
            run.advance(step + 1)
            expected = np.interp(1e5 + 3e5 * u + 2e4 * np.arange(1, 9), enthalpies, temperatures)
            assert [run[f"T[{i}]"] for i in range(1, 9)] == pytest.approx(expected)


@pytest.mark.parametrize("steps", [1, 50])
def test_a_branch_that_is_undefined_past_its_condition_needs_no_no_event(tmp_path, steps):
    fmu = Fmu(
        tmp_path,
        """
        Real h(start = 1), V(start = 0), dp = sin(3*time);
        equation
          der(h) = if h > 0 then -sqrt(h) else 0;
          der(V) = if dp > 0 then sqrt(dp) else -sqrt(-dp);
        """,
    )
    end = fmu.at(5.0, steps=steps)
    assert end["h"] == pytest.approx(0, abs=1e-9)
    assert end["V"] == pytest.approx(quad(lambda t: root(np.sin(3 * t)), 4 * np.pi / 3, 5)[0], abs=1e-6)


@pytest.mark.parametrize("state", ["", "Real V(start = 0); equation der(V) = m;"])
def test_a_loop_changes_branch_on_time_when_its_own_has_no_solution(tmp_path, state):
    fmu = Fmu(
        tmp_path,
        f"""
        Real m, dp; discrete Real reversed(start = 0); {state}
        equation
          dp = 2e5*cos(time) - 1e4*m*abs(m);
          m = if dp >= 0 then 0.01*sqrt(dp) else -0.01*sqrt(-dp);
          when m < -0.1 then reversed = time; end when;
        """,
    )
    end = fmu.at(3.0)
    assert end["m"] == pytest.approx(0.01 * root(1e5 * np.cos(3)))
    assert end["reversed"] == pytest.approx(np.arccos(-1e-3))


def test_a_short_pulse_that_a_function_makes_of_the_time_is_not_missed(tmp_path):
    fmu = Fmu(
        tmp_path,
        """
        function tap input Real t; output Real q; protected Real hour = mod(t/3600, 24);
        algorithm q := if hour > 7 and hour < 7.25 then 1 else 0; end tap;
        Real V(start = 0); equation der(V) = tap(time);
        """,
    )
    for steps in (1, 7, 168):
        assert fmu.at(7 * 86400.0, steps=steps)["V"] == pytest.approx(7 * 900, rel=1e-5)


def test_a_function_may_declare_its_locals_among_its_inputs(tmp_path):
    fmu = Fmu(
        tmp_path,
        """
        function f "Has no input; or has it?"
          input Real x; constant Real c[2, 1] = [3; 4] "Not an output"; input Real z;
          Real t; output Real y; parameter Real k = 2;
        algorithm t := c[2, 1]*x; y := k*t + z; end f;
        Real y = f(time, 1);
        """,
    )
    assert fmu.at(2.0)["y"] == 17


def test_a_type_that_a_package_inherits_is_found_by_its_dotted_name(tmp_path):
    library = tmp_path / "Media.mo"
    library.write_text(
        """
        package Media
          package Liquid
            constant Real cp = 1; type Temperature = Real(start = 300);
            record State Real T; end State; model Properties Real h = cp*time; end Properties;
          end Liquid;
          package Water extends Liquid(cp = 4); end Water;
          package Oil = Liquid(cp = 2);
        end Media;
        """
    )
    body = """
        import Media.Oil;
        record Pair Media.Water.Temperature a, b; end Pair;
        connector Port Media.Water.Temperature T; flow Real Q; end Port;
        function f input Oil.State s; output Oil.Temperature T; algorithm T := s.T; end f;
        model Holder replaceable Media.Liquid.Properties p; end Holder;
        Media.Water.Properties water; Oil.Properties[2] oil; Oil.Temperature T; Pair pair = Pair(1, 2);
        parameter Oil.State s(T = 7); Holder holder(redeclare Media.Water.Properties p); Port port(T = 1);
        extends Media.Water.Properties; model Short = Oil.Properties; Short short;
        equation der(T) = f(s) + water.h;
    """
    end = Fmu(tmp_path, body, libraries=[library]).at(1.0)
    assert [end[name] for name in ("water.h", "oil[2].h", "holder.p.h", "T")] == pytest.approx([4, 2, 4, 309])
    assert (end["h"], end["short.h"]) == (4, 2)
    with pytest.raises(InputError, match=r"M.mo:2: .*Temprature"):
        Fmu(tmp_path, "Media.Water.Temprature T = 1;", libraries=[library])
    with pytest.raises(InputError, match=r"M.mo:2: .*Medium"):
        sort(tmp_path, "Medium.Temperature T = 1;")


CAPACITIES = """
    model Mass parameter Real T0 = 1; Real T(start = T0), Q; equation der(T) = Q; end Mass;
    Mass a, b({}); equation a.T = b.T; a.Q + b.Q = 0;
"""


def test_tied_states_with_different_loose_start_values_are_warned_of(tmp_path):
    (warning,) = sort(tmp_path, CAPACITIES.format("T0 = 2")).warnings
    assert "a.T, b.T are one state, but have different start values" in warning
    for settled in ("T0 = 1", "T(start = 2)", "T0 = 2, T(fixed = true)"):
        assert not sort(tmp_path, CAPACITIES.format(settled)).warnings


def test_an_iteration_with_no_start_value_is_warned_of(tmp_path):
    battery = "Real I, V{}; equation V*I = 5000; V = 48 - 0.05*I;"
    (warning,) = sort(tmp_path, battery.format("")).warnings
    assert "begins at 0" in warning
    assert not sort(tmp_path, battery.format("(start = 48)")).warnings


def test_starts_that_leave_no_doubt_are_not_warned_of(tmp_path):
    linear = "Real x[6]; equation for i in 1:6 loop i*x[i] + sum(x) = time; end for;"
    assert not sort(tmp_path, linear).warnings
    assert not sort(tmp_path, "Real U, T(start = 0); equation U = 2*T; der(U) = 1;").warnings


@pytest.mark.parametrize(
    ("body", "ending"),
    [
        ("Real x; equation x := 1;", "["),
        ("Real x = 1;\nReal x = 2;", "(first declared at line 2)"),
        ("Real I; equation when sample(0, 1) then I = I + time; end when;", "is pre(I)."),
        ("Integer n; equation when time > 1 then n = n + 1; end when;", "is pre(n)."),
        ("Modelica.SIunits.Temperature T = 1;", "is Modelica.Units.SI."),
        ("M m;", "... (M)."),
    ],
)
def test_a_message_is_whole_and_short(tmp_path, body, ending):
    with pytest.raises(InputError) as caught:
        sort(tmp_path, body)
    message = str(caught.value).partition("M.mo")[2]
    assert message.endswith(ending)
    assert len(message) < 300
