"""One plant of a scenario: compiled if need be, opened, and given its parameters."""

import hashlib
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any

from orchestrator import references
from orchestrator.compiler import Build, build_fmu
from orchestrator.engine.settings import scalars
from orchestrator.engine.watch import ACTIVITY, IDLE, Watch
from orchestrator.errors import InputError, OrchestratorError, unknown
from orchestrator.fmi import Description, Model, PythonModel, describe_fmu, open_fmu
from orchestrator.fmi.model import Value, Variable
from orchestrator.scenario import PlantSpec


def build_plant(name: str, spec: PlantSpec, compiler: str) -> Build | None:
    """The FMU of a plant that is a Modelica model."""
    if spec.model is None:
        return None
    try:
        return build_fmu(spec.model, spec.sources, compiler=compiler, parameters=spec.parameters)
    except OrchestratorError as error:
        error.args = (f"Plant '{name}': {error}",)
        raise


def describe_plant(name: str, spec: PlantSpec, compiler: str) -> Description:
    """What a plant offers. No FMU is loaded."""
    build = build_plant(name, spec, compiler)
    fmu = build.path if build else spec.fmu
    return describe_fmu(fmu, interface=spec.interface) if fmu else _python_model(spec).description


class Plant:
    """``variables`` and ``inputs`` use the model's own names, without the plant's."""

    def __init__(self, name: str, spec: PlantSpec, compiler: str, watch: Watch) -> None:
        self.name, self.spec, self._watch = name, spec, watch
        self.activity = watch.register(f"Plant '{name}'")
        watch.now[ACTIVITY] = IDLE
        self.build = build_plant(name, spec, compiler)
        self._fmu = self.build.path if self.build else spec.fmu

    def open(self, log: Callable[[str], None]) -> Model:
        self._watch.now[ACTIVITY] = self.activity
        spec = self.spec
        try:
            self.model: Model = (
                open_fmu(
                    self._fmu,
                    name=self.name,
                    interface=spec.interface,
                    backend=spec.backend,
                    tolerance=spec.tolerance,
                    log=lambda message: log(f"{self.name}: {message}"),
                )
                if self._fmu
                else _python_model(spec)
            )
        except InputError as error:
            raise InputError(f"Plant '{self.name}': {error}") from error
        return self.model

    def configure(self) -> None:
        """Set the parameters, and gather the values that the inputs start from."""
        compiled_in = self.build.compiled_in if self.build else frozenset()
        given = {key: value for key, value in self.spec.parameters.items() if key not in compiled_in}
        declared = self.model.description.variables
        sizes = {key: value for key, value in given.items() if key in declared and declared[key].structural}
        self._set(scalars(self.name, "parameter", sizes, declared))

        self.variables = self._with_units(dict(self.model.description.variables))
        values = scalars(
            self.name, "parameter", {k: given[k] for k in given if k not in sizes}, self.variables
        )
        self.inputs = {name: each for name, each in self.variables.items() if each.causality == "input"}
        self.overridden_inputs = {name: values.pop(name) for name in self.inputs if name in values}
        self.given_parameters = values
        self._set(values)
        self.given_inputs = (
            scalars(self.name, "input", self.spec.inputs, self.inputs) | self.overridden_inputs
        )

    @property
    def warnings(self) -> list[str]:
        """OpenModelica's are left to ``build`` and the record, as most concern style or library code."""
        compiler = self.build.warnings if self.build and self.build.compiler == "embedded" else ()
        return [*compiler, *self.model.description.warnings]

    @property
    def cannot_restore(self) -> str | None:
        """Why this plant cannot return to an earlier state, if it cannot."""
        if self.model.description.can_restore:
            return None
        hint = " (it could with the embedded compiler)" if self.build else ""
        return f"plant '{self.name}' cannot restore its state{hint}"

    def provenance(self) -> dict[str, Any]:
        facts: dict[str, Any] = {"model": self.spec.model or self.model.description.name}
        if self.build:
            facts |= {"compiler": self.build.compiler, "compiler_version": self.build.version}
            facts |= {"cached": self.build.cached, "source_sha256": self.build.source_hash}
            facts |= {"compiler_warnings": list(self.build.warnings)}
        if self._fmu and self._fmu.is_file():
            facts["fmu_sha256"] = file_hash(self._fmu)
        return facts | dict(self.model.description.details)

    def _set(self, values: dict[str, Value]) -> None:
        try:
            for name, value in values.items():
                self.model.set(name, value)
        except InputError as error:
            raise InputError(f"Plant '{self.name}': {error}") from None

    def _with_units(self, variables: dict[str, Variable]) -> dict[str, Variable]:
        for name, unit in self.spec.units.items():
            if name not in variables:
                raise unknown(f"variable in plants.{self.name}.units:", name, variables)
            variables[name] = replace(variables[name], unit=unit)
        return variables


def file_hash(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _python_model(spec: PlantSpec) -> Model:
    make = references.resolve(spec.class_) if isinstance(spec.class_, str) else spec.class_
    if not callable(make):
        raise InputError(f"'class' takes a class, so that each run has a plant of its own, not {make!r}.")
    return PythonModel(references.call_with_options(make, spec.options))
