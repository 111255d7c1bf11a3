"""The pytest plugin: the ``check_references`` fixture, and ``--update-references``.

pytest loads it in every suite of the environment, so it imports the rest only when the fixture is called.
"""

import re
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import pytest

if TYPE_CHECKING:
    from orchestrator.studies.regression import Check

_REMARK = "orchestrator check"


def pytest_addoption(parser: pytest.Parser) -> None:
    group = parser.getgroup("fmu-orchestrator")
    group.addoption(
        "--update-references", action="store_true", help="Write the references of check_references."
    )
    group.addoption(
        "--orchestrator-compiler",
        choices=("auto", "openmodelica", "embedded"),
        default="auto",
        help="The compiler that check_references uses.",
    )


@pytest.fixture
def check_references(request: pytest.FixtureRequest) -> Callable[..., "Check"]:
    """Takes the arguments of ``orchestrator.check``, and fails the test if the check fails."""
    config = request.config

    def run(scenarios: Any, controller: Any = None, **options: Any) -> "Check":
        __tracebackhide__ = True
        from orchestrator.studies.regression import check

        if "update" in options:
            pytest.fail("A test that updates its reference checks nothing. Run pytest --update-references.")
        folder = config.rootpath / "runs" / "check" / re.sub(r"[^\w.-]+", "_", request.node.nodeid)[-120:]
        defaults = {"compiler": config.getoption("orchestrator_compiler"), "out": folder}
        result = check(
            scenarios, controller, update=config.getoption("update_references"), **defaults | options
        )
        if not result.passed:
            page = f"\nSee {result.page}" if result.page else ""
            text = str(result).replace("with --update,", "with pytest --update-references,")
            pytest.fail(text + page, pytrace=False)
        # Properties of a test reach the summary from the workers of pytest-xdist too.
        request.node.user_properties += [
            (_REMARK, str(each)) for each in result.outcomes if each.changes or each.notes
        ]
        return result

    return run


def pytest_terminal_summary(terminalreporter: Any) -> None:
    remarks = [
        text
        for report in terminalreporter.stats.get("passed", ())
        for name, text in getattr(report, "user_properties", ())
        if name == _REMARK
    ]
    if remarks:
        terminalreporter.section("references")
        for text in remarks:
            terminalreporter.line(text)
