"""Solves a nonlinear Pyomo model with the IPOPT in CasADi's wheel, by way of an NL file."""

from pathlib import Path
from typing import Any

from orchestrator.errors import RunError
from orchestrator.scratch import temporary_folder

_OPTIONS = {
    "print_time": False,
    "ipopt.print_level": 0,
    "ipopt.sb": "yes",
    # MUMPS's default ordering does not finish on a season-long chain of steps.
    "ipopt.mumps_pivot_order": 0,
    "ipopt.mu_strategy": "adaptive",
    "ipopt.tol": 1e-7,
    "ipopt.honor_original_bounds": "yes",
}


def solve_with_ipopt(model: Any) -> None:
    """Load a local optimum into the model's variables."""
    import casadi
    from pyomo.repn.plugins.nl_writer import NLWriter

    problem = casadi.NlpBuilder()
    with temporary_folder() as folder:
        path = Path(folder, "dispatch.nl")
        with path.open("w", newline="") as stream:
            # CasADi's reader knows no named subexpressions, and presolve would drop variables.
            written = NLWriter().write(
                model, stream, export_defined_variables=False, linear_presolve=False, scale_model=False
            )
        problem.import_nl(str(path))
    program = {"x": casadi.vcat(problem.x), "f": problem.f, "g": casadi.vcat(problem.g)}
    solver = casadi.nlpsol("dispatch", "ipopt", program, {"expand": True, **_OPTIONS})
    solution = solver(
        x0=problem.x_init, lbx=problem.x_lb, ubx=problem.x_ub, lbg=problem.g_lb, ubg=problem.g_ub
    )
    if not solver.stats()["success"]:
        status = solver.stats()["return_status"]
        raise RunError(f"IPOPT found no optimal dispatch ({status}). The linear program may still solve.")
    for variable, value in zip(written.variables, solution["x"].elements(), strict=True):
        variable.set_value(value, skip_validation=True)
