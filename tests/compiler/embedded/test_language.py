"""Each construct of the language, against values worked out by hand or by NumPy."""

import math

import numpy as np
import pytest
from pytest import approx

from tests.compiler.embedded.harness import Fmu, vector

CLASSES = """
  type Temperature = Real(unit = "K", start = 290);
  type Triple = Real[3](each unit = "m");
  type Season = enumeration(winter, spring, summer);
  record Material parameter Real rho = 1000; parameter Real cp = 4000;
    final parameter Real C = rho*cp; end Material;
  record Brick = Material(rho = 1800, cp = 800);
  record Wall Material core; parameter Real d[:] = {0.1}; end Wall;
  package Fluid
    constant Real cp = 1;
    replaceable function h input Real T; output Real y; algorithm y := cp*T; end h;
    function twice input Real T; output Real y; algorithm y := 2*h(T); end twice;
  end Fluid;
  package Water extends Fluid(cp = 4); end Water;
  package Oil
    extends Fluid(cp = 2);
    redeclare function h input Real T; output Real y; algorithm y := cp*T^2; end h;
  end Oil;
  package Base
    replaceable partial function f input Real x; output Real y; end f;
    replaceable record State end State;
  end Base;
  package Derived
    extends Base;
    redeclare function extends f algorithm y := 7*x; end f;
    redeclare record extends State Real T; end State;
  end Derived;
  model Pipe
    replaceable package Medium = Fluid;
    Real y = Medium.twice(3) + Medium.cp;
  end Pipe;
  model Run
    replaceable package Medium = Fluid;
    Pipe pipes[2](redeclare each package Medium = Medium);
  end Run;
  partial block Unit parameter Real k = 1; parameter Real b = 0; Real y; end Unit;
  block Line extends Unit; equation y = k*time + b; end Line;
  block Square extends Unit(k = 5); equation y = k*time^2 + b; end Square;
  model Holder
    replaceable Line plain(b = 1);
    replaceable Line constrained(k = 9) constrainedby Unit(b = 2);
    replaceable model Part = Line;
    Part part(b = 3);
  end Holder;
  model Ambient parameter Real T = 280; end Ambient;
  model Leaf outer Ambient ambient; Real y = ambient.T; end Leaf;
  model Branch Leaf leaf; end Branch;
  model Shaded inner Ambient ambient(T = 270); Leaf leaf; end Shaded;
  model Cell parameter Real v[2] = {1, 2}; parameter Real w = 0; Real x[2](each start = w);
    equation der(x) = v; end Cell;
  package Scoped
    constant Real g = 10;
    model Old Real y = g; end Old;
    model New extends Old; parameter Real g = 3; Real z = g; end New;
  end Scoped;

  package Air constant Real cp = 1; function twice input Real T; output Real y = 0; end twice; end Air;
  package Brine constant Real cp = 3; function twice input Real T; output Real y = 9*T; end twice; end Brine;
  model Duct replaceable package Medium = Air; Real y = Medium.twice(Medium.cp); end Duct;
  model Open replaceable parameter Real k = 1; replaceable Line lines[2]; end Open;

  Duct duct(redeclare package Medium = Brine);
  Open open(redeclare parameter Real k = rho, redeclare Square lines[3]); parameter Real rho = 8;
  Temperature T; Triple place = {1, 2, 3}*time;
  parameter Season season = Season.spring;
  parameter Real load[Season] = {30, 20, 10};
  Season now = if time > 1 then Season.summer else Season.winter;
  Season cast = Season(if time > 1 then 2 else 1);
  Real demand = load[now], rank = Integer(season) + (if season < Season.summer then 10 else 0);
  parameter Material water; parameter Brick brick; parameter Material made = Material(cp = 2, rho = 3);
  parameter Wall wall(core = brick, d = {0.1, 0.2, 0.3});
  parameter Material layers[2] = {Material(1, 2), Brick()};
  Real capacity = wall.core.C*sum(wall.d), total = sum(layers.C);
  Pipe plain, wet(redeclare package Medium = Water);
  Run run(redeclare package Medium = Oil);
  Derived.State state(T = Derived.f(time));
  Holder holder(redeclare Square plain, redeclare Square constrained, redeclare model Part = Square(k = 6));
  inner Ambient ambient; Branch branch; Shaded shaded;
  Cell split[2](v = {{1, 2}, {3, 4}}, w = {10, 20}), alike[2](each v = {5, 6}), grid[2, 2](w = [1, 2; 3, 4]);
  Scoped.New scoped;
  parameter Boolean extra = false;
  Line absent if extra;
equation
  der(T) = 1;
"""


@pytest.fixture(scope="module")
def classes(tmp_path_factory):
    return Fmu(tmp_path_factory.mktemp("classes"), CLASSES)


@pytest.mark.parametrize(
    "expected",
    [
        pytest.param({"T": 292, "place[3]": 6}, id="types carry attributes and dimensions"),
        pytest.param({"now": 3, "cast": 2, "demand": 10, "rank": 12}, id="enumerations order and index"),
        pytest.param(
            {"water.C": 4e6, "made.C": 6, "capacity": 1800 * 800 * 0.6, "total": 2 + 1800 * 800}, id="records"
        ),
        pytest.param({"plain.y": 7, "wet.y": 28, "run.pipes[2].y": 38}, id="redeclared packages"),
        pytest.param({"duct.y": 27}, id="a package that is only named in a redeclaration"),
        pytest.param({"open.k": 8, "open.lines[3].y": 20}, id="redeclare with a value or a size"),
        pytest.param({"state.T": 14}, id="class extends"),
        pytest.param({"holder.plain.y": 21, "holder.constrained.y": 22, "holder.part.y": 27}, id="redeclare"),
        pytest.param({"branch.leaf.y": 280, "shaded.leaf.y": 270}, id="outer finds the nearest inner"),
        pytest.param(
            {"split[2].x[1]": 26, "alike[2].x[2]": 12, "grid[2,1].x[2]": 7}, id="each and split modifiers"
        ),
        pytest.param({"scoped.y": 10, "scoped.z": 3}, id="a base does not see the names of its heir"),
    ],
)
def test_classes(classes, expected):
    found = classes.at(2)
    assert {name: found[name] for name in expected} == approx(expected)


def test_a_computed_field_follows_one_that_is_set_though_a_constructor_made_the_record(classes):
    found = classes.at(0, {"made.rho": 5, "layers[2].cp": 1})
    assert (found["made.C"], found["total"]) == (10, 1802)


def test_a_conditional_component_that_is_off_is_gone(classes):
    assert "absent.y" not in classes.variables
    assert classes.variables["extra"].causality == "calculatedParameter"


A = np.array([[1.0, 2, 3], [4, 5, 7]])
X = np.array([2.0, -4, 6])
EXPRESSIONS = {
    "A*x": A @ X,
    "{1, 2}*A": np.array([1, 2]) @ A,
    "x*x": X @ X,
    "A*transpose(A)": A @ A.T,
    "(A*transpose(A))^2": (A @ A.T) @ (A @ A.T),
    "A[:, 2]": A[:, 1],
    "A[end, 2:end]": A[1, 1:],
    "A[{2, 1}, 1:2:3]": A[[1, 0]][:, ::2],
    "x[end:-1:1]": X[::-1],
    "x .* x ./ (x .+ 1) - x .^ 2": X * X / (X + 1) - X**2,
    "2 .^ x": 2**X,
    "[x, 2*x; 1, 2]": np.vstack([np.column_stack([X, 2 * X]), [1, 2]]),
    "cat(1, x, {1}, x[2:1])": [*X, 1],
    "{x[i]*j for j in 1:2, i in 1:3}": np.outer(X, [1, 2]),
    "sum(A[i, j]*x[j] for i in 1:2, j in 1:3)": (A @ X).sum(),
    "sum(A[i, :] for i in 1:2)": A.sum(axis=0),
    "{product(x), min(x), max(A), max(abs(x[i]) for i in 1:2), sum(x[2:1])}": [-48, -4, 7, 4, 0],
    "cross(x, {1, 0, 2})": np.cross(X, [1, 0, 2]),
    "diagonal(x) + identity(3) + outerProduct(x, ones(3))": np.diag(X) + np.eye(3) + np.outer(X, np.ones(3)),
    "linspace(0, time, 5) + fill(1, 5) + zeros(size(A, 2) + ndims(A))": np.linspace(1, 3, 5),
    "0:0.1:0.3": [0, 0.1, 0.2, 0.3],
    "vector(matrix(x))*scalar({{2}})": 2 * X,
    "{-time^2, 2^(-1), 7/2, 1 - time - 3, 8/time/2}": [-4, 0.5, 3.5, -4, 2],
    "{div(7, 2), div(-7, 2), mod(-7, 2), rem(-7, 2), mod(7, -2)}": [3, -3, 1, -1, -1],
    "{div(x[2], 3), mod(x[2], 3), rem(x[2], 3), floor(x[2]/3), ceil(x[2]/3), integer(-time/3)}": [
        -1,
        2,
        -1,
        -2,
        -1,
        -1,
    ],
    "{sign(x[2]), sqrt(time), exp(time), log(time), log10(time), atan2(x[2], -time), tanh(time)}": [
        *(-1, math.sqrt(2), math.exp(2), math.log(2), math.log10(2), math.atan2(-4, -2), math.tanh(2)),
    ],
    "sin(x) + cos(x) + tan(x) + atan(x)": np.sin(X) + np.cos(X) + np.tan(X) + np.arctan(X),
    "asin(x/9) + 2*acos(x/9) + sinh(x) + cosh(x)": np.arcsin(X / 9) + 2 * np.arccos(X / 9) + np.exp(X),
    "{semiLinear(x[1], 2, 3), semiLinear(x[2], 2, 3), homotopy(time, 0), smooth(0, time)}": [4, -12, 2, 2],
    "{if i == 1 then 0 else x[i - 1] for i in 1:3}": [0, 2, -4],
    "noEvent(if x[2] > 0 then sqrt(x[2]) elseif x[2] > -1 then 1 else 2)": 2,
    "der(time^3*exp(time)/(1 + time))": math.exp(2) * (20 / 3 - 8 / 9),
}


@pytest.fixture(scope="module")
def expressions(tmp_path_factory):
    lines = ["parameter Real A[2, 3] = [1, 2, 3; 4, 5, 7];", "Real x[3] = {1, -2, 3}*time;"]
    for number, (text, value) in enumerate(EXPRESSIONS.items()):
        lines.append(f"Real y{number}{list(np.shape(value)) or ''} = {text};")
    return Fmu(tmp_path_factory.mktemp("expressions"), "\n".join(lines)).at(2)


@pytest.mark.parametrize("text", EXPRESSIONS)
def test_expression(expressions, text):
    name = f"y{list(EXPRESSIONS).index(text)}"
    assert (vector(expressions, name) or [expressions[name]]) == approx(
        np.ravel(EXPRESSIONS[text]), rel=1e-12
    )


FUNCTIONS = """
  record Pair Real a; Real b[2]; end Pair;
  function interpolate
    input Real x; input Real table[:, 2]; output Real y;
  protected
    Integer i = 1;
  algorithm
    if x <= table[1, 1] then y := table[1, 2]; return; end if;
    while i < size(table, 1) - 1 and x > table[i + 1, 1] loop i := i + 1; end while;
    y := table[i, 2] + (table[i + 1, 2] - table[i, 2])*(x - table[i, 1])/(table[i + 1, 1] - table[i, 1]);
  end interpolate;
  function root
    input Real a; input Real tolerance = 1e-13*a; output Real x = a;
  algorithm
    while abs(x^2 - a) > tolerance loop x := (x + a/x)/2; end while;
  end root;
  function firstAbove
    input Real v[:]; input Real limit; output Integer place; output Real before;
  algorithm
    place := 0; before := 0;
    for i in 1:size(v, 1) loop
      if v[i] > limit then place := i; break; end if;
      before := before + v[i];
    end for;
  end firstAbove;
  function sorted
    input Real v[:]; output Real s[size(v, 1)] = v;
  protected
    Real kept;
  algorithm
    for i in 1:size(v, 1), j in 1:size(v, 1) - 1 loop
      if s[j] > s[j + 1] then kept := s[j]; s[j] := s[j + 1]; s[j + 1] := kept; end if;
    end for;
  end sorted;
  function factorial input Integer n; output Integer y;
    algorithm y := if n < 2 then 1 else n*factorial(n - 1); end factorial;
  function paired input Real x; output Pair p; algorithm p.a := x; p.b[1] := 2*x;
    p.b[2] := p.a + p.b[1]; end paired;
  function summed input Pair p; output Real y; algorithm y := p.a + sum(p.b); end summed;
  function marked input Integer i; output Real v[3]; algorithm v := zeros(3); v[i] := 1; end marked;
  partial function Integrand input Real x; output Real y; end Integrand;
  function power extends Integrand; input Real n; algorithm y := x^n; end power;
  function cube = power(n = 3);
  function simpson input Integrand f; input Real b; output Real y;
    algorithm y := b/6*(f(0) + 4*f(b/2) + f(b)); end simpson;
  function triangle input Integer n; output Real y = 0; algorithm for i in 1:n loop y := y + i;
    end for; end triangle;

  parameter Real table[4, 2] = [1, 10; 2, 20; 4, 0; 5, 1];
  parameter Integer n = 5;
  Real looked = interpolate(time, table), rooted = root(time + 1), many[2] = root({4, 9}*(1 + time));
  Real before, ordered[3] = sorted({3, time, 1}), product5 = factorial(n), viaRecord = summed(paired(time));
  Pair pair = paired(time);
  Real one[3] = marked(if time > 2 then 3 else 1);
  Real area = simpson(function power(n = 2), time), named = power(n = 2, x = time) + cube(time);
  Real counted = triangle(integer(time));
  Integer place;
  Real running, clipped, chosen[2];
equation
  (, before) = firstAbove({1, 2, 3}, time);
  place = firstAbove({1, 2, 3}, floor(time));
algorithm
  running := 0;
  for i in 1:3 loop running := 2*running + time; end for;
  clipped := running;
  if clipped > 10 then clipped := 10; end if;
  running := running + 1;
  chosen := {0, 0};
  chosen[if time > 2 then 2 else 1] := time;
"""


@pytest.fixture(scope="module")
def functions(tmp_path_factory):
    return Fmu(tmp_path_factory.mktemp("functions"), FUNCTIONS)


@pytest.mark.parametrize("t", [0.5, 1.25, 2.5, 4.5])
def test_functions_and_algorithms_take_every_path(functions, t):
    found = functions.at(t)
    expected = {
        "looked": np.interp(t, [1, 2, 4, 5], [10, 20, 0, 1]),
        "rooted": math.sqrt(t + 1),
        "many[2]": 3 * math.sqrt(t + 1),
        "before": sum(v for v in (1, 2, 3) if v <= t),
        "place": next((v for v in (1, 2, 3) if v > t), 0),
        "product5": 120,
        "viaRecord": 6 * t,
        "pair.b[2]": 3 * t,
        "one[3]": float(t > 2),
        "area": t**3 / 3,
        "named": t**2 + t**3,
        "counted": sum(range(int(t) + 1)),
        "running": 7 * t + 1,
        "clipped": min(7 * t, 10),
        "chosen[2]": t * (t > 2),
    }
    assert {name: found[name] for name in expected} == approx(expected, rel=1e-12)
    assert vector(found, "ordered") == sorted([3, t, 1])


def test_if_equations_switch_at_run_time_or_choose_the_structure(tmp_path):
    fmu = Fmu(
        tmp_path,
        """
        parameter Boolean doubled = false, steady = false; parameter Integer n = 3;
        Real a, b, c, x(start = 0), v[n];
      equation
        if doubled then a = 2*time; else a = time; end if;
        if time > 1 then b + c = 3; b - c = 1; else c = 5; b = 2*c; end if;
        if steady then x = 1; else der(x) = 1 - x; end if;
        for i in 1:n loop
          if i == 1 then v[i] = a; else v[i] = 2*v[i - 1]; end if;
        end for;""",
    )
    early, late = fmu.at(0.5), fmu.at(2, {"doubled": True})
    assert [early[name] for name in ("b", "c", "v[3]", "x")] == approx([10, 5, 2, 1 - math.exp(-0.5)])
    assert [late[name] for name in ("b", "c", "v[3]")] == approx([2, 1, 16])
    assert fmu.variables["steady"].causality == fmu.variables["n"].causality == "calculatedParameter"


def test_streams_mix_by_flow_through_outer_connectors_and_reverse(tmp_path):
    fmu = Fmu(
        tmp_path,
        """
        connector Port Real p; flow Real m; stream Real h; end Port;
        model Pump parameter Real m, h; Port port; equation port.m = -m; port.h = h; end Pump;
        model Pipe Port a, b; equation a.m + b.m = 0; a.p - b.p = 2*a.m; b.h = inStream(a.h);
          a.h = inStream(b.h); end Pipe;
        model Line Port a, b; Pipe pipe[2];
        equation connect(a, pipe[1].a); connect(pipe[1].b, pipe[2].a); connect(pipe[2].b, b); end Line;
        model Sea Port port; Real E(start = 0, fixed = true);
        equation port.p = 1; port.h = 5; der(E) = port.m*actualStream(port.h); end Sea;
        Pump hot(m = 1, h = 100), cold(m = 3, h = 20); Line line; Sea sea, lake;
        Real returned = inStream(hot.port.h);
      equation
        connect(hot.port, line.a); connect(cold.port, line.a); connect(line.b, sea.port);""",
    )
    forward, backward = fmu.at(2), fmu.at(2, {"hot.m": -4})
    assert [forward[name] for name in ("sea.E", "hot.port.p", "lake.port.m")] == approx([2 * 160, 17, 0])
    assert [backward[name] for name in ("sea.E", "returned")] == approx([-2 * 5, (3 * 20 + 5) / 4])
