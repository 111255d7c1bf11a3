"""How the embedded compiler's build time grows with the size of a model."""

from functools import partial
from pathlib import Path

from benchmarks.measure import Ratio, best_times
from orchestrator.compiler.embedded import compile_model

# Components and connections, with a nonlinear loss and a meter that reads every state.
_ROD = """
model Rod
  connector Port Real T; flow Real Q; end Port;
  model Mass
    parameter Real C = 1e4, emission = 1e-9;
    Real T(start = 300, fixed = true), loss = emission*(T^4 - 280^4);
    Port port;
  equation
    port.T = T;
    C*der(T) = port.Q - loss;
  end Mass;
  model Link
    parameter Real G = 10;
    Port a, b;
  equation
    a.Q + b.Q = 0;
    a.Q = G*(a.T - b.T);
  end Link;
  parameter Integer n = 2;
  Mass mass[n];
  Link link[n - 1];
  output Real lost(start = 0, fixed = true);
equation
  for i in 1:n - 1 loop
    connect(mass[i].port, link[i].a);
    connect(link[i].b, mass[i + 1].port);
  end for;
  der(lost) = sum(mass.loss);
end Rod;
"""


def measure(folder: Path) -> list[Ratio]:
    source = folder / "Rod.mo"
    source.write_text(_ROD, encoding="utf-8")
    builds = [
        partial(compile_model, "Rod", [source], [], {"n": states - 1}, folder / f"rod{states}.fmu")
        for states in (500, 50)
    ]
    # The best of several leaves out the one-off costs, which would flatter the ratio.
    large, small = best_times(*builds)
    return [Ratio("Embedded build of a thermal network", "500 states", large, "50 states", small, at_most=10)]
