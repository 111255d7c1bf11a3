import json
import subprocess
import sys

import pytest

from orchestrator import load_result, load_scenario, simulate
from orchestrator.cli import output
from orchestrator.cli.options import parse_value
from orchestrator.scenario import built_in_scenarios

SHORT = ("--set", "run.duration=1d")


def test_run_prints_kpis_and_says_where_the_report_is(command, house, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    status, printed, _ = command("run", house, *SHORT, "--csv")
    (folder,) = (tmp_path / "runs").iterdir()
    assert status == 0
    assert f"{load_result(folder).kpis['heat']:g}" in printed
    assert str(folder.relative_to(tmp_path) / "report.html") in printed
    assert (folder / "signals.csv").read_text().startswith("time,timestamp,room.T,")
    assert command("run", house, "--out", folder)[0] == 2


def test_json_stands_alone_even_if_the_controller_prints(house, tmp_path):
    file = house.parent / "strategies.py"
    file.write_text(
        file.read_text().replace("        return {", "        print('chatter')\n        return {")
    )
    arguments = ["run", house, *SHORT, "--case", "insulated", "--out", tmp_path / "run", "--json"]
    done = subprocess.run([sys.executable, "-m", "orchestrator", *arguments], capture_output=True, check=True)
    expected = simulate(house, case="insulated", overrides={"run.duration": "1d"}).kpis
    assert json.loads(done.stdout)["kpis"] == expected
    assert b"chatter" in done.stderr


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("--set", "room.Ua=1"), "Did you mean 'room.UA'"),
        (("--set", "room.UA"), "KEY=VALUE"),
        (("--set", "weather.file=absent.epw"), "absent.epw"),
        (("--controller", "preheet"), "Did you mean 'preheat'"),
    ],
)
def test_bad_input_exits_with_2_and_leaves_no_folder(command, house, tmp_path, arguments, message):
    status, printed, messages = command("run", house, *arguments, "--out", tmp_path / "run", "--no-isolate")
    assert (status, printed) == (2, "")
    assert message in messages
    assert not (tmp_path / "run").exists()


def test_a_built_fmu_is_cached_and_runs_like_its_model(command, house, tmp_path):
    arguments = ("build", "House.Room", "--source", house.parent / "House.mo", "--json")
    assert command(*arguments, "--out", tmp_path / "room.fmu")[0] == 0
    assert json.loads(command(*arguments)[1])["cached"]
    facts = json.loads(command("inspect", tmp_path / "room.fmu", "--json")[1])
    assert facts["variables"]["QHeat"]["maximum"] == 8000
    short = {"run.duration": "1d"}
    from_fmu = simulate(house, overrides=short | {"plants.room.fmu": tmp_path / "room.fmu"})
    assert from_fmu.kpis == simulate(house, overrides=short).kpis


def test_inspect_lists_what_a_scenario_offers(command, house):
    status, printed, _ = command("inspect", house)
    assert status == 0
    assert all(
        word in printed for word in ("room.UA", "weather.temp_air", "preheat", "too_cold", "insulated")
    )


def test_doctor_names_the_compiler(command):
    status, printed, _ = command("doctor", "--json")
    facts = json.loads(printed)
    assert (status, facts["problems"]) == (0, [])
    assert facts["compiler"] in [each["name"] for each in facts["compilers"] if each["available"]]


def test_new_never_writes_over_files(command, house):
    status, _, messages = command("new", house.parent)
    assert (status, "new or empty folder" in messages) == (2, True)


@pytest.mark.parametrize("name", built_in_scenarios())
def test_a_copy_of_a_built_in_scenario_gives_its_results_from_its_own_files(command, tmp_path, name):
    assert command("new", tmp_path, "--from", name)[0] == 0
    copy = load_scenario(tmp_path, overrides={"run.duration": "6h", "run.warmup": 0})
    assert all(source.parent == tmp_path for plant in copy.plants.values() for source in plant.sources)
    assert all(spec.class_.startswith(str(tmp_path)) for spec in copy.controllers.values())
    original = simulate(name, "mpc", overrides={"run.duration": "6h", "run.warmup": 0})
    assert simulate(copy, "mpc").signals.equals(original.signals)


def test_help_imports_nothing_heavy():
    code = "import sys, orchestrator.cli.app; print({'pandas', 'numpy', 'pydantic'} & set(sys.modules))"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout == "set()\n"


@pytest.mark.parametrize(
    ("text", "value"),
    [("2", 2), (".5", 0.5), ("True", True), ("[1, 2]", [1, 2]), ("2d", "2d"), ("2023-01-09", "2023-01-09")],
)
def test_settings_are_read_as_toml_values_or_as_text(text, value):
    assert (parse_value(text), type(parse_value(text))) == (value, type(value))


def test_a_narrow_terminal_breaks_no_name_and_no_number(monkeypatch, capsys):
    monkeypatch.setattr(output, "room", lambda: 20)
    output.print_table("", ("KPI", "Value", ""), [("energy_balance_error", 1234567.0, "a few words")])
    assert {"energy_balance_error", "1,234,567", "words"} <= set(capsys.readouterr().out.split())
