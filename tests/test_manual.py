"""The manual's examples run as they are printed, and its links lead somewhere."""

import re
import shlex
from pathlib import Path

import pytest

from tests.conftest import ROOT

PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^```(\w*)(?: file=(\S+))?\n(.*?)^```", re.MULTILINE | re.DOTALL)


def follow(page, command):
    """Saves each named file, runs each `sh` line and each Python block, and counts what ran."""
    namespace, ran = {"__name__": "manual"}, 0
    for language, file, text in BLOCK.findall((ROOT / page).read_text("utf-8")):
        if file:
            Path(file).write_text(text, "utf-8")
        elif language == "python":
            exec(text, namespace)
            ran += 1
        elif language == "sh":
            for line in text.splitlines():
                status, _, messages = command(*shlex.split(line, comments=True)[1:])
                assert status == line.endswith("# fails"), f"{line}\n{messages}"
                ran += 1
    return ran


@pytest.mark.parametrize("page", ["README.md", "docs/tutorial.md"])
def test_a_newcomer_can_follow_the_page(page, command, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert follow(page, command) > 3


def test_the_page_on_runs_works_in_a_new_project(command, house, monkeypatch):
    monkeypatch.chdir(house.parent)
    monkeypatch.setenv("ORCHESTRATOR_COMPILER", "embedded")  # for its snapshots
    assert follow("docs/runs.md", command) == 2


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(
        r"\]\((?!http)([^)#]*)#?([^)]*)\)", BLOCK.sub("", page.read_text("utf-8"))
    ):
        file = page.parent / target if target else page
        assert file.exists(), target
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", file.read_text("utf-8"))
            assert anchor in [re.sub(r"[^\w -]", "", text.lower()).replace(" ", "-") for text in headings]
