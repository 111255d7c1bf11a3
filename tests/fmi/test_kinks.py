import math

import pytest

from orchestrator import Scenario, simulate

SUNRISE = """model Sunrise
  output Real E(start = 0, fixed = true);
equation
  der(E) = 1e7*max(0, sin((time - 21600)/13751));
end Sunrise;"""


@pytest.mark.parametrize("tolerance", [1e-6, 1e-8, 1e-10])
def test_model_exchange_gets_past_a_kink_that_is_no_event(tmp_path, tolerance):
    source = tmp_path / "Sunrise.mo"
    source.write_text(SUNRISE)
    plant = {"model": "Sunrise", "sources": [source], "interface": "model-exchange", "tolerance": tolerance}
    scenario = Scenario(run={"duration": "12h", "step": "15min"}, plants={"pv": plant})
    energy = simulate(scenario, compiler="embedded").signals["pv.E"].iloc[-1]
    assert energy == pytest.approx(1e7 * 13751 * (1 - math.cos(21600 / 13751)), rel=100 * tolerance)
