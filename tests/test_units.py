import itertools

import pytest

from orchestrator import InputError
from orchestrator.units import conversion, is_unit


@pytest.mark.parametrize(
    ("source", "target", "value", "expected"),
    [
        ("degC", "K", 20, 293.15),
        ("degF", "°C", 212, 100),
        ("kW.h", "J", 1, 3.6e6),
        ("W/(m2.K)", "kW/m²/K", 1000, 1),
        ("kg.m-3", "g/l", 5, 5),
        ("€/MWh", "EUR/kWh", 80, 0.08),
        ("m3/h", "l/s", 3.6, 1),
        ("%", "1", 50, 0.5),
        ("bar", "Pa", 1, 1e5),
    ],
)
def test_conversions(source, target, value, expected):
    gain, offset = conversion(source, target)
    assert gain * value + offset == pytest.approx(expected, rel=1e-12)


def test_a_difference_has_no_offset():
    assert conversion("degC", "K", relative=True) == (1, 0)


@pytest.mark.parametrize(("a", "b", "c"), list(itertools.permutations(["K", "degC", "degF", "mK"], 3)))
def test_conversions_compose(a, b, c):
    (g1, o1), (g2, o2) = conversion(a, b), conversion(b, c)
    assert (g1 * g2, o1 * g2 + o2) == pytest.approx(conversion(a, c))


@pytest.mark.parametrize(("source", "target"), [("W", "K"), ("NOK/kWh", "EUR/kWh"), ("kW", "kWh")])
def test_other_dimensions_and_currencies_are_refused(source, target):
    with pytest.raises(InputError, match="cannot be converted"):
        conversion(source, target)


@pytest.mark.parametrize("text", ["9**9**9**9", "m**9**9**9", "furlongs per blink", "(", "W+K"])
def test_arithmetic_is_not_a_unit(text):
    assert not is_unit(text)
