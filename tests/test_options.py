import math

import numpy as np
import pytest

from orchestrator import InputError, load_data
from orchestrator.options import flag, within


def test_a_number_in_range_passes_in_any_numeric_type():
    assert [within("x", value, 0, 2) for value in (1, 1.0, np.int64(1), np.float32(1))] == [1.0] * 4


@pytest.mark.parametrize("value", [-1, 3, math.nan, "1", True, None])
def test_anything_else_is_refused_with_the_range(value):
    with pytest.raises(InputError, match="'x' must be a number from 0 to 2 K"):
        within("x", value, 0, 2, "K")


def test_a_word_is_not_a_flag():
    with pytest.raises(InputError, match="true or false"):
        flag("x", "no")


@pytest.mark.parametrize(
    ("plant", "option"), [("uib", "scale"), ("xanthi", "scale"), ("oslo", "heating_scale")]
)
def test_no_built_in_demand_takes_a_negative_scale(plant, option):
    with pytest.raises(InputError, match=f"'{option}' must be a number of at least 0"):
        load_data(plant, overrides={"run.duration": "1d", f"demand.options.{option}": -1})
