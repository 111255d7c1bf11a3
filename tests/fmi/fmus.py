"""FMUs for tests: the models of models.c with descriptions written here, and those of other exporters."""

import functools
import itertools
import subprocess
import sys
import zipfile
from contextlib import chdir
from pathlib import Path

import fmpy
import numpy as np

from orchestrator.scratch import Scratch

SOURCE = Path(__file__).with_name("models.c")
INTERFACES = [(1, "co-simulation"), *itertools.product((2, 3), ("co-simulation", "model-exchange"))]
_serial = itertools.count()


@functools.cache
def _scratch():
    return Scratch()


def new_path(suffix=""):
    return _scratch().path / f"file{next(_serial)}{suffix}"


@functools.cache
def library(*flags):
    out = new_path(fmpy.sharedLibraryExtension)
    subprocess.run(["cc", "-shared", "-fPIC", "-w", SOURCE, "-o", out, "-lm", *flags], check=True)
    return out.read_bytes()


def write_zip(files, path=None):
    path = path or new_path(".fmu")
    with zipfile.ZipFile(path, "w") as archive:
        for name, contents in files.items():
            archive.writestr(name, contents)
    return path


def _element(tag, inside="", **attributes):
    written = " ".join(f'{name}="{value}"' for name, value in attributes.items() if value is not None)
    return f"<{tag} {written}>{inside}</{tag}>"


def variable(name, reference, causality="local", type="Real", variability=None, initial=None, **more):
    if variability is None and (causality == "parameter" or type not in ("Real", "Float32")):
        variability = "fixed" if causality.endswith("arameter") else "discrete"
    common = {"name": name, "valueReference": reference, "causality": causality, "variability": variability}
    return {"type": type, "common": common | {"initial": initial}, "typed": more}


def _variable_xml(each, version):
    common, typed = dict(each["common"]), dict(each["typed"])
    inside = typed.pop("inside", "")
    if version == 3:
        tag = {"Real": "Float64", "Integer": "Int32"}.get(each["type"], each["type"])
        if tag in ("String", "Binary") and "start" in typed:
            inside = _element("Start", value=typed.pop("start"))
        return _element(tag, inside, **common, **typed)
    if version == 1:
        common |= {"initial": None, "alias": typed.pop("alias", None)}
        typed.pop("derivative", None)
        if common["causality"] == "parameter":
            common |= {"causality": "internal", "variability": "parameter"}
    return _element("ScalarVariable", _element(each["type"], **typed) + inside, **common)


def _structure(variables, version, dependencies):
    key = "valueReference" if version == 3 else "index"
    ids = {
        each["common"]["name"]: each["common"]["valueReference"] if version == 3 else index
        for index, each in enumerate(variables, 1)
    }
    outputs = ""
    for name in (each["common"]["name"] for each in variables if each["common"]["causality"] == "output"):
        listed = None if dependencies is None else " ".join(str(ids[n]) for n in dependencies.get(name, ()))
        outputs += _element("Output" if version == 3 else "Unknown", **{key: ids[name]}, dependencies=listed)
    states = "der(x)" in ids
    if version == 2:
        derivatives = _element("Derivatives", _element("Unknown", index=2)) if states else ""
        return _element("Outputs", outputs) + derivatives
    return outputs + (_element("ContinuousStateDerivative", valueReference=1) if states else "")


def description(guid, version, variables, *, dependencies=None, indicators=0, tool="tests", **options):
    flags = {"modelIdentifier": "models", f"canGetAndSetFMU{'State' if version == 3 else 'state'}": "true"}
    flags |= options.get("flags", {})
    inside = options.get("sources", "")
    sides = {
        "ModelExchange": _element("ModelExchange", inside, **flags, needsCompletedIntegratorStep="true"),
        "CoSimulation": _element(
            "CoSimulation", inside, **{"canHandleVariableCommunicationStepSize": 1} | flags
        ),
    }
    items = '<Item name="off" value="1"/><Item name="on" value="2"/>'
    types = {
        1: f'<Type name="Mode"><EnumerationType>{items}</EnumerationType></Type>',
        2: f'<SimpleType name="Mode"><Enumeration>{items}</Enumeration></SimpleType>',
        3: f'<EnumerationType name="Mode">{items}</EnumerationType>',
    }
    body = _element("TypeDefinitions", types[version])
    listed = _element("ModelVariables", "".join(_variable_xml(each, version) for each in variables))
    root = {"fmiVersion": f"{version}.0", "modelName": guid, "generationTool": tool}
    root |= (
        {"instantiationToken": guid}
        if version == 3
        else {"guid": guid, "numberOfEventIndicators": indicators}
    )
    if version == 1:
        root |= {"modelIdentifier": "models", "numberOfContinuousStates": 0}
        return _element("fmiModelDescription", body + listed + "<Implementation/>", **root)
    structure = _structure(variables, version, dependencies)
    structure += '<EventIndicator valueReference="0"/>' * indicators * (version == 3)
    body = "".join(sides[side] for side in options.get("sides", sides)) + body
    body += '<LogCategories><Category name="logStatusError"/></LogCategories>'
    return _element("fmiModelDescription", body + listed + _element("ModelStructure", structure), **root)


def binary_name(version):
    platform = fmpy.platform_tuple if version == 3 else fmpy.platform
    return f"binaries/{platform}/models{fmpy.sharedLibraryExtension}"


def pack(guid, version, variables, *, files=None, binary=True, **options):
    contents = {"modelDescription.xml": description(guid, version, variables, **options)}
    return write_zip(contents | ({binary_name(version): library()} if binary else {}) | (files or {}))


def _dynamics(version, start, input_unit=None, output_unit=None):
    return [
        variable("x", 0, initial="exact", start=start),
        variable("der(x)", 1, derivative=0 if version == 3 else 1),
        variable("u", 2, "input", start=0, unit=input_unit),
        variable("y", 3, "output", unit=output_unit),
        variable("failAt", 8, "parameter", start=1e30),
        variable("status", 9, "parameter", start=3),
        variable("endAt", 10, "parameter", start=1e30),
    ]


def lag(version=2, *, guid="lag", direct=False, input_unit=None, output_unit=None, extra=(), **options):
    """x' = a x + b u and y = c x + d u, from x = 1. Its co-simulation steps are exact."""
    variables = [
        *_dynamics(version, 1, input_unit, output_unit),
        variable("a", 4, "parameter", start=-1, max=10),
        variable("b", 5, "parameter", start=1, variability="tunable"),
        variable("c", 6, "parameter", start=1),
        variable("d", 7, "parameter", start=0),
        variable("saved", 18),
        *extra,
    ]
    return pack(guid, version, variables, **{"dependencies": {"y": ["u"] * direct}} | options)


def saw(version=2):
    """x' = u while it runs, and x falls back to resetTo when it reaches 1. A clock ticks every period."""
    counters = {"resets": 12, "ticks": 13, "resetTime": 14, "events": 16}
    variables = [
        *_dynamics(version, 0),
        variable("period", 11, "parameter", start=1e30),
        variable("resetTo", 17, "parameter", start=0),
        variable("runs", 15, "input", "Boolean", start="true"),
        *(variable(name, at, "output", variability="discrete") for name, at in counters.items()),
    ]
    return pack("saw", version, variables, dependencies={}, indicators=1, sides=["ModelExchange"])


def echo(version, types):
    """For each type, the output <type>_out repeats the input <type>_in."""
    variables = []
    for reference, type in enumerate(types, 20):
        declared = {"declaredType": "Mode"} if type == "Enumeration" else {}
        start = {"Enumeration": 1, "String": "", "Binary": ""}.get(type, 0)
        variables += [
            variable(f"{type}_in", reference, "input", type, start=start, **declared),
            variable(f"{type}_out", reference + 100, "output", type, **declared),
        ]
    return pack("echo", version, variables, dependencies={f"{type}_out": [f"{type}_in"] for type in types})


def product():
    """y = A u in FMI 3, where A has 2 rows and n columns."""
    two, n = '<Dimension start="2"/>', '<Dimension valueReference="50"/>'
    variables = [
        variable("n", 50, "structuralParameter", "UInt64", start=3, max=8),
        variable("A", 51, "parameter", start=0, inside=two + n),
        variable("u", 52, "input", start=0, inside=n),
        variable("y", 53, "output", inside=two),
    ]
    return pack("product", 3, variables, dependencies={"y": ["u"]})


def staircase(levels, step):
    """The input u for FMPy, held over each step."""
    times = np.repeat(np.arange(len(levels) + 1) * step, 2)[1:-1]
    return np.rec.fromarrays([times, np.repeat(levels, 2)], names=["time", "u"])


_PYTHON_TANK = """
from pythonfmu{suffix} import Fmi{version}Causality as Causality, Fmi{version}Slave, {real} as Real
from pythonfmu{suffix} import Fmi{version}Variability as Variability

class Tank{version}(Fmi{version}Slave):
    def __init__(self, **options):
        super().__init__(**options)
        self.time, self.u, self.y, self.a = 0.0, 0.0, 1.0, -1.0
        self.register_variable(Real("time", causality=Causality.{time}, variability=Variability.continuous))
        self.register_variable(Real("u", causality=Causality.input, variability=Variability.continuous))
        self.register_variable(Real("y", causality=Causality.output, variability=Variability.continuous))
        self.register_variable(Real("a", causality=Causality.parameter, variability=Variability.tunable))

    def do_step(self, time, size):
        self.y += size * (self.a * self.y + self.u)
        {then}
        return True
"""


@functools.cache
def python_tank(version, then="pass"):
    """y' = a y + u by Euler's method from y = 1, from pythonfmu or pythonfmu3. ``then`` ends a step."""
    folder = new_path()
    folder.mkdir()
    words = {2: ("", "Real", "local"), 3: ("3", "Float64", "independent")}[version]
    script = folder / f"tank{version}.py"
    script.write_text(
        _PYTHON_TANK.format(version=version, suffix=words[0], real=words[1], time=words[2], then=then)
    )
    command = [sys.executable, "-m", f"pythonfmu{words[0]}", "build", "-f", script, "-d", folder]
    subprocess.run(command, check=True, capture_output=True)
    return folder / f"Tank{version}.fmu"


@functools.cache
def casadi_oscillator():
    """Van der Pol's oscillator, forced by u: FMI 3 model exchange as CasADi exports it, sources only."""
    import casadi

    dae = casadi.DaeBuilder("oscillator")
    dae.add("t", "independent")
    position, speed = (
        dae.add(name, "output", {"start": start, "initial": "exact"}) for name, start in (("x", 1), ("v", 0))
    )
    force = dae.add("u", "input", {"start": 0})
    dae.eq(dae.der(position), speed)
    dae.eq(dae.der(speed), (1 - position**2) * speed - position + force)
    folder = new_path()
    folder.mkdir()
    with chdir(folder):
        exported = dae.export_fmu({"no_warning": True})
        return write_zip({name: Path(file).read_bytes() for file, name in exported.items()})
