import pytest

from orchestrator import InputError, load_scenario, simulate


def test_paths_come_from_the_file_and_in_overrides_from_here(house, tmp_path, monkeypatch):
    house.write_text(house.read_text("utf-8") + '[cases.real]\n"prices.file" = "p.csv"\n', "utf-8")
    monkeypatch.chdir(tmp_path)
    scenario = load_scenario("house", case="real", overrides={"weather.file": "w.epw"})
    assert scenario.plants["room"].sources == (house.parent / "House.mo",)
    assert scenario.controllers["thermostat"].class_ == f"{house.parent / 'strategies.py'}:Thermostat"
    assert scenario.data["prices"].file == house.parent / "p.csv"
    assert scenario.data["weather"].file == tmp_path / "w.epw"


def test_an_override_wins_over_the_case_and_changes_no_other_scenario(house):
    base = load_scenario(house)
    assert load_scenario(base, case="insulated").plants["room"].parameters == {"UA": 150}
    assert load_scenario(base, case="insulated", overrides={"room.UA": 9}).plants["room"].parameters == {
        "UA": 9
    }
    assert base.plants["room"].parameters == {"UA": 200}


def test_dotted_keys_need_no_quotes(house):
    quoted = load_scenario(house, case="insulated")
    text = (
        house.read_text("utf-8").replace('"room.TOut" =', "room.TOut =").replace('"room.UA" =', "room.UA =")
    )
    house.write_text(text, "utf-8")
    assert load_scenario(house, case="insulated") == quoted


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_file_saved_on_windows_is_the_same_scenario(house, encoding):
    clean = load_scenario(house)
    house.write_bytes(house.read_text("utf-8").replace("\n", "\r\n").encode(encoding))
    assert load_scenario(house) == clean


@pytest.mark.parametrize(
    ("overrides", "message"),
    [
        ({"run.duraton": "1d"}, "Did you mean 'duration'"),
        ({"rom.UA": 1}, "Did you mean 'room'"),
        ({"room.Ua": 1}, "Unknown parameter 'room.Ua'. Did you mean 'room.UA'"),
        ({"room.UA": "much"}, "'UA' takes a number"),
        ({"room.UA": float("inf")}, "takes a finite number"),
        ({"room.UA": -1}, "must be between 0 and"),
        ({"room.UA": [1, 2]}, "takes one value"),
        ({"room.UA": "3 kW"}, "cannot be converted"),
        ({"room.TOut": 280}, "the connection from 'weather.temp_air' writes it"),
        ({"weather.fil": "x"}, "Did you mean 'file'"),
        ({"run.step": "7min"}, "not a whole multiple"),
        ({"run.step": 0}, "greater than 0"),
        ({"run.step": "5 parsecs"}, "is not a duration"),
        ({"run.step": "1ns"}, "above the limit"),
        ({"run.start": "9.1.2023"}, "is not a date"),
        ({"run.start": "2023-03-26 02:30"}, "skip or repeat"),
        ({"run.timezone": "Europe/Olso"}, "Did you mean 'Europe/Oslo'"),
        ({"run.controller": "thermostt"}, "Did you mean 'thermostat'"),
        ({"run.coupling": "newton"}, "'gauss-seidel', 'jacobi' or 'iterative'"),
        ({"run.log": "room.X*"}, "Unknown signal in run.log"),
        ({"kpis.heat.integral": "room.Qheat"}, "Did you mean 'room.QHeat'"),
        ({"kpis.heat.unit": "kW"}, "cannot be converted"),
    ],
)
def test_bad_input_names_its_cause(house, overrides, message):
    with pytest.raises(InputError, match=message):
        simulate(house, overrides=overrides)


def test_a_parameter_may_carry_its_unit(house):
    overrides = {"room.T_start": "10 degC", "run.warmup": 0, "run.duration": "1h", "run.log": "room.U*"}
    assert simulate(house, overrides=overrides).signals.loc[0, ["room.T", "room.UA"]].tolist() == [
        283.15,
        200,
    ]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (
            "[connections]",
            "[conections]",
            r"scenario\.toml: Unknown key 'conections'. Did you mean 'connections'",
        ),
        ('step = "5min"', "", r"run\.step: This key is required"),
        ('step = "5min"', "step = 5min", "not valid TOML.*line 8"),
        ("format = 1", "format = 2", "Upgrade"),
        ('"room.UA" = 150', '"house.UA" = 150', r"cases\.insulated: Unknown override"),
    ],
)
def test_a_faulty_file_is_refused(house, old, new, message):
    house.write_text(house.read_text("utf-8").replace(old, new), "utf-8")
    with pytest.raises(InputError, match=message):
        load_scenario(house)


def test_unknown_names_suggest_the_nearest(house):
    with pytest.raises(InputError, match="Did you mean 'insulated'"):
        load_scenario(house, case="insulate")
    with pytest.raises(InputError, match="Did you mean 'uib'"):
        load_scenario("uibb")
