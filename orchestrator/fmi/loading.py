"""From an FMU file to a model: choosing the interface and the back end."""

import math
from collections.abc import Callable
from pathlib import Path
from typing import Literal

from orchestrator.errors import InputError, unknown
from orchestrator.fmi.binaries import unpack
from orchestrator.fmi.calls.fmi1 import Fmi1Instance
from orchestrator.fmi.calls.fmi2 import Fmi2Instance
from orchestrator.fmi.calls.fmi3 import Fmi3Instance
from orchestrator.fmi.calls.instance import Instance, Setup
from orchestrator.fmi.calls.openmodelica import OpenModelicaInstance
from orchestrator.fmi.calls.pyfmi import PyfmiInstance
from orchestrator.fmi.co_simulation import CoSimulationFmu
from orchestrator.fmi.manifest import Interface, Manifest, read_manifest
from orchestrator.fmi.model import Description, Model
from orchestrator.fmi.model_exchange import ModelExchangeFmu
from orchestrator.fmi.openmodelica import co_simulation_faults, habit_warnings, is_openmodelica

Backend = Literal["fmpy", "pyfmi"]
_VERSIONS: dict[int, Callable[[Setup], Instance]] = {1: Fmi1Instance, 2: Fmi2Instance, 3: Fmi3Instance}


def describe_fmu(path: Path | str, *, interface: Interface | Literal["auto"] = "auto") -> Description:
    """What an FMU offers. None of its code is run."""
    manifest = read_manifest(Path(path))
    return _describe(manifest, _choose(manifest, interface, None), None)


def open_fmu(
    path: Path | str,
    *,
    name: str,
    interface: Interface | Literal["auto"] = "auto",
    backend: Backend = "fmpy",
    tolerance: float | None = None,
    log: Callable[[str], None] = lambda message: None,
) -> Model:
    """A new instance of an FMU, independent of any other. ``log`` receives the FMU's messages."""
    if backend not in ("fmpy", "pyfmi"):
        raise unknown("back end", backend, ("fmpy", "pyfmi"))
    if tolerance is not None and not (math.isfinite(tolerance) and 0 < tolerance < 1):
        raise InputError(f"The tolerance must be between 0 and 1, not {tolerance!r}.")
    manifest = read_manifest(Path(path))
    if backend == "pyfmi" and interface == "auto":
        interface = "co-simulation"
    chosen = _choose(manifest, interface, tolerance)
    variables = manifest.model.modelVariables
    if clocks := [each.name for each in variables if each.type == "Clock" and each.causality == "input"]:
        raise InputError(f"{manifest.path} has input clocks, which are not supported: {', '.join(clocks)}.")

    make_instance = _VERSIONS[manifest.version]
    if backend == "pyfmi":
        make_instance = PyfmiInstance
    elif manifest.version == 2 and is_openmodelica(manifest):
        make_instance = OpenModelicaInstance
    make_model = CoSimulationFmu if chosen == "co-simulation" else ModelExchangeFmu
    alone = bool(manifest.interfaces[chosen].canBeInstantiatedOnlyOncePerProcess)
    folder = unpack(manifest, private=alone or backend == "pyfmi")
    try:
        setup = Setup(manifest, chosen, name, folder.path, log)
        return make_model(
            make_instance(setup), setup, folder, _describe(manifest, chosen, tolerance), tolerance
        )
    finally:
        del folder  # A traceback that is kept must not keep the folder.


def _choose(manifest: Manifest, wanted: Interface | Literal["auto"], tolerance: float | None) -> Interface:
    offered = manifest.interfaces
    if not offered:
        kind = "FMI 1.0 model exchange" if manifest.version == 1 else "scheduled execution, or no interface"
        raise InputError(
            f"{manifest.path} offers {kind}, which is not supported. Export it for co-simulation."
        )
    if wanted == "auto":
        if "model-exchange" in offered and co_simulation_faults(manifest, tolerance):
            return "model-exchange"
        return next(iter(offered))
    if wanted not in offered:
        raise InputError(f"{manifest.path} has no {wanted} interface. It offers {' and '.join(offered)}.")
    return wanted


def _describe(manifest: Manifest, interface: Interface, tolerance: float | None) -> Description:
    model = manifest.model
    details = {
        "fmi_version": model.fmiVersion,
        "interface": interface,
        "interfaces": ", ".join(manifest.interfaces),
        "tool": model.generationTool or "unknown",
    }
    if interface == "model-exchange" and "co-simulation" in manifest.interfaces:
        details |= {"co_simulation": "; ".join(co_simulation_faults(manifest, tolerance))}
    warnings = habit_warnings(manifest, interface, tolerance)
    if clocked := [each.name for each in model.modelVariables if each.type == "Clock" or each.clocks]:
        warnings.append(f"Clocks and clocked variables cannot be read or set: {', '.join(clocked)}.")
    return Description(
        name=model.modelName or manifest.path.stem,
        variables=manifest.layout.variables,
        feedthrough=manifest.layout.feedthrough,
        can_restore=bool(manifest.interfaces[interface].canGetAndSetFMUstate),
        details={key: value for key, value in details.items() if value},
        warnings=tuple(warnings),
        feedthrough_declared=manifest.layout.feedthrough_declared,
    )
