"""What cannot be compiled is refused with its name and its place."""

import pytest

from orchestrator.errors import InputError
from tests.compiler.embedded.harness import sort

UNSUPPORTED = {
    r"external functions \(M.f\)": (
        'function f input Real x; output Real y; external "C"; end f; Real y = f(time);'
    ),
    r"delay\(\)": "Real y = delay(time, 1);",
    "clocks": "Real y; equation when Clock(0.1) then y = 1; end when;",
    r"clocks \(": "Clock c = Clock(1); Real y = sample(time, c);",
    r"terminate\(\)": 'equation when time > 1 then terminate("done"); end when;',
    "spatialDistribution": (
        "Real a, b; equation (a, b) = spatialDistribution(1, 2, time, true, {0, 1}, {0, 0});"
    ),
    "expandable connectors": "expandable connector Bus end Bus; Bus bus;",
    "higher-index .* x, y": (
        "Real x, y, u, v, F; equation der(x) = u; der(y) = v; der(u) = -F*x; "
        "der(v) = -F*y - 9; x^2 + y^2 = 1;"
    ),
    "higher-index .* x": "Real x, y; equation der(x) = y; x = sin(time);",
    r"der\(\) of the input u": "input Real u; Real y = der(u);",
    "an implicit range": "Real x[3]; equation for i loop x[i] = i; end for;",
    "both modifiers and a value": "model A replaceable Real k; end A; A a(redeclare Real k(min = 0) = 5);",
    "String variables": 'String s = "a";',
    "loop through discrete variables": "Boolean a, b; equation a = not b or time > 1; b = a and time > 2;",
}
WRONG = {
    r"M.mo:2: Syntax error": "Real x\nequation x = 1;",
    r"M.mo:3: .*'speed'": "Real x;\nequation x = speed;",
    r"M.mo:2: .*'Heater'": "Heater heater;",
    "1 equations and 2 unknowns.*\n.*determine (a, b|b, a)": "Real a, b; equation a*b = 1;",
    r"3 equations and 2 unknowns.*\n.*determine a, at .*M.mo:4, .*M.mo:3": (
        "Real a, b; equation\na = 1;\na = time; b = 2;"
    ),
    "structurally singular.*\n.*determine (b, c|c, b).*\n.*determine a": (
        "Real a, b, c; equation a = 1; a^2 = time; b*c = 1;"
    ),
    "singular.* (a, b|b, a)": "Real a, b; equation a + b = time; 2*a + 2*b = 1;",
    "no element 'kk'. Did you mean 'k'": "model A parameter Real k = 1; end A; A a(kk = 2);",
    "strat": "Real x(strat = 1); equation der(x) = 1;",
    "final": "model A final parameter Real k = 1; end A; A a(k = 2);",
    "M.mo:2: The parameter k has no value": "parameter Real k; Real x = k;",
    "M.mo:2: .*cyclic.*'a'": "parameter Real a = b, b = a;",
    "M.mo:3: The subscript 3 is outside x": "Real x[2]; equation\nx[1] = 1; x[3] = 2;",
    r"M.mo:3: The sizes \[2\] and \[3\]": "Real x[2]; equation\nx = {1, 2, 3};",
    "of type Integer, but is given a value of type Real": "parameter Integer n = 5/2;",
    "The Integer n cannot equal a Real": "Integer n; equation n = time;",
    "Boolean": "Real x; equation x = time > 1;",
    "same number of equations": "Real a, b; equation if time > 1 then a = 1; b = 2; else a = 1; end if;",
    "No initial equation determines k": "parameter Real k(fixed = false); Real x = k;",
    "needs a state": "Real x = time; equation when time > 1 then reinit(x, 0); end when;",
    "without its input 'b'": "function f input Real a, b; output Real y = a + b; end f; Real y = f(1);",
    "f does not assign its output y": "function f input Real a; output Real y; end f; Real y = f(1);",
    "No inner": "model A outer Real T; Real y = T; end A; A a;",
    "pre\\(x\\)": "Real x = time, y = pre(x);",
    "'k' cannot depend on continuous variable 'x'": "Real x = time; parameter Real k = x;",
}


@pytest.mark.parametrize("construct", UNSUPPORTED)
def test_an_unsupported_construct_is_named_with_a_pointer_to_openmodelica(tmp_path, construct):
    with pytest.raises(InputError, match=rf"M.mo:2: .*does not support .*{construct}.*OpenModelica"):
        sort(tmp_path, UNSUPPORTED[construct])


@pytest.mark.parametrize("message", WRONG)
def test_a_wrong_model_is_refused_with_the_cause(tmp_path, message):
    with pytest.raises(InputError, match=message):
        sort(tmp_path, WRONG[message])


@pytest.mark.parametrize(
    ("modifiers", "message"),
    [
        ({"nn": 2}, "Did you mean 'n'"),
        ({"n": 2.5}, "Integer"),
        ({"k": 1}, "final"),
        ({"v": [1]}, "size"),
        ({"n": -1}, "0 or more"),
    ],
)
def test_a_bad_override_is_refused(tmp_path, modifiers, message):
    with pytest.raises(InputError, match=message):
        sort(
            tmp_path,
            "parameter Integer n = 2; final parameter Real k = 2; parameter Real v[n] = ones(n);",
            **modifiers,
        )
