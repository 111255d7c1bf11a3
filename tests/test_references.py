import subprocess
import sys

import pytest

from orchestrator import InputError
from orchestrator.references import resolve


def test_two_projects_keep_their_own_neighbours(tmp_path):
    for number in (1, 2):
        (folder := tmp_path / str(number)).mkdir()
        (folder / "project_settings.py").write_text(f"VALUE = {number}")
        (folder / "controllers.py").write_text("from project_settings import VALUE")
    assert [resolve(f"{tmp_path}/{number}/controllers.py:VALUE") for number in (1, 2)] == [1, 2]
    assert resolve("controllers:MPC").__name__ == "MPC"


def test_an_edited_file_is_loaded_anew(tmp_path):
    for value in (1, 2):
        (tmp_path / "rule.py").write_text(f"VALUE = {value}")
        assert resolve(f"{tmp_path}/rule.py:VALUE") == value


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("class Rules: pass", "Did you mean 'Rules'"),
        ("\n1 / 0", r"ZeroDivisionError.*line 2"),
        ("def", "SyntaxError"),
    ],
)
def test_a_faulty_file_says_what_is_wrong(tmp_path, source, message):
    (tmp_path / "rule.py").write_text(source)
    with pytest.raises(InputError, match=message):
        resolve(f"{tmp_path}/rule.py:Rule")


def test_a_module_that_shadows_our_controllers_is_named(tmp_path):
    (tmp_path / "controllers.py").touch()
    code = "from orchestrator.references import resolve; resolve('controllers.uib:RuleBased')"
    done = subprocess.run([sys.executable, "-c", code], cwd=tmp_path, capture_output=True, text=True)
    assert "controllers.py' shadows the package 'controllers'" in done.stderr
