import ast

import pytest

from tests.conftest import ROOT

LOWEST = {"fmi", "data", "compiler"}
MAY_IMPORT = {
    "fmi": {"compiler"},  # to build a source-only FMU
    "data": set(),
    "compiler": set(),
    "results": LOWEST,
    "scenario": LOWEST | {"results"},
    "engine": LOWEST | {"results", "scenario"},
    "planning": {"data", "results"},
    "studies": LOWEST | {"results", "scenario", "engine"},
}
LAYERS = {*MAY_IMPORT, "cli", "plants", "project"}


def imported(folder):
    for file in folder.rglob("*.py"):
        for node in ast.walk(ast.parse(file.read_text("utf-8"))):
            if isinstance(node, ast.ImportFrom):
                yield from (f"{node.module}.{alias.name}" for alias in node.names)
            elif isinstance(node, ast.Import):
                yield from (alias.name for alias in node.names)


@pytest.mark.parametrize("layer", MAY_IMPORT)
def test_imports_go_one_way(layer):
    names = {
        name.split(".")[1]
        for name in imported(ROOT / "orchestrator" / layer)
        if name.startswith("orchestrator.")
    }
    assert names & LAYERS <= MAY_IMPORT[layer] | {layer}


def test_the_orchestrator_never_imports_the_controllers():
    assert not [name for name in imported(ROOT / "orchestrator") if name.split(".")[0] == "controllers"]
