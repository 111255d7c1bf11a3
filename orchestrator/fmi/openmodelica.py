"""The habits of OpenModelica's FMUs that decide how they are best run."""

import re

from orchestrator.fmi.manifest import Interface, Manifest

SOURCE_DEFINITIONS = ("OMC_MINIMAL_RUNTIME=1", "OMC_FMI_RUNTIME=1", "CMINPACK_NO_DLL", "OM_HAVE_PTHREADS")
"""What its sources need. Only their CMake file says so, and not the model description."""
SOURCES_FOR_CVODE = ("cvode_solver.c", "sundials_error.c")
"""Listed, but they compile only against a SUNDIALS that is not included."""


def is_openmodelica(manifest: Manifest) -> bool:
    """Whether OpenModelica exported the FMU."""
    return "OpenModelica" in (manifest.model.generationTool or "")


def co_simulation_faults(manifest: Manifest, tolerance: float | None) -> list[str]:
    """What the co-simulation side would get wrong while it reports success."""
    faults = []
    if is_openmodelica(manifest):
        uses_cvode = re.search(r'"s"\s*:\s*"cvode"', manifest.solver_flags)
        if manifest.model.numberOfContinuousStates and not uses_cvode:
            faults.append("takes one Euler step per communication step, which can diverge unnoticed")
        elif uses_cvode and not any(name.startswith("binaries/") for name in manifest.files):
            faults.append("needs CVODE, which is not among its sources")
        if manifest.model.numberOfEventIndicators:
            faults.append("sees state events late, at the next communication point")
        has_inputs = any(variable.causality == "input" for variable in manifest.model.modelVariables)
        if manifest.model.numberOfContinuousStates and uses_cvode and has_inputs:
            faults.append("does not restart CVODE when an input jumps, so errors add up in meters")
        if manifest.model.numberOfContinuousStates and tolerance is not None:
            faults.append("ignores the tolerance, which was fixed when it was built")
    return faults


def habit_warnings(manifest: Manifest, interface: Interface, tolerance: float | None) -> list[str]:
    """Warnings for running this side of the FMU."""
    if interface != "co-simulation" or not is_openmodelica(manifest):
        return []
    remedy = (
        'Set interface = "model-exchange".'
        if "model-exchange" in manifest.interfaces
        else 'Export it with fmuType="me_cs", so that its model-exchange side can be used.'
    )
    faults = ". It ".join(co_simulation_faults(manifest, tolerance))
    return [f"The co-simulation side of this OpenModelica FMU {faults}. {remedy}"] if faults else []


def start_time_warnings(manifest: Manifest, time: float) -> list[str]:
    """Warnings for starting at this time."""
    version = re.search(r"(\d+)\.(\d+)", manifest.model.generationTool or "")
    if time and is_openmodelica(manifest) and version and (int(version[1]), int(version[2])) < (1, 25):
        return [
            f"FMUs of OpenModelica before 1.25 are initialised at time 0, not at {time:g} s. "
            "Run without warm-up, or export the model again."
        ]
    return []
