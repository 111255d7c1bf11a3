import math

import numpy as np
import pytest

from orchestrator.compiler import build_fmu
from orchestrator.compiler.names import literal
from orchestrator.compiler.structural import structural_overrides
from orchestrator.errors import InputError


def test_only_structural_overrides_cause_a_new_build(recorded_omc, house):
    plain = build_fmu("House.Room", [house], parameters={"UA": 2, "w": (3, 4), "w[1]": 5, "unknown": 1})
    assert (plain.compiled_in, recorded_omc.builds) == (frozenset(), 1)
    resized = build_fmu("House.Room", [house], parameters={"UA": 2, "n": 5})
    assert (resized.compiled_in, recorded_omc.builds) == ({"n"}, 2)
    again = build_fmu("House.Room", [house], parameters={"UA": 3, "n": np.float64(5)})
    assert again.cached
    assert again.path == resized.path != plain.path


@pytest.mark.parametrize(
    ("name", "value", "text"),
    [
        ("n", 4.0, "4"),
        ("vent", 1, "true"),
        ("C", [2], "{2.0}"),
        ("w", [1, 2, 3e-20], "{1.0, 2.0, 3e-20}"),
        ("mode", "eco", "House.Mode.eco"),
        ("mode", "Mode.eco", "House.Mode.eco"),
        ("mode", 1, "House.Mode.off"),
        ("label", 'a "b"); c\\\n', r'"a \"b\"); c\\\n"'),
    ],
)
def test_value_is_written_in_the_type_of_its_parameter(hollow_fmu, name, value, text):
    assert literal(structural_overrides(hollow_fmu.sound, {name: value})[name]) == text


@pytest.mark.parametrize(
    ("name", "value", "message"),
    [
        ("n", 2.5, "type Integer"),
        ("n", "2*3", "type Integer"),
        ("n", True, "type Integer"),
        ("vent", 2, "type Boolean"),
        ("C", [math.nan], "nan"),
        ("C[1]", 1, "Set all of 'C'"),
        ("mode", "echo", "Did you mean 'eco'"),
    ],
)
def test_value_that_does_not_fit_is_refused(hollow_fmu, name, value, message):
    with pytest.raises(InputError, match=message):
        structural_overrides(hollow_fmu.sound, {name: value})
