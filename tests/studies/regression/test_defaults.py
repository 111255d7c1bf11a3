"""What the default tolerances catch and pass, on heated rooms with nothing tuned."""

import pytest

from orchestrator import check
from tests.studies.regression.rooms import DAY, HOUR, LAWS, SOURCE, room

STEP = 900


@pytest.fixture(scope="module", params=LAWS)
def month(request, tmp_path_factory):
    """Checks a month under one controller against its reference, with some overrides."""
    scenario, folder = room(request.param, days=30, step=STEP), tmp_path_factory.mktemp("references")
    assert check(scenario, references=folder, update=True)

    def checked(overrides):
        return check(scenario, references=folder, overrides=overrides).outcomes[0]

    checked.law = request.param
    return checked


def failed(outcome):
    assert outcome.status == "failed"
    return {finding.name: finding for finding in outcome.failures}


def test_an_unchanged_run_passes_in_silence(month):
    assert str(month({})) == f"room.{month.law}: passed"


@pytest.mark.parametrize("loss", [196, 204])
def test_two_percent_of_heat_loss_are_caught(month, loss):
    assert "room.T" in failed(month({"room.UA": loss}))


def test_a_flipped_sign_is_caught(month):
    assert failed(month({"room.direction": -1, "room.C": 1e7}))["room.T"].deviation > 0


@pytest.mark.parametrize("change", [-0.5, 0.5])
def test_a_changed_set_point_is_caught(month, change):
    if month.law == "timer":  # its set point is the power
        assert "room.QHeat" in failed(month({"controller.power": 8000 + 200 * change}))
    else:
        assert "room.T" in failed(month({"controller.setpoint": 294.15 + change}))


def test_an_hour_of_full_power_in_a_month_is_caught(month):
    assert "room.QHeat" in failed(month({"controller.spike": 20 * DAY + 23 * HOUR}))


def test_an_hour_of_stray_heat_in_a_month_is_caught(month):
    outcome = month({"room.QSpike": 2000, "room.tSpike": 20 * DAY})
    assert "room.T" in failed(outcome)
    assert "the first at 20d" in failed(outcome)["room.T"].message


@pytest.mark.parametrize("day", [None, 12], ids=["daily", "once"])
@pytest.mark.parametrize(("switch", "shift"), [("morning", -STEP), ("morning", STEP), ("evening", -STEP)])
def test_a_switch_moved_by_one_step_passes(month, switch, shift, day):
    outcome = month({f"controller.{switch}": shift, "controller.day": day})
    assert outcome.status == "passed", outcome


def test_a_switch_moved_by_more_is_caught(month):
    # With hysteresis a cycle takes hours, and a shift within one cannot be told from a change of phase.
    hours = 4 if month.law == "hysteresis" else 1
    assert "room.T" in failed(month({"controller.morning": -hours * HOUR}))


def test_a_moved_switch_does_not_hide_a_spike_after_it(month):
    moved = {"controller.morning": STEP, "controller.day": 2}
    assert "room.T" in failed(month(moved | {"room.QSpike": 20_000}))


@pytest.mark.parametrize("law", ["timer", "on-off"])
def test_a_switch_may_move_in_the_warm_up_and_by_a_controller_period(tmp_path, law):
    scenario = room(law, step=300, period=900, warmup=DAY)
    check(scenario, references=tmp_path, update=True)
    (outcome,) = check(scenario, references=tmp_path, overrides={"controller.morning": 900}).outcomes
    assert outcome.passed
    assert "A switch of room.QHeat has moved at -1" in outcome.notes[0]
    assert not check(scenario, references=tmp_path, overrides={"room.UA": 204})


@pytest.mark.parametrize("setpoint", [293.95, 294.35])
def test_a_fifth_of_a_kelvin_is_caught_within_a_thermostats_ripple(house, setpoint):
    check(house, update=True)
    assert "room.T" in failed(check(house, overrides={"controller.setpoint": setpoint}).outcomes[0])


def test_a_spike_is_reported_with_its_time_and_size_also_when_it_has_gone(tmp_path):
    scenario, spike = room("timer", days=30, kpis=False), {"controller.spike": 20 * DAY + HOUR}
    for stored, run, size in (({}, spike, 8000), (spike, {}, -8000)):
        check(scenario, references=tmp_path, overrides=stored, update=True)
        found = failed(check(scenario, references=tmp_path, overrides=run).outcomes[0])["room.QHeat"]
        assert (found.deviation, found.unit) == (size, "W")
        assert 0 <= found.time - (20 * DAY + HOUR) < HOUR


def test_a_switch_inside_a_model_may_move_by_one_interval(tmp_path):
    def passes(key, value):
        return check(SOURCE, references=tmp_path, overrides={f"model.{key}": value}).passed

    check(SOURCE, references=tmp_path, update=True)
    assert [passes("tOn", 6 * HOUR + steps * STEP) for steps in (-3, -1, 1, 3)] == [False, True, True, False]
    assert not passes("UA", 204)
