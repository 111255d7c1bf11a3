"""Compiles Modelica text, and runs the FMU through FMPy alone."""

from contextlib import contextmanager

import fmpy
import numpy as np
from fmpy.fmi2 import FMU2Slave, fmi2CallbackFunctions, fmi2CallbackLoggerTYPE

from orchestrator.compiler.embedded import compile_model, sorted_model


def write(folder, body):
    source = folder / "M.mo"
    source.write_text(f"model M\n{body}\nend M;\n", encoding="utf-8")
    return source


def sort(folder, body, **modifiers):
    return sorted_model("M", [write(folder, body)], modifiers)


class Fmu:
    """The model ``M`` with the given body, or a named model from other sources."""

    def __init__(self, folder, body, modifiers=None, libraries=(), name="M"):
        self.path = folder / "M.fmu"
        compile_model(name, [write(folder, body)], libraries, modifiers or {}, self.path)
        self.folder = fmpy.extract(self.path, folder / "unpacked")
        self.description = fmpy.read_model_description(
            self.path, validate=True, validate_model_structure=True
        )
        self.variables = {variable.name: variable for variable in self.description.modelVariables}

    @contextmanager
    def running(self, values=None, tolerance=1e-9, start=0.0):
        instance = Running(self)
        try:
            instance.slave.setupExperiment(tolerance=tolerance, startTime=start)
            instance.time = start
            instance.set(values or {})
            instance.slave.enterInitializationMode()
            instance.slave.exitInitializationMode()
            yield instance
        except fmpy.fmi1.FMICallException as error:
            raise RuntimeError("\n".join(instance.log)) from error
        finally:
            instance.slave.freeInstance()

    def at(self, time, values=None, steps=1, **options):
        """Every variable at a time that is reached in equal steps."""
        with self.running(values, **options) as instance:
            for moment in np.linspace(instance.time, time, steps + 1)[1:]:
                instance.advance(moment)
            return {name: instance[name] for name in self.variables}

    def exchanged(self, time, values=None):
        """The same from the model-exchange side, integrated by FMPy's CVODE."""
        names = [name for name, variable in self.variables.items() if variable.type != "String"]
        rows = fmpy.simulate_fmu(
            self.folder,
            fmi_type="ModelExchange",
            stop_time=time,
            output_interval=time / 50,
            relative_tolerance=1e-10,
            start_values=values or {},
            output=names,
        )
        return {name: rows[name][-1] for name in names}


class Running:
    def __init__(self, fmu):
        self._variables, self.log, self.time = fmu.variables, [], 0.0
        identifier = fmu.description.coSimulation.modelIdentifier
        self.slave = FMU2Slave(
            guid=fmu.description.guid, unzipDirectory=fmu.folder, modelIdentifier=identifier
        )
        self._callbacks = fmi2CallbackFunctions()
        self._callbacks.logger = fmi2CallbackLoggerTYPE(
            lambda *arguments: self.log.append(arguments[4].decode())
        )
        self.slave.instantiate(callbacks=self._callbacks)

    def _accessor(self, verb, name):
        variable = self._variables[name]
        kind = "Integer" if variable.type == "Enumeration" else variable.type
        return getattr(self.slave, verb + kind), [variable.valueReference]

    def __getitem__(self, name):
        read, references = self._accessor("get", name)
        return read(references)[0]

    def set(self, values):
        for name, value in values.items():
            write_values, references = self._accessor("set", name)
            write_values(references, [value])

    def advance(self, time):
        self.slave.doStep(self.time, time - self.time)
        self.time = time


def vector(values, name):
    return [value for key, value in values.items() if key.startswith(f"{name}[") and key.endswith("]")]
