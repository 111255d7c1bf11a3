import math

import pytest

from controllers import PI, Hysteresis
from orchestrator import InputError


def test_hysteresis_keeps_its_state_between_the_thresholds():
    switch = Hysteresis(on=8, off=2)
    assert [switch.update(x) for x in (5, 8, 5, 2, 5)] == [False, True, True, False, False]


def test_hysteresis_with_on_below_off_switches_on_as_the_value_falls():
    switch = Hysteresis(on=19, off=21)
    assert [switch.update(x) for x in (20, 18, 20, 22, 20)] == [False, True, True, False, False]


@pytest.mark.parametrize(
    "make",
    [lambda: Hysteresis(1, 1), lambda: Hysteresis(math.nan, 1), lambda: PI(1, 0), lambda: PI(1, 1, 2, 1)],
)
def test_settings_that_cannot_work_are_refused(make):
    with pytest.raises(InputError):
        make()


def test_pi_doubles_its_proportional_part_after_one_integral_time():
    controller = PI(gain=3, integral_time=100)
    assert [controller.update(2, 10) for _ in range(10)][-1] == pytest.approx(12)


@pytest.mark.parametrize("sign", [1, -1])
def test_pi_leaves_its_limit_as_soon_as_the_error_turns(sign):
    controller = PI(gain=0.5 * sign, integral_time=10, low=0, high=1)
    assert [controller.update(sign, 10) for _ in range(1000)][-1] == 1
    assert controller.update(-0.1 * sign, 10) == pytest.approx(0.5 - 0.05 - 0.05)
