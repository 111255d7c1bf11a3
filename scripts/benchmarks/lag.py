"""The trivial FMU that the engine is measured with, and a ring of them under a controller."""

from pathlib import Path

from orchestrator import Commands, Observation, Scenario, build_fmu

STEP = 0.001
_SOURCE = """
model Lag
  input Real u(start = 0);
  input Real v(start = 0);
  output Real y(start = 1, fixed = true);
equation
  der(y) = u + 0.5 * v - y;
end Lag;
"""


def build(folder: Path) -> Path:
    (folder / "Lag.mo").write_text(_SOURCE)
    return build_fmu("Lag", [folder / "Lag.mo"], compiler="embedded").path


def ring(fmu: Path, plants: int, steps: int) -> Scenario:
    """Each plant feeds the next, unless there is only one."""
    return Scenario(
        run={"duration": steps * STEP, "step": STEP, "coupling": "jacobi"},
        plants={f"p{n}": {"fmu": fmu, "inputs": {"u": 0, "v": 0}} for n in range(plants)},
        connections={f"p{n}.v": f"p{(n - 1) % plants}.y" for n in range(plants) if plants > 1},
        kpis={"mean": {"mean": "p0.y"}},
    )


def control(obs: Observation) -> Commands:
    return {"p0.u": 2.0 - obs["p0.y"]}
