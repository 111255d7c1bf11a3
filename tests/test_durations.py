import random
from datetime import timedelta

import pytest

from orchestrator import InputError
from orchestrator.durations import format_duration, nanoseconds, seconds


@pytest.mark.parametrize(
    ("duration", "expected"),
    [
        ("90s", 90),
        ("15min", 900),
        ("1.5 h", 5400),
        ("1d 6h", 108_000),
        ("2 days", 172_800),
        ("1 Hour 30 mins", 5400),
        ("1w", 604_800),
        ("10 sec", 10),
        (0.1, 0.1),
        (1e-5, 1e-5),
        (timedelta(2), 172_800),
    ],
)
def test_durations(duration, expected):
    assert seconds(duration) == expected


@pytest.mark.parametrize(
    "duration", ["5m", "1y", "-1h", -1, "", True, None, float("nan"), float("inf"), "1h30"]
)
def test_what_is_unclear_is_refused(duration):
    with pytest.raises(InputError, match="is not a duration"):
        nanoseconds(duration)


def test_a_formatted_duration_reads_back():
    for milliseconds in random.Random(0).sample(range(10**10), 200):
        assert nanoseconds(format_duration(milliseconds / 1000)) == milliseconds * 10**6
