import numpy as np
import pytest

from orchestrator.errors import InputError
from orchestrator.fmi import describe_fmu
from tests.fmi import fmus

CLASSIC = {"Real": -2.5, "Integer": -(2**31), "Boolean": True, "Enumeration": 2, "String": "Grüße"}
SIZED = {f"Int{bits}": -(2 ** (bits - 1)) for bits in (8, 16, 64)}
SIZED |= {f"UInt{bits}": 2**bits - 1 for bits in (8, 16, 32, 64)} | {"Float32": 0.5, "Binary": b"\0\xff\0"}


@pytest.mark.parametrize(("version", "interface"), fmus.INTERFACES)
def test_every_type_comes_back_as_it_was_written(started, version, interface):
    values = CLASSIC | (SIZED if version == 3 else {})
    model = started(fmus.echo(version, values), interface)
    for name, value in values.items():
        model.set(f"{name}_in", value)
    model.step(0, 1)
    for name, value in values.items():
        assert model.get(f"{name}_out") == value
        assert type(model.get(f"{name}_out")) is type(value)


@pytest.mark.parametrize(("version", "interface"), fmus.INTERFACES)
def test_buffers_carry_mixed_types_in_any_order(started, version, interface):
    types = ["Boolean", "Real", "Enumeration", "Integer"]
    model = started(fmus.echo(version, types), interface)
    outputs = np.zeros(4)
    model.writer([f"{name}_in" for name in types], np.array([1, 0.25, 2, -7]))()
    model.step(0, 1)
    model.reader([f"{name}_out" for name in reversed(types)], outputs)()
    assert outputs.tolist() == [-7, 2, 0.25, 1]


@pytest.mark.parametrize(
    ("name", "value", "message"),
    [
        ("Real", float("nan"), "takes a number"),
        ("Real", "3", "takes a number"),
        ("Integer", 1.5, "whole number"),
        ("Integer", 2**31, "cannot hold"),
        ("UInt8", -1, "cannot hold"),
        ("Float32", 1e39, "cannot hold"),
        ("Boolean", 0.5, "true or false"),
        ("Enumeration", 3, r"off \(1\), on \(2\)"),
        ("Enumeration", "of", "Did you mean 'off'"),
        ("String", 1, "takes text"),
        ("Binary", "xyz", "hexadecimal"),
    ],
)
def test_a_value_that_does_not_fit_is_refused(started, name, value, message):
    with pytest.raises(InputError, match=f"{name}_in.*{message}"):
        started(fmus.echo(3, [name])).set(f"{name}_in", value)


def test_a_buffer_is_not_rounded_into_an_integer(started):
    with pytest.raises(InputError, match="whole number"):
        started(fmus.echo(2, ["Integer"])).writer(["Integer_in"], np.array([0.7]))()


def test_an_enumeration_takes_the_name_of_a_choice(started):
    assert started(fmus.echo(2, ["Enumeration"]), values={"Enumeration_in": "on"}).get("Enumeration_out") == 2


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("y", "cannot be set"),
        ("a", "only before the run"),
        ("x", "only before the run"),
        ("U", "Did you mean 'u'"),
    ],
)
def test_a_write_that_the_fmu_would_ignore_is_refused(started, name, message):
    with pytest.raises(InputError, match=message):
        started(fmus.lag()).set(name, 1)


def test_a_parameter_is_held_to_its_bounds(opened):
    with pytest.raises(InputError, match="'a' must be between -inf and 10"):
        opened(fmus.lag()).set("a", 11)


@pytest.mark.parametrize("interface", ["co-simulation", "model-exchange"])
def test_a_tunable_parameter_changes_between_steps(started, interface):
    model = started(fmus.lag(), interface, {"a": 0, "u": 1})
    model.step(0, 1)
    model.set("b", 10)
    model.step(1, 1)
    assert model.get("y") == pytest.approx(12)


def test_arrays_are_addressed_by_element_and_resized_by_a_structural_parameter(opened):
    model = opened(fmus.product())
    assert "A[2,4]" not in model.description.variables
    model.set("n", 4)
    matrix, vector = np.arange(8.0).reshape(2, 4) - 3, np.array([1.0, 10, 100, 1000])
    for (row, column), value in np.ndenumerate(matrix):
        model.set(f"A[{row + 1},{column + 1}]", value)
    model.begin(0)
    model.initialize()
    assert model.description.feedthrough["y[2]"] == {"u[1]", "u[2]", "u[3]", "u[4]"}
    model.writer(["u[4]", "u[1]"], vector[[3, 0]])()
    model.writer(["u[2]", "u[3]"], vector[1:3])()
    model.step(0, 1)
    whole, mixed = np.zeros(2), np.zeros(3)
    model.reader(["y[1]", "y[2]"], whole)()
    model.reader(["y[2]", "u[3]", "y[1]"], mixed)()
    assert whole.tolist() == (matrix @ vector).tolist()
    assert mixed.tolist() == [whole[1], 100, whole[0]]
    with pytest.raises(InputError, match="structural"):
        model.set("n", 2)


def test_writing_one_element_after_a_restore_keeps_the_restored_others(started):
    model = started(fmus.product(), values={"u[1]": 1})
    state = model.save_state()
    model.set("u[1]", 5)
    model.restore_state(state)
    model.set("u[2]", 2)
    assert [model.get(f"u[{index}]") for index in (1, 2, 3)] == [1, 2, 0]


def test_a_negated_alias_of_fmi1_has_the_other_sign(started):
    model = started(fmus.lag(1, extra=[fmus.variable("minus", 0, alias="negatedAlias")]), values={"x": 4})
    buffer = np.zeros(2)
    model.reader(["minus", "x"], buffer)()
    assert (model.get("minus"), buffer.tolist()) == (-4, [-4, 4])


@pytest.mark.parametrize("version", [2, 3])
def test_a_description_gives_units_bounds_and_feedthrough(version):
    rise = fmus.variable("rise", 30, unit="K", relativeQuantity="true", nominal=5)
    described = describe_fmu(fmus.lag(version, direct=True, input_unit="kW", extra=[rise], binary=False))
    variables = described.variables
    assert (variables["u"].unit, variables["a"].start, variables["a"].maximum) == ("kW", -1, 10)
    assert (variables["rise"].relative, variables["rise"].nominal, variables["u"].relative) == (
        True,
        5,
        False,
    )
    assert (described.feedthrough, described.feedthrough_declared) == ({"y": {"u"}}, True)
    assert describe_fmu(fmus.lag(version)).feedthrough == {"y": set()}


def test_an_output_that_lists_no_dependencies_is_assumed_to_depend_on_every_input():
    described = describe_fmu(fmus.lag(dependencies=None))
    assert (described.feedthrough, described.feedthrough_declared) == ({"y": {"u"}}, False)
