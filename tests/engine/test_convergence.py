"""A system split into two FMUs converges on the unsplit system, whose solution is a matrix exponential."""

import numpy as np
import pytest
from scipy.linalg import expm

from orchestrator import Scenario, simulate
from tests.fmi import fmus

ORDERS = {"jacobi": 1, "gauss-seidel": 1, "iterative": 2}
DURATION = 2
MATRIX, START = np.array([[-1.0, 2.0], [-3.0, -0.5]]), np.array([1.0, -0.5])

ROOMS = """
package Rooms
  model Half
    parameter Real own = -1;
    parameter Real other = 0;
    parameter Real start = 0;
    input Real u;
    output Real y(start = start, fixed = true);
  equation
    der(y) = own*y + other*u;
  end Half;

  model Whole
    Half one(own = -1, other = 2, start = 1);
    Half two(own = -0.5, other = -3, start = -0.5);
    output Real y1 = one.y;
    output Real y2 = two.y;
  equation
    one.u = two.y;
    two.u = one.y;
  end Whole;
end Rooms;
"""


def observed_orders(plants, coupling, expected, **options):
    errors = []
    for step in (0.02, 0.01, 0.005):
        run = {"duration": DURATION, "step": step, "coupling": coupling, "coupling_tolerance": 1e-10}
        scenario = Scenario(run=run, plants=plants, connections={"one.u": "two.y", "two.u": "one.y"})
        end = simulate(scenario, **options).signals[["one.y", "two.y"]].iloc[-1]
        errors.append(np.linalg.norm(end - expected))
    return np.log2(np.divide(errors[:-1], errors[1:]))


@pytest.mark.parametrize("coupling", ORDERS)
@pytest.mark.parametrize(
    "kinds", [(fmus.INTERFACES[1], fmus.INTERFACES[3]), (fmus.INTERFACES[4], fmus.INTERFACES[1])]
)
def test_two_fmus_converge_at_the_order_of_their_coupling(coupling, kinds):
    plants = {
        name: {
            "fmu": fmus.lag(version),
            "interface": interface,
            "tolerance": 1e-12,
            "parameters": {"a": MATRIX[row, row], "b": MATRIX[row, 1 - row], "x": START[row]},
        }
        for row, (name, (version, interface)) in enumerate(zip(("one", "two"), kinds, strict=True))
    }
    orders = observed_orders(plants, coupling, expm(MATRIX * DURATION) @ START)
    assert orders == pytest.approx([ORDERS[coupling]] * 2, abs=0.1)


@pytest.mark.parametrize("coupling", ORDERS)
def test_halves_of_a_modelica_model_converge_on_the_whole(coupling, tmp_path):
    (source := tmp_path / "Rooms.mo").write_text(ROOMS)
    common = {"sources": [source], "tolerance": 1e-10}
    whole = Scenario(
        run={"duration": DURATION, "step": 1}, plants={"both": {"model": "Rooms.Whole", **common}}
    )
    unsplit = simulate(whole, compiler="embedded").signals[["both.y1", "both.y2"]].iloc[-1].to_numpy()
    assert unsplit == pytest.approx(expm(MATRIX * DURATION) @ START, abs=1e-7)
    plants = {
        name: {
            "model": "Rooms.Half",
            "parameters": {"own": MATRIX[row, row], "other": MATRIX[row, 1 - row], "start": START[row]},
            **common,
        }
        for row, name in enumerate(("one", "two"))
    }
    orders = observed_orders(plants, coupling, unsplit, compiler="embedded")
    assert orders == pytest.approx([ORDERS[coupling]] * 2, abs=0.1)


def test_an_algebraic_loop_across_two_fmus_converges_on_its_solution():
    # y = x + d u in each half, so the unsplit system is x' = (A + B (I - D)^-1) x.
    direct = np.array([[0, 0.5], [-0.4, 0]])
    outputs = np.linalg.inv(np.eye(2) - direct)
    own = np.diag(np.diag(MATRIX))
    expected = outputs @ expm((own + (MATRIX - own) @ outputs) * DURATION) @ START
    plants = {
        name: {
            "fmu": fmus.lag(direct=True),
            "parameters": {
                "a": own[row, row],
                "b": MATRIX[row, 1 - row],
                "d": direct[row, 1 - row],
                "x": START[row],
            },
        }
        for row, name in enumerate(("one", "two"))
    }
    assert observed_orders(plants, "iterative", expected) == pytest.approx([1, 1], abs=0.1)
