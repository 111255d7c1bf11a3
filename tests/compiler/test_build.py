"""Whole builds with each real compiler, checked against closed forms."""

import math
import shutil
import subprocess
import sys

import fmpy
import pytest

from orchestrator import Scenario, simulate
from orchestrator.compiler import build_fmu
from orchestrator.errors import InputError

pytestmark = pytest.mark.usefixtures("own_cache")

LAGS = """package Lags
  type Sign = enumeration(plus, minus);
  model Extra
    parameter Integer m = 1;
    Real z[m] = fill(1, m);
    Real total = sum(z);
  end Extra;
  model Bank "n equal lags at 20 °C"
    parameter Integer n = 2;
    parameter Real tau = 1;
    parameter Real gain = 2*tau;
    parameter Real weights[:] = {1, 2};
    parameter Boolean withExtra = false;
    parameter Sign sign = if tau > 0 then Sign.plus else Sign.minus;
    Extra extra if withExtra;
    Real x[n](each start = 1, each fixed = true);
    output Real y = (if sign == Sign.plus then 1 else -1)*gain*sum(weights)*sum(x);
  equation
    der(x) = -x/tau;
    annotation(experiment(Tolerance = 1e-8));
  end Bank;
  model Unsized
    parameter Integer n;
    Real x[n](each start = 1, each fixed = true);
    output Real y = sum(x);
  equation
    der(x) = -x;
  end Unsized;
end Lags;
"""


def final(build, name="y", interface="CoSimulation", **values):
    result = fmpy.simulate_fmu(
        str(build.path),
        stop_time=1,
        output_interval=0.5,
        start_values=values,
        output=[name],
        fmi_type=interface,
    )
    return result[name][-1]


def test_overrides_are_compiled_in_only_where_they_must_be(each_compiler, write_files):
    source = write_files({"Lags.mo": LAGS})
    plain = build_fmu("Lags.Bank", [source], compiler=each_compiler, parameters={"tau": 2})
    assert plain.compiled_in == set()
    for interface in ("CoSimulation", "ModelExchange"):
        assert final(plain, interface=interface, tau=2) == pytest.approx(4 * 3 * 2 * math.exp(-0.5), rel=1e-4)

    structural = {"n": 5, "gain": 7, "weights": [1, 2, 3], "sign": "minus", "withExtra": True, "extra.m": 4}
    changed = build_fmu("Lags.Bank", [source], compiler=each_compiler, parameters={"tau": 2, **structural})
    assert changed.compiled_in == set(structural)
    assert final(changed, tau=2) == pytest.approx(-7 * 6 * 5 * math.exp(-0.5), rel=1e-4)
    assert final(changed, "extra.total") == 4
    assert build_fmu(
        "Lags.Bank", [source], compiler=each_compiler, parameters={"tau": 3, **structural}
    ).cached


def test_override_acts_however_the_compiler_has_used_the_parameter(each_compiler, write_files):
    text = """model M
      record Medium parameter Real cp = 1; parameter Real rho = 2*cp; end Medium;
      record Water = Medium(cp = 4);
      model Part parameter Real k = 1; output Real y = k; end Part;
      function twice input Real u; output Real y; algorithm y := 2*u; end twice;
      parameter Medium medium = Water();
      parameter Water water;
      parameter Real branch = 1, choice = 1, length = 2, argument = 1, x0 = 1, factor = 0, table[2] = {1, 2};
      parameter Real evaluated = 1 annotation(Evaluate = true);
      parameter Integer index = 1, count = 2;
      parameter Integer n = integer(length);
      parameter Real derived = twice(argument);
      Part parts[2];
      Real x(start = x0, fixed = true), z, v[n] = ones(n);
      output Real y[13] = {z, if choice > 0 then 1 else 2, sum(v), derived, x, factor*time, evaluated,
        table[index], sum(i for i in 1:count), medium.cp, water.rho, parts[2].y, table[1]};
    equation
      der(x) = 0;
      if branch > 0 then z = 1; else z = 2; end if;
    end M;"""
    cases = [
        ("branch", -1, 2),
        ("choice", -1, 2),
        ("length", 3, 3),
        ("argument", 4, 8),
        ("x0", 5, 5),
        ("factor", 6, 6),
        ("evaluated", 7, 7),
        ("index", 2, 2),
        ("count", 4, 10),
        ("medium.cp", 9, 9),
        ("water.cp", 6, 12),
        ("parts[2].k", 13, 13),
        ("table[1]", 14, 14),
    ]
    plant = {"model": "M", "sources": [write_files({"M.mo": text})]}
    overrides = {f"m.{name}": value for name, value, _ in cases}
    scenario = Scenario(run={"duration": 1, "step": 1}, plants={"m": plant})
    last = simulate(scenario, overrides=overrides, compiler=each_compiler).signals.iloc[-1]
    got = {name: last[f"m.y[{row}]"] for row, (name, _, _) in enumerate(cases, start=1)}
    assert got == pytest.approx({name: expected for name, _, expected in cases})


def test_model_whose_size_has_no_default_builds_once_it_is_given(each_compiler, write_files):
    source = write_files({"Lags.mo": LAGS})
    build = build_fmu("Lags.Unsized", [source], compiler=each_compiler, parameters={"n": 3})
    assert final(build) == pytest.approx(3 / math.e, rel=1e-4)
    assert build_fmu("Lags.Unsized", [source], compiler=each_compiler, parameters={"n": 3}).cached


def test_package_saved_on_windows_builds_and_then_loads_no_compiler(each_compiler, write_files, tmp_path):
    def saved(text, encoding):
        return text.replace("\n", "\r\n").encode(encoding)

    folder = "Mine modeller på Ås/P"
    source = write_files(
        {
            f"{folder}/package.mo": saved("within ;\npackage P\nend P;\n", "utf-8-sig"),
            f"{folder}/package.order": saved("Base\nM\n", "utf-8-sig"),
            f"{folder}/Base.mo": saved(
                'within P;\nmodel Base\n output Real y "in °C, 5 €";\nend Base;', "cp1252"
            ),
            f"{folder}/M.mo": saved("within P;\nmodel M\n extends Base(y = 2*time);\nend M;", "utf-16"),
        }
    )
    build = build_fmu("P.M", [source], compiler=each_compiler)
    assert final(build) == pytest.approx(2)
    variables = fmpy.read_model_description(str(build.path), validate=False).modelVariables
    assert "in °C, 5 €" in [variable.description for variable in variables]
    assert not list((tmp_path / "temp").iterdir())

    code = (
        "import sys; from orchestrator.compiler import build_fmu;"
        f"print(build_fmu('P.M', [{str(source)!r}], compiler={each_compiler!r}).cached,"
        "{'rumoca', 'casadi', 'OMPython'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "True set()"


@pytest.mark.parametrize("fault", ["Real x = ;", "Real x = nothing;"])
def test_fault_is_shown_at_its_line_in_the_users_own_file(each_compiler, write_files, fault):
    source = write_files({"T.mo": f"model T\r\n\r\n  {fault}\r\nend T;\r\n".encode("utf-16")})
    with pytest.raises(InputError) as error:
        build_fmu("T", [source], compiler=each_compiler)
    assert f"{source}:3" in str(error.value)


@pytest.mark.msl
@pytest.mark.omc
def test_openmodelica_loads_the_standard_library_that_a_model_uses(write_files):
    text = """model M
      import Modelica.Blocks.Types.Init;
      Modelica.Blocks.Continuous.FirstOrder lag(u = 1, T = 2, initType = Init.InitialState);
      output Real y = lag.y;
      annotation(uses(Modelica(version = "4.0.0")));
    end M;"""
    build = build_fmu("M", [write_files({"M.mo": text})], compiler="openmodelica")
    assert final(build) == pytest.approx(1 - math.exp(-0.5), rel=1e-4)


@pytest.mark.msl
@pytest.mark.omc
def test_openmodelica_packs_a_table_and_c_code_from_the_package(write_files):
    text = r"""package P
      function triple input Real x; output Real y;
        external "C" annotation(Include = "#include \"f.c\"");
      end triple;
      model M
        Modelica.Blocks.Sources.CombiTimeTable table(tableOnFile = true, tableName = "t",
          fileName = Modelica.Utilities.Files.loadResource("modelica://P/Resources/t.txt"));
        output Real y = triple(table.y[1]);
      end M;
    end P;"""
    files = {
        "P/package.mo": text,
        "P/Resources/t.txt": "#1\ndouble t(2,2)\n0 0\n10 20\n",
        "P/Resources/Include/f.c": "double triple(double x) { return 3*x; }\n",
    }
    source = write_files(files)
    build = build_fmu("P.M", [source], compiler="openmodelica")
    shutil.rmtree(source.parent)
    assert final(build) == pytest.approx(6)


@pytest.mark.omc
def test_openmodelica_takes_a_string_override_as_plain_text(write_files):
    text = """model M
      parameter String site = "a";
      parameter String label = site;
      output Real y = time;
    end M;"""
    label = 'the "new" \\ one"); getVersion();'
    build = build_fmu(
        "M", [write_files({"M.mo": text})], compiler="openmodelica", parameters={"label": label}
    )
    variables = fmpy.read_model_description(str(build.path), validate=False).modelVariables
    assert [variable.start for variable in variables if variable.name == "label"] == [label]
