"""Writing the files of a new project."""

import re
import shutil
from pathlib import Path

from orchestrator import references
from orchestrator.compiler import modelica_root
from orchestrator.errors import InputError, unknown
from orchestrator.results.folder import refuse_to_overwrite
from orchestrator.scenario import built_in_scenarios, load_scenario

_HERE = Path(__file__).parent


def new_project(folder: Path, built_in: str | None = None) -> Path:
    """Fill an empty folder, and return its scenario file."""
    if built_in is not None and built_in not in built_in_scenarios():
        raise unknown("built-in scenario", built_in, built_in_scenarios())
    if not folder.is_dir() or any(entry.name != ".git" for entry in folder.iterdir()):
        try:
            refuse_to_overwrite(folder, overwrite=False)
        except InputError:
            raise InputError(
                f"'{folder}' is in the way: a new project needs a new or empty folder."
            ) from None
    if built_in is None:
        _copy_folder(_HERE / "house", folder)
    else:
        _copy_built_in(built_in, folder)
    (folder / ".gitignore").write_text("runs/\n__pycache__/\n", "utf-8")
    (workflows := folder / ".github" / "workflows").mkdir(parents=True)
    shutil.copyfile(_HERE / "workflow.yml", workflows / "check.yml")
    return folder / "scenario.toml"


def _copy_folder(source: Path, target: Path) -> None:
    shutil.copytree(source, target, ignore=shutil.ignore_patterns("__pycache__"), dirs_exist_ok=True)


def _copy_built_in(name: str, folder: Path) -> None:
    """The scenario, its plant's Modelica package and its controllers. Components and profiles stay ours."""
    scenario = load_scenario(name)
    text = built_in_scenarios()[name].read_text("utf-8")
    folder.mkdir(parents=True, exist_ok=True)

    for model in {plant.model for plant in scenario.plants.values() if plant.model}:
        package = model.partition(".")[0]
        _copy_folder(modelica_root() / package, folder / package)
        text = re.sub(rf'(?m)^model = "{re.escape(model)}".*$', rf'\g<0>\nsources = ["{package}"]', text)

    ours = f"controllers.{name}"
    for spec in scenario.controllers.values():
        made = references.resolve(spec.class_)
        file = made.__module__.replace(f"{ours}.", f"{name}_")
        text = text.replace(f'"{spec.class_}"', f'"{file}.py:{made.__qualname__}"')
    for file in Path(references.resolve(f"{ours}:__file__")).parent.glob("[!_]*.py"):
        source = file.read_text("utf-8").replace(f"from {ours}.", f"from {name}_")
        (folder / f"{name}_{file.name}").write_text(source, "utf-8")
    (folder / "scenario.toml").write_text(text, "utf-8")
