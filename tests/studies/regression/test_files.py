"""References, tolerances, and what an update may and may not do to them."""

import codecs

import pytest

from orchestrator import InputError, Output, Parameter, PythonPlant, Scenario, check
from orchestrator.studies.regression.reference import read_reference
from tests.studies.regression.rooms import room


class Wave(PythonPlant):
    gain = Parameter(1.0)
    stop = Parameter(1e9)
    broken = Parameter(1e9)
    y = Output(0.0, unit="W", depends_on=[])

    def step(self, time, size):
        self.y = float("nan") if time >= self.broken else self.gain * (time % 50)
        self.finished = time >= self.stop


class Wider(Wave):
    z = Output(1.0, depends_on=[])


WAVE = Scenario(
    name="wave",
    run={"duration": 200, "step": 1},
    plants={"p": {"class": Wave}},
    kpis={"top": {"max": "p.y"}, "ratio": {"expression": "top / top"}},
)


@pytest.fixture
def stored(tmp_path):
    return check(WAVE, references=tmp_path, update=True).outcomes[0].reference


@pytest.fixture
def checked(stored):
    def run(overrides=None, **options):
        return check(WAVE, references=stored.parent, overrides=overrides, **options).outcomes[0]

    return run


def test_a_missing_reference_fails_and_is_not_written(tmp_path):
    (outcome,) = check(WAVE, references=tmp_path / "references").outcomes
    assert (outcome.status, "is missing" in str(outcome)) == ("failed", True)
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(
    ("overrides", "cause"),
    [({"p.broken": 100}, "p.y"), ({"p.stop": 100}, "The run is short"), ({"p.gain": 0}, "KPI ratio is NaN")],
)
def test_a_nan_or_a_short_run_fails_and_never_becomes_the_reference(stored, checked, overrides, cause):
    before = stored.read_bytes()
    for update in (False, True):
        outcome = checked(overrides, update=update)
        assert (outcome.status, cause in str(outcome)) == ("failed", True)
    assert stored.read_bytes() == before


@pytest.mark.parametrize(("duration", "word"), [(150, "shorter"), (250, "longer")])
def test_another_duration_fails(checked, duration, word):
    assert word in checked({"run.duration": duration}).failures[0].message


def test_new_names_are_reported_and_missing_ones_fail(checked):
    more = {"plants.p.class": Wider, "kpis.low.min": "p.y"}
    assert checked(more).notes == ["New, and not checked until the reference is updated: p.z, KPI low."]
    assert checked(more, update=True).changes == ["KPI low was added.", "p.z was added."]
    assert [finding.name for finding in checked().failures] == ["p.z", "low"]


def test_a_changed_unit_fails(checked):
    assert checked({"kpis.top.unit": "kW"}).failures[0].message == "KPI top is in kW, and was in W."


def test_an_update_says_what_changed_and_leaves_the_rest(stored, checked):
    before = stored.read_bytes()
    assert checked({"p.gain": 1 + 1e-6}, update=True).status == "unchanged"
    assert stored.read_bytes() == before
    assert checked({"p.gain": 2}, update=True).changes == [
        "KPI top went from 49 W to 98 W.",
        "p.y moved by up to +49 W, at 50s.",
    ]
    assert checked({"p.gain": 2}).passed


def test_a_reference_survives_windows_line_ends_and_a_byte_order_mark(stored, checked):
    stored.write_bytes(saved := codecs.BOM_UTF8 + stored.read_bytes().replace(b"\n", b"\r\n"))
    assert (checked().status, checked(update=True).status) == ("passed", "unchanged")
    assert stored.read_bytes() == saved


@pytest.mark.parametrize(
    "damage",
    [
        lambda text: "",
        lambda text: text[: text.index("[signals")],
        lambda text: text.replace("\n50 49\n", "\n50 nan\n"),
        lambda text: text.replace("\n50 49\n", "\n<<<<<<< HEAD\n"),
        lambda text: text.replace("\n50 49\n", "\n500 49\n"),
    ],
)
def test_a_damaged_reference_is_refused_until_it_is_updated(stored, checked, damage):
    stored.write_text(damage(stored.read_text()))
    assert [checked(update=update).status for update in (False, True, False)] == [
        "invalid",
        "updated",
        "passed",
    ]


def test_a_newer_format_is_neither_read_nor_replaced(stored, checked):
    stored.write_text(newer := stored.read_text().replace("format = 1", "format = 2"))
    assert all("Upgrade" in str(checked(update=update)) for update in (False, True))
    assert stored.read_text() == newer


def test_the_users_tolerances_hold_and_survive_an_update(stored, checked):
    rules = stored.with_name("tolerances.toml")
    rules.write_text(text := "[signals]\np.y = { absolute = 1 } # why\n[kpis]\n'*' = { relative = 0.02 }\n")
    checked(update=True)
    assert (checked({"p.gain": 1.015}).passed, checked({"p.gain": 1.03}).passed) == (True, False)
    assert rules.read_text() == text


def test_a_rule_may_be_for_some_references_only(stored, checked):
    for scope, passes in (("wa*", True), ("other", False)):
        text = f"[references.'{scope}']\nsignals.'p.*'.ignore = true\nkpis.top.ignore = true\n"
        stored.with_name("tolerances.toml").write_text(text)
        assert checked({"p.gain": 3}).passed == passes


def test_with_no_tolerance_in_time_no_switch_may_move(tmp_path):
    check(room("timer"), references=tmp_path, update=True)
    (tmp_path / "tolerances.toml").write_text("[signals]\n'room.QHeat' = { time = 0 }\n")
    assert not check(room("timer"), references=tmp_path, overrides={"controller.morning": 900})


def test_mistakes_in_the_tolerances_are_named(stored, checked):
    stored.with_name("tolerances.toml").write_text("[signals]\n'p.yy' = { absolute = 1 }\n")
    assert "Did you mean 'p.y'?" in checked().notes[0]
    stored.with_name("tolerances.toml").write_text("[signals]\n'p.y' = { absolut = 1 }\n")
    with pytest.raises(InputError, match="Did you mean 'absolute'"):
        checked()


def test_a_month_keeps_its_daily_cycles_in_a_small_file(tmp_path):
    file = check(room("timer", days=30, step=300), references=tmp_path, update=True).outcomes[0].reference
    assert file.stat().st_size < 30_000
    assert len(read_reference(file).signals["room.QHeat"].times) == 1 + 2 * 30
    assert str(tmp_path) not in file.read_text()
