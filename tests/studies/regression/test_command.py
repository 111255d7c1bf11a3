"""`orchestrator check`, the pytest plugin and the workflows, as a user meets them."""

import json
import shlex
import shutil
import subprocess
import sys
from xml.etree import ElementTree

import pytest
import yaml

from orchestrator import check
from orchestrator.studies.regression.experiments import experiment_scenario
from tests.conftest import ROOT


@pytest.fixture
def checking(command, house, monkeypatch):
    monkeypatch.chdir(house.parent)
    return lambda *arguments: command("check", "--no-isolate", *arguments)


def test_a_failure_names_signal_time_and_size_and_leaves_its_reports(checking, house):
    assert checking("scenario.toml")[0] == 1
    assert checking("scenario.toml", "--update")[0] == 0
    status, printed, _ = checking("scenario.toml", "--set", "room.UA=204", "--json")
    report = json.loads(printed)
    findings = {finding["name"]: finding for finding in report["checks"][0]["failures"]}
    assert (status, report["passed"]) == (1, False)
    assert findings["heat"]["deviation"] > 0 < findings["room.T"]["time"]
    page = house.parent / "runs/check/failures.html"
    assert "data:image/png" in page.read_text("utf-8")
    assert "room.T deviates by" in ElementTree.parse("runs/check/junit.xml").find(".//failure").text

    assert checking("scenario.toml", "--isolate")[0] == 0
    assert not page.exists()
    assert ElementTree.parse("runs/check/junit.xml").getroot().get("failures") == "0"


def test_each_controller_and_case_has_a_reference_that_moves_with_the_project(checking, house, tmp_path):
    chosen = ["--all-controllers", "--case", "base", "--case", "insulated", "--set", "run.duration=1d"]
    assert checking(".", "--update", *chosen)[0] == 0
    assert {file.name for file in house.with_name("references").iterdir()} == {
        f"scenario.{name}{case}.ref.toml" for name in ("thermostat", "preheat") for case in ("", ".insulated")
    }
    assert checking(shutil.copytree(house.parent, tmp_path / "clone"), *chosen)[0] == 0


def test_projects_that_share_a_folder_of_references_are_told_apart(house, tmp_path):
    other = shutil.copytree(house.parent, tmp_path / "barn")
    options = {"references": tmp_path / "shared", "overrides": {"run.duration": "1h"}}
    names = [outcome.name for outcome in check([house, other], update=True, **options).outcomes]
    assert names == ["house.scenario.thermostat", "barn.scenario.thermostat"]
    assert check(other, **options)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["scenari.toml"], "neither a scenario"),
        ([".", "--controller", "thermo"], "Did you mean 'thermostat'"),
        ([".", "--case", "insulate"], "Did you mean 'insulated'"),
        ([".", "--update", "--set", "room.Ua=1"], "Unknown parameter"),
        ([".", "--references", "House.mo"], "is a file"),
        (["House.mo"], "no model with experiment"),
    ],
)
def test_bad_input_exits_with_2(checking, arguments, cause):
    status, *texts = checking(*arguments)
    assert (status, cause in "".join(texts)) == (2, True)


def test_a_model_without_outputs_is_checked_by_its_variables_and_a_broken_one_stops_no_other(tmp_path):
    (tmp_path / "Lib.mo").write_text(
        """package Lib
          // model Old annotation(experiment(StopTime=1)); end Old;
          model Late Real x = time; annotation(experiment(StartTime=5, StopTime=9)); end Late;
          model Decay
            parameter Real k = 1;
            Real x(start=1, fixed=true);
          equation
            der(x) = -k*x;
            annotation(experiment(StopTime=3));
          end Decay;
        end Lib;"""
    )
    outcomes = check(tmp_path, update=True).outcomes
    assert [(each.name, each.status) for each in outcomes] == [
        ("Lib.Late", "invalid"),
        ("Lib.Decay", "created"),
    ]
    (finding,) = check(tmp_path / "Lib.mo", overrides={"model.k": 1.02}).outcomes[1].failures
    assert finding.name == "model.x"


@pytest.mark.parametrize(
    ("annotation", "spans"),
    [
        ("StopTime=24*3600, __Dymola_NumberOfIntervals=9", (86400, 172.8, 0)),
        ("StartTime=-2, StopTime=1e1, Interval=0.5, Tolerance=1e-6", (10, 0.5, 2)),
        ('StopTime(displayUnit="h")=100, Interval=24', (100, 25, 0)),
    ],
)
def test_an_experiment_sets_the_span_and_the_step(tmp_path, annotation, spans):
    run = experiment_scenario("M", tmp_path, annotation).run
    assert (run.duration, run.step, run.warmup) == spans


def test_the_plugin_checks_and_updates_only_when_asked(house):
    house.with_name("test_house.py").write_text(
        "def test_house(check_references):\n"
        "    check_references('scenario.toml', overrides={'run.duration': '2h'})\n"
    )

    def run(*flags):
        call = [sys.executable, "-m", "pytest", "-q", *flags]
        return subprocess.run(call, cwd=house.parent, capture_output=True, text=True)

    missing, updated = run(), run("--update-references")
    assert (missing.returncode, "pytest --update-references" in missing.stdout) == (1, True)
    assert (updated.returncode, "scenario.thermostat: created" in updated.stdout) == (0, True)


def test_the_plugin_imports_nothing_heavy():
    code = "import sys, orchestrator.pytest_plugin; print({'pandas', 'numpy', 'pydantic'} & set(sys.modules))"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout == "set()\n"


def scripts(workflow):
    jobs = yaml.safe_load(workflow.read_text("utf-8"))["jobs"].values()
    return [step["run"] for job in jobs for step in job["steps"] if "run" in step]


def test_a_new_projects_workflow_passes_once_it_has_references(checking, house):
    embedded, real = (
        s for s in scripts(house.parent / ".github/workflows/check.yml") if s.startswith("orch")
    )
    assert real == embedded.replace("embedded", "openmodelica")
    arguments = shlex.split(embedded)[2:]
    assert [checking(*arguments, *more)[0] for more in ([], ["--update"], [])] == [1, 0, 0]


@pytest.mark.skipif(not shutil.which("sh"), reason="the workflow's steps are shell scripts")
@pytest.mark.parametrize(
    ("source", "installs"), [("", False), ("fmu-orchestrator", False), ("ci/a.whl", True)]
)
def test_the_workflow_never_installs_by_name(house, source, installs):
    (script,) = (s for s in scripts(house.parent / ".github/workflows/check.yml") if "pip install" in s)
    call = [shutil.which("sh"), "-c", f'python() {{ echo "$@"; }}\n{script}']
    done = subprocess.run(call, env={"ORCHESTRATOR_SOURCE": source}, capture_output=True, text=True)
    assert (done.returncode == 0, done.stdout == f"-m pip install {source}\n") == (installs, installs)


def test_a_missing_omc_fails_our_own_workflow(command, monkeypatch, tmp_path):
    (script,) = (s for s in scripts(ROOT / ".github/workflows/tests.yml") if "orchestrator check" in s)
    monkeypatch.chdir(ROOT)
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.delenv("OPENMODELICAHOME", raising=False)
    status, *texts = command(*shlex.split(script)[1:], "--out", tmp_path)
    assert (status, "omc" in "".join(texts)) == (2, True)
