"""Events are found at their own times, whatever the communication step."""

import math

import pytest
from pytest import approx

from tests.compiler.embedded.harness import Fmu, sort

EVENTS = """
  parameter Real period = 0.7;
  Real T(start = 20, fixed = true), switchedAt(start = 0, fixed = true);
  Boolean on(start = true, fixed = true), band(start = true, fixed = true);
  Integer starts(start = 0, fixed = true), changes(start = 0, fixed = true), ticks(start = 0, fixed = true);
  Real h(start = 5, fixed = true), v(start = 0, fixed = true), sampled(start = 0, fixed = true);
  Real pulse(start = 0, fixed = true), daytime(start = 0, fixed = true), peaks(start = 0, fixed = true);
  Real sawtooth(start = 0, fixed = true), next(start = 1, fixed = true);
  discrete Real first, priority(start = 0, fixed = true);
  Integer chained(start = 0, fixed = true), either(start = 0, fixed = true), never(start = 0, fixed = true);
  function late input Real t; output Boolean b; algorithm b := t > 4.5; end late;
  Real lateAt(start = 0, fixed = true);
  Integer counted(start = 0, fixed = true), mode;
initial equation
  mode = 4;
equation
  der(T) = (if on then 30 else 10) - T;
  when T > 22 then on = false; elsewhen T < 18 then on = true; end when;
  band = T < 18 or pre(band) and T < 22;
  when edge(on) then starts = pre(starts) + 1; end when;
  when change(band) then changes = pre(changes) + 1; switchedAt = time; end when;
  der(h) = v; der(v) = -10;
  when h < 0 then reinit(v, -0.9*pre(v)); end when;
  when sample(0, period) then ticks = pre(ticks) + 1; sampled = time^2; end when;
  der(pulse) = if time > 3.3 and time < 3.301 then 1000 else 0;
  der(daytime) = if mod(time, 1) >= 0.25 and mod(time, 1) < 0.5 then 1 else 0;
  der(peaks) = if sin(2*3.141592653589793*time) > 0.99 then 1 else 0;
  der(sawtooth) = 1;
  when time >= pre(next) then next = 2*pre(next); reinit(sawtooth, 0); end when;
  when initial() then first = T + 1; end when;
  when time > 2 then priority = 1; elsewhen time > 2 then priority = 2; end when;
  when pre(ticks) > 2 then chained = ticks; end when;
  when {time > 1, time > 2, time > 3} then either = pre(either) + 1; end when;
  when late(time) then lateAt = time; end when;
  when time > -1 then never = 1; end when;
  when time > 5 then mode = 2*pre(mode); end when;
algorithm
  when sample(0.5, 2) then counted := counted + 1; counted := 2*counted; end when;
"""
END = 6


@pytest.fixture(scope="module")
def events(tmp_path_factory):
    return Fmu(tmp_path_factory.mktemp("events"), EVENTS)


@pytest.fixture(scope="module", params=[1, 7, 600, "model exchange"])
def found(events, request):
    return events.exchanged(END) if request.param == "model exchange" else events.at(END, steps=request.param)


def test_a_thermostat_switches_at_its_limits(found):
    first, half_cycle = math.log(10 / 8), math.log(12 / 8)
    switches = 1 + int((END - first) / half_cycle)
    last = first + (switches - 1) * half_cycle
    assert (found["changes"], found["starts"], found["on"], found["band"]) == (
        switches,
        switches // 2,
        False,
        False,
    )
    assert (found["switchedAt"], found["T"]) == approx((last, 10 + 12 * math.exp(last - END)), abs=1e-5)


def test_reinit_bounces_a_ball(found):
    flight = END - 1 - 1.8 - 1.62 - 1.458
    assert found["h"] == approx(10 * 0.9**4 * flight - 5 * flight**2, abs=1e-6)


def test_samples_start_at_once_and_hold(found):
    assert (found["ticks"], found["sampled"], found["counted"]) == approx((9, 5.6**2, 14))


def test_short_and_periodic_conditions_on_time_are_not_stepped_over(found):
    assert found["lateAt"] == approx(4.5)
    assert (found["pulse"], found["daytime"], found["sawtooth"]) == approx((1, 1.5, 2), abs=1e-6)


def test_when_clauses_follow_the_rules_of_the_language(found):
    expected = {"first": 21, "priority": 1, "chained": 3, "either": 3, "never": 0, "mode": 8}
    assert {name: found[name] for name in expected} == expected


@pytest.mark.parametrize("steps", [1, 6, 100])
def test_a_condition_that_comes_and_goes_within_a_step_is_found(events, steps):
    assert events.at(END, steps=steps)["peaks"] == approx(END * math.acos(0.99) / math.pi, abs=1e-8)


def test_a_sample_interval_set_at_run_time_meets_the_communication_points(events):
    with events.running({"period": 0.1}) as instance:
        for number in range(1, 40):
            instance.advance(number / 10)
            assert instance["ticks"] == number + 1


def test_inputs_cause_events_once_however_often_they_are_tried(tmp_path):
    fmu = Fmu(
        tmp_path,
        """
        input Real u; input Boolean button; input Integer level;
        output Integer crossings(start = 0, fixed = true), presses(start = 0, fixed = true);
        output Real y = if u > 1 then level else 0;
      equation
        when u > 1 then crossings = pre(crossings) + 1; end when;
        when edge(button) then presses = pre(presses) + 1; end when;""",
    )
    with fmu.running() as instance:
        instance.set({"u": 2, "level": 3, "button": True})
        assert (instance["y"], instance["crossings"], instance["presses"]) == (3, 1, 1)
        instance.set({"u": 0})
        instance.advance(1)
        assert (instance["y"], instance["crossings"], instance["presses"]) == (0, 0, 1)
        instance.set({"u": 2})
        instance.advance(2)
        instance.advance(3)
        assert (instance["crossings"], instance["presses"]) == (1, 1)


def test_a_relation_inside_a_loop_settles_and_a_model_needs_no_states(tmp_path):
    fmu = Fmu(tmp_path, "Real v, i; equation i = if v > 0 then 10*v else v/10; sin(time) = v + i;")
    assert (fmu.at(1)["v"], fmu.at(4)["v"]) == approx((math.sin(1) / 11, math.sin(4) / 1.1))


def test_no_event_and_smooth_leave_nothing_to_watch(tmp_path):
    body = "Real x; equation der(x) = noEvent(if x > 1 then 0 else 1) + smooth(0, if x > 0 then x else 0);"
    assert sort(tmp_path, body).events.held.numel() == 0


@pytest.fixture(scope="module")
def failing(tmp_path_factory):
    return Fmu(
        tmp_path_factory.mktemp("failing"),
        """parameter Integer fault = 0; parameter Real table[2] = {1, 2};
        function checked input Real x; output Real y;
        algorithm assert(x < 2.5, "x is " + String(x)); y := x; end checked;
        Real x(start = 0, fixed = true), relay(start = 0, fixed = true), wild(start = 1, fixed = true);
        Real y = if fault == 2 then checked(x) else 0, root = sqrt(if fault == 3 then 1 - x else 1);
        Real z(start = 1);
        Real picked = table[if fault == 7 and x > 1 then 3 else 1];
      equation
        der(x) = 1;
        assert(fault <> 1 or x < 1.25, "The tank is full");
        assert(x < 2, "Getting warm", AssertionLevel.warning);
        der(relay) = if fault <> 4 then 0 elseif relay < 1 then 1 else -1;
        der(wild) = if fault == 5 then wild^2 else 0;
        z^2 = if fault == 6 then 1 - x else 1;""",
    )


@pytest.mark.parametrize(
    ("fault", "message"),
    [
        (1, r"M.mo:11: The tank is full \(at t = 1.25 s\)"),
        (2, r"M.mo:4: x is 2.5 \(at t = 2.5 s\)"),
        (3, "root is not a finite number at t = 3 s"),
        (4, "M.mo:13: This condition chatters at t = 1"),
        (5, r"cannot get past t = (1|0.9999).* wild"),
        (6, r"equations for z could not be solved at t = (1|0.9999)"),
        (7, "The subscript 3 is outside table"),
    ],
)
def test_a_failure_stops_the_run_with_its_cause_and_time(failing, fault, message):
    with pytest.raises(RuntimeError, match=message):
        failing.at(3, {"fault": fault})


def test_a_warning_is_given_once_and_the_run_goes_on(failing):
    with failing.running() as instance:
        instance.advance(3)
        instance.advance(4)
        assert instance.log == ["M.mo:12: Getting warm (at t = 2 s)"]


def test_each_crossing_counts_once_late_in_a_year_and_a_bare_relay_is_stopped(tmp_path):
    fmu = Fmu(
        tmp_path,
        """parameter Real band = 1;
        Real T(start = 293, fixed = true), radiant(start = 293); Boolean on(start = true, fixed = true);
        Integer ups(start = 0, fixed = true), passes(start = 0, fixed = true);
      equation
        radiant^4 = T^4;
        der(T) = ((if on then 303 else 283) - T)/1e5;
        on = T < 293 - band or pre(on) and T < 293 + band;
        when not on then ups = pre(ups) + 1; end when;
        when radiant - 293.5 > 0 then passes = pre(passes) + 1; end when;""",
    )
    year, cycle = 365 * 86400, 2e5 * math.log(11 / 9)
    for steps, tolerance in ((1, 1e-7), (8760, 1e-4)):
        found = fmu.at(year, steps=steps, tolerance=tolerance)
        assert found["ups"] == found["passes"] == math.ceil((year - 1e5 * math.log(10 / 9)) / cycle)
    with pytest.raises(RuntimeError, match="chatters"):
        fmu.at(60, {"band": 0})
