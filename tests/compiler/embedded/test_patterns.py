import casadi
import numpy as np
from pytest import approx

from orchestrator.compiler.embedded.export.patterns import jacobian


def test_a_long_sum_has_the_same_jacobian_when_it_is_split():
    x = casadi.SX.sym("x", 50)
    values = casadi.vertcat(x[0] * x[1], x[3] - casadi.sum1(x**3) - (x[4] - 2), 7, casadi.sin(casadi.sum1(x)))
    point = np.random.default_rng(0).normal(size=50)
    ours, plain = casadi.Function("both", [x], [jacobian(values, x), casadi.jacobian(values, x)])(point)
    assert ours.sparsity() == plain.sparsity()
    assert ours.full() == approx(plain.full(), rel=1e-12)
