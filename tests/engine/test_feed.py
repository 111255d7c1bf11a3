import pytest

from orchestrator import Controller, InputError, RunWarning, load_data, simulate
from tests.engine.plants import scenario


@pytest.fixture
def fed(tmp_path):
    """Six hours of a power that rises by 1 W an hour, and four to run."""
    (tmp_path / "d.csv").write_text("time,P [W]\n" + "".join(f"{3600 * h},{h}\n" for h in range(7)))
    return scenario(
        run={"duration": "4h", "step": "30min"},
        data={"d": {"file": tmp_path / "d.csv"}},
        connections={"m.u": "d.P"},
    )


def test_data_reaches_an_input_as_load_data_shows_it(fed):
    signals = simulate(fed).signals
    assert signals["m.u"].tolist() == [half / 2 for half in range(9)]
    assert load_data(fed)["d.P"].equals(signals["d.P"])


def test_a_forecast_has_a_row_a_period_from_now(fed):
    seen = {}

    def planner(obs):
        seen[obs.time] = obs.forecast(["d.P"], "2h"), obs.forecast("d.P", "2h", average=True)

    simulate(fed, planner, period="1h")
    points, means = seen[3600]
    assert points["d.P"].to_dict() == {3600: 1, 7200: 2}
    assert means["d.P"].tolist() == [1.25, 2.25]


def test_data_that_ends_early_is_refused_before_the_run(fed):
    with pytest.raises(InputError, match="repeat"):
        simulate(fed, overrides={"run.duration": "12h"})
    assert simulate(fed, overrides={"run.duration": "12h", "d.repeat": True}).status == "ok"


@pytest.mark.parametrize("declared", [0, "5h"])
def test_a_horizon_past_the_data_is_refused_before_the_first_step(fed, declared):
    class Farsighted(Controller):
        horizon, answered = declared, 0

        def step(self, obs):
            obs.forecast("d.P", "5h")
            self.answered += 1

    with pytest.raises(InputError, match="repeat"):
        simulate(fed, controller := Farsighted())
    assert controller.answered == 0


def test_a_kpi_finds_a_column_in_any_letter_case(fed):
    overrides = {"connections.m.u": "d.p", "kpis.top": {"max": "d.p"}}
    assert simulate(fed, overrides=overrides).kpis == {"top": 4}


def test_a_generator_option_that_a_file_makes_idle_is_reported(fed):
    with pytest.warns(RunWarning, match=r"d\.options\.scale is for the generator"):
        simulate(fed, overrides={"d.options.scale": 2})


def test_rows_that_fall_between_steps_are_reported(fed):
    with pytest.warns(RunWarning, match=r"'d\.P' has a row every 1h, but is sampled at each step of 2h"):
        simulate(fed, overrides={"run.step": "2h"})
