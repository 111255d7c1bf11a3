import pytest

from orchestrator import InputError, load_scenario, simulate
from tests.fmi import fmus

BASE = "http://ssp-standard.org/SSP1/SystemStructure"
SPACES = f'xmlns="{BASE}Description" xmlns:c="{BASE}Common" xmlns:v="{BASE}ParameterValues"'
SPACES += f' xmlns:m="{BASE}ParameterMapping"'
MINUTE = '<DefaultExperiment startTime="0" stopTime="60"/>'


@pytest.fixture(autouse=True)
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("ORCHESTRATOR_CACHE", str(tmp_path / "cache"))
    return tmp_path / "cache"


def ssd(inside, after=MINUTE, version="1.0"):
    system = f'<System name="root">{inside}</System>{after}'
    return f'<SystemStructureDescription {SPACES} version="{version}">{system}</SystemStructureDescription>'


def pack(inside, files=None, **options):
    fmu = fmus.lag(input_unit="W", output_unit="K").read_bytes()
    contents = {"SystemStructure.ssd": ssd(inside, **options), "resources/a lag.fmu": fmu}
    return fmus.write_zip(contents | (files or {}), fmus.new_path(".ssp"))


def elements(*members):
    return f"<Elements>{''.join(members)}</Elements>"


def component(name, inside="", more=""):
    return f'<Component name="{name}" source="resources/a%20lag.fmu" {more}>{inside}</Component>'


def connectors(**kinds):
    listed = ""
    for name, kind in kinds.items():
        kind, _, unit = kind.partition(" ")
        listed += f'<Connector name="{name}" kind="{kind}"><c:Real unit="{unit}"/></Connector>'
    return f"<Connectors>{listed}</Connectors>"


def link(start, end, inside="", more=""):
    for side, name in (("start", start), ("end", end)):
        element, _, connector = name.rpartition(".")
        more += f' {side}Connector="{connector}"' + (f' {side}Element="{element}"' if element else "")
    return f"<Connection {more}>{inside}</Connection>"


def links(*each):
    return f"<Connections>{''.join(each)}</Connections>"


def linear(factor, offset):
    return f'<c:LinearTransformation factor="{factor}" offset="{offset}"/>'


def parameter_set(values):
    listed = ""
    for name, value in values.items():
        value, _, unit = str(value).partition(" ")
        listed += f'<v:Parameter name="{name}"><v:Real value="{value}" unit="{unit}"/></v:Parameter>'
    return f'<v:ParameterSet {SPACES} version="1.0"><v:Parameters>{listed}</v:Parameters></v:ParameterSet>'


def bindings(*sets):
    each = [f"<ParameterValues>{parameter_set(values)}</ParameterValues>" for values in sets]
    listed = "".join(f"<ParameterBinding>{one}</ParameterBinding>" for one in each)
    return f"<ParameterBindings>{listed}</ParameterBindings>"


PAIR = elements(
    component("one", connectors(y="output kW")), component("two", more='implementation="ModelExchange"')
)


def wire(scenario, sink):
    connection = scenario.connections[sink]
    return connection.source, connection.gain, connection.offset


@pytest.mark.parametrize("ends", [("one.y", "two.u"), ("two.u", "one.y")])
def test_units_are_converted_before_the_transformation_whichever_end_is_the_start(ends):
    scenario = load_scenario(pack(PAIR + links(link(*ends, linear(2, 5)))))
    assert wire(scenario, "two.u") == ("one.y", 2000, 5)
    assert not scenario.connections["two.u"].convert
    assert (scenario.run.duration, scenario.run.step) == (60, 0.12)
    assert scenario.plants["two"].interface == "model-exchange"


def test_an_imported_system_runs():
    # The first lag rests at 1 kW. The second integrates it, tripled.
    values = bindings({"one.u": 1, "two.a": 0, "two.x": 0})
    result = simulate(pack(values + PAIR + links(link("one.y", "two.u", linear(3, 0)))))
    assert result.signals["two.y"].iloc[-1] == pytest.approx(3000 * 60)


def test_unit_conversion_can_be_suppressed():
    scenario = load_scenario(pack(PAIR + links(link("one.y", "two.u", more='suppressUnitConversion="true"'))))
    assert (wire(scenario, "two.u"), scenario.connections["two.u"].convert) == (("one.y", 1, 0), False)


def test_a_unit_that_the_file_defines_is_used():
    unit = '<Units><c:Unit name="PS"><c:BaseUnit kg="1" m="2" s="-3" factor="735.5"/></c:Unit></Units>'
    system = elements(component("one", connectors(y="output PS")), component("two"))
    scenario = load_scenario(pack(system + links(link("one.y", "two.u")), after=unit + MINUTE))
    assert wire(scenario, "two.u") == ("one.y", 735.5, 0)


def test_connections_are_followed_through_nested_systems():
    inner = (
        connectors(out="output degC")
        + elements(component("tank"))
        + links(link("tank.y", "out", linear(2, 1)))
    )
    system = elements(
        f'<System name="site">{inner}</System>', component("controller", connectors(u="input degC"))
    )
    scenario = load_scenario(pack(system + links(link("site.out", "controller.u", linear(10, 3)))))
    assert wire(scenario, "controller_.u") == ("site_tank.y", 20, pytest.approx(10 * (1 - 2 * 273.15) + 3))


def test_later_and_outer_bindings_win_and_unmatched_values_are_listed():
    member = component("one", bindings({"a": 1, "b": 1, "c": 1}, {"a": 2, "b": 2}))
    scenario = load_scenario(pack(bindings({"one.a": 3, "one.u": "2 kW", "one.z": 0}) + elements(member)))
    assert scenario.plants["one"].parameters == {"a": 3, "b": 2, "c": 1}
    assert scenario.plants["one"].inputs == {"u": 2000}
    assert "match no variable: one.z" in scenario.warnings[0]


def test_a_mapping_renames_transforms_and_filters_a_prefixed_set():
    entries = f'<m:MappingEntry source="p.rate" target="one.a">{linear(-1, 0.5)}</m:MappingEntry>'
    entries += '<m:MappingEntry source="p.rate" target="two.b"/>'
    files = {
        "resources/set.ssv": parameter_set({"rate": 4, "one.c": 9}),
        "resources/map.ssm": f'<m:ParameterMapping {SPACES} version="1.0">{entries}</m:ParameterMapping>',
    }
    binding = '<ParameterBinding source="resources/set.ssv" prefix="p.">'
    binding += '<ParameterMapping source="resources/map.ssm"/>'
    plants = load_scenario(
        pack(f"<ParameterBindings>{binding}</ParameterBinding></ParameterBindings>{PAIR}", files)
    ).plants
    assert (plants["one"].parameters, plants["two"].parameters) == ({"a": -3.5}, {"b": 4})


def test_a_systems_parameters_and_inputs_reach_what_they_are_connected_to():
    system = (
        connectors(gain="parameter", heat="input kW", free="input") + bindings({"gain": 7, "heat": 3}) + PAIR
    )
    plants = load_scenario(
        pack(system + links(link("gain", "one.b"), link("heat", "one.u"), link("free", "two.u")))
    ).plants
    assert (plants["one"].parameters, plants["one"].inputs, plants["two"].inputs) == (
        {"b": 7},
        {"u": 3000},
        {},
    )


@pytest.mark.parametrize(("proposed", "step"), [(0.5, 0.5), (7, 1)])
def test_the_step_is_omsimulators_if_it_divides_the_duration(proposed, step):
    annotation = (
        f'<Annotations><c:Annotation><FixedStepMaster stepSize="{proposed}"/></c:Annotation></Annotations>'
    )
    assert load_scenario(pack(PAIR + annotation)).run.step == step


def test_an_unpacked_description_finds_its_fmus_beside_it(tmp_path):
    (tmp_path / "resources").mkdir()
    (fmu := tmp_path / "resources" / "a lag.fmu").write_bytes(fmus.lag().read_bytes())
    (tmp_path / "system.ssd").write_text('<?xml version="1.0" encoding="UTF-8"?>' + ssd(PAIR), "utf-16")
    assert load_scenario(tmp_path / "system.ssd").plants["one"].fmu == fmu


def test_a_damaged_copy_of_an_fmu_is_unpacked_again():
    path = pack(PAIR)
    copy = load_scenario(path).plants["one"].fmu
    whole = copy.read_bytes()
    copy.write_bytes(whole[:100])
    assert load_scenario(path).plants["one"].fmu.read_bytes() == whole


@pytest.mark.parametrize(
    ("inside", "options", "message"),
    [
        (elements('<SignalDictionaryReference name="bus"/>'), {}, "SignalDictionaryReference"),
        (
            PAIR + links(link("one.y", "two.u", "<c:BooleanMappingTransformation/>")),
            {},
            "BooleanMappingTransf",
        ),
        (elements(component("one", more='type="application/x-ssp-package"')), {}, "x-ssp-package"),
        (elements('<Component name="one" source="file:///lag.fmu"/>'), {}, "relative path"),
        (elements('<Component name="one" source="../lag.fmu"/>'), {}, "has no ../lag.fmu"),
        (PAIR + links(link("one.y", "two.y")), {}, "one source and one sink"),
        (PAIR + links(link("one.y", "two.u"), link("two.y", "two.u")), {}, "more than one connection"),
        (
            PAIR + links(link("two.y", "one.u")),
            {},
            "'two.y' cannot be connected to 'one.u'.*different things",
        ),
        (PAIR + links(link("one.y", "two.a")), {}, "to the parameter 'two.a'"),
        (PAIR + links(link("one.y", "tow.u")), {}, "Did you mean 'two'"),
        (PAIR + bindings({"one.a": "1,5"}), {}, "'1,5'"),
        (PAIR, {"after": '<DefaultExperiment startTime="5"/>'}, "startTime"),
        (PAIR, {"version": "3.0"}, "version '3.0'"),
        ("<Elements>", {}, "not valid XML"),
        ("", {}, "no components"),
    ],
)
def test_what_cannot_be_imported_is_refused_by_name(inside, options, message):
    with pytest.raises(InputError, match=message):
        load_scenario(pack(inside, **options))
