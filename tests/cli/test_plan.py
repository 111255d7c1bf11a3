import json

import pandas as pd
import pytest
from typer.testing import CliRunner

from orchestrator.cli.plan import app
from orchestrator.errors import InputError

PATTERNS = ("--heating", "heat_*", "--cooling", "cool_*")
DISTRICT = "heat_a_kW,heat_b_kW,cool_a_kW,cool_b_kW\n" + "6000,0,0,2000\n" * 24


@pytest.fixture
def plan(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(command, text, *arguments):
        (tmp_path / "demands.csv").write_text(text, "utf-8")
        arguments = arguments if "--heating" in arguments else (*PATTERNS, *arguments)
        result = CliRunner().invoke(app, [command, "demands.csv", *arguments], catch_exceptions=False)
        assert result.exit_code == 0, result.output
        return json.loads(result.stdout) if "--json" in arguments else result.stdout

    return run


def test_overlap_writes_its_findings_and_does_not_overwrite_them(plan, tmp_path):
    assert "District DOC" in plan("overlap", DISTRICT, "--out", "found")
    figures = json.loads((tmp_path / "found" / "figures.json").read_text())
    assert figures["district_doc"] == 0.5
    assert list(figures["buildings"]) == ["a", "b"]
    assert pd.read_csv(tmp_path / "found" / "profiles.csv")["demand_heating_kw"].tolist() == [6000] * 24
    assert (tmp_path / "found" / "report.html").read_text("utf-8").count("data:image/png") == 3
    with pytest.raises(InputError, match="not empty"):
        plan("overlap", DISTRICT, "--out", "found")


@pytest.mark.parametrize(
    ("header", "row", "arguments"),
    [
        ("heat_a_MW,cool_a_kW", "6,2000", ()),
        ("Heat_a [W],COOL_a (kW)", "6e6,2000", ()),
        ("heat_a,cool_a", "6,2", ("--unit", "MW")),
        ("heat_a,cool_a", "6000,2000", ()),
        ("heat_a_kWh,cool_a_kWh", "6000,2000", ("--step", "15min")),
        ("heat_a,cool_a", "24,8", ("--step", "15min", "--unit", "MW")),
        ("a warm [MW],a cold [MW]", "6,2", ("--heating", "* warm [MW]", "--cooling", "* cold [MW]")),
        ("heating,cooling", "6000,2000", ("--heating", "heating", "--cooling", "cooling")),
        ("heat_a_MW,cool_b_MW", "6,2", ("--unpaired",)),
    ],
)
def test_any_unit_and_spelling_gives_the_same_energy(plan, header, row, arguments):
    figures = plan("overlap", f"{header}\n" + f"{row}\n" * 4, *arguments, "--json")
    assert figures["district_doc"] == pytest.approx(0.5)
    assert figures["levels"]["demand"]["heating_mwh"] == pytest.approx(24)


def test_a_gap_in_a_column_that_is_not_used_does_no_harm(plan):
    assert plan("overlap", "heat_a,cool_a,water\n6,2,1\n6,2,\n6,2,1\n", "--json")["district_doc"] == 0.5


def test_a_candidate_stays_out_of_the_district_and_is_ranked(plan):
    figures = plan("overlap", DISTRICT, "--candidate", "b", "--json")
    assert figures["district_doc"] == 0
    assert figures["ranking"][0] == {
        "building": "b",
        "action": "add",
        "district_doc": 0.5,
        "doc_change": 0.5,
        "overlap_change_mwh": 96,
    }


@pytest.mark.parametrize(
    ("text", "arguments", "message"),
    [
        (DISTRICT, ("--heating", "haet_*", "--cooling", "cool_*"), "'haet_\\*' matches no column"),
        (DISTRICT, ("--heating", "*", "--cooling", "cool_*"), "both match"),
        (DISTRICT.replace("cool_b", "cool_c"), (), "no partner for 'heat_b_kW', 'cool_c_kW'"),
        (DISTRICT + "1,1,-1,1\n", (), "'cool_a_kW' is negative in data row 25"),
        (DISTRICT + "1,,1,1\n1,1,1,1\n", (), "heat_b_kW"),
        (DISTRICT, ("--unit", "MW"), "headers name 'kW'"),
        (DISTRICT, ("--candidate", "c"), "Unknown building 'c'"),
        (DISTRICT, ("--read", "timezon=UTC"), "Did you mean 'timezone'"),
        ("heat_a_MW,cool_a\n1,1\n2,2\n", (), "not 'cool_a'"),
        ("heat_a [degC],cool_a [kW]\n1,1\n2,2\n", (), "neither a power nor an energy"),
    ],
)
def test_bad_files_and_patterns_are_refused(plan, text, arguments, message):
    with pytest.raises(InputError, match=message):
        plan("overlap", text, *arguments)


def test_network_converts_its_files_and_writes_its_findings(plan, tmp_path):
    (tmp_path / "weather.csv").write_text("outside [K],sun [kW/m2]\n" + "283.15,0.1\n" * 24)
    (tmp_path / "prices.csv").write_text("price [EUR/kWh]\n" + "0.2\n" * 24)
    files = (
        "--weather",
        "weather.csv",
        "--temperature",
        "outside",
        "--irradiance",
        "sun",
        "--prices",
        "prices.csv",
    )
    figures = plan("network", DISTRICT, *files, "--set", "pv.max_area=0", "--out", "found", "--json")
    power = 6000 / (0.52 * 335.15 / 62) + 2000 / 6
    assert figures["reference"]["system_cop"] == pytest.approx(8000 / power)
    assert figures["reference"]["costs_eur"]["electricity"] == pytest.approx(power * 8760 * 0.30808)
    assert len(pd.read_csv(tmp_path / "found" / "network_operation.csv")) == 24
    assert (tmp_path / "found" / "report.html").read_text("utf-8").count("data:image/png") == 3


def test_network_says_when_its_weather_is_generated(plan):
    assert "weather is generated" in plan("network", DISTRICT, "--json")["notes"][0]


def test_the_measured_campus_file_gives_its_district_doc(real_data):
    file = real_data / "campus" / "demands_17_buildings.csv"
    figures = json.loads(CliRunner().invoke(app, ["overlap", str(file), *PATTERNS, "--json"]).stdout)
    assert round(figures["district_doc"], 4) == 0.6281
    assert figures["buildings"]["15"]["heating_mwh"] == pytest.approx(5, abs=0.5)
