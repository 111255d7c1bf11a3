"""What a check leaves for CI and for people: JUnit XML, and a page with the funnels that failed."""

import re
from pathlib import Path
from typing import TYPE_CHECKING
from xml.etree import ElementTree

import numpy as np

from orchestrator.errors import RunError
from orchestrator.results.figures import COLOURS, legend_beside, new_figure, plain
from orchestrator.results.pages import Notes, Picture, Section, Table, render_page
from orchestrator.results.plots import unit_label
from orchestrator.studies.regression.funnel import envelope
from orchestrator.studies.regression.outcome import Check, Outcome, Plot

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

JUNIT, PAGE = "junit.xml", "failures.html"
_MOST_PLOTS = 12
_MOST_POINTS = 4000
_CLOSE_UP = 24  # rows on each side
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def write_reports(check: Check, folder: Path) -> None:
    """A page from an earlier check goes, so that it is not taken for this one's."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        (folder / JUNIT).write_bytes(_junit(check))
        check.junit = folder / JUNIT
        (folder / PAGE).unlink(missing_ok=True)
        if not check.passed:
            (folder / PAGE).write_text(_page(check), "utf-8", errors="replace")
            check.page = folder / PAGE
    except OSError as error:
        raise RunError(f"Cannot write the check's reports to '{folder}': {error.strerror}.") from None


def _junit(check: Check) -> bytes:
    statuses = [outcome.status for outcome in check.outcomes]
    totals = {
        "name": "orchestrator check",
        "tests": str(len(statuses)),
        "failures": str(statuses.count("failed")),
        "errors": str(statuses.count("invalid")),
        "time": f"{sum(outcome.seconds for outcome in check.outcomes):.3f}",
    }
    root = ElementTree.Element("testsuites", totals)
    suite = ElementTree.SubElement(root, "testsuite", totals, skipped="0")
    for outcome in check.outcomes:
        case = ElementTree.SubElement(
            suite, "testcase", classname="regression", name=outcome.name, time=f"{outcome.seconds:.3f}"
        )
        if not outcome.passed:
            messages = [failure.message for failure in outcome.failures]
            tag = "failure" if outcome.status == "failed" else "error"
            ElementTree.SubElement(case, tag, message=messages[0]).text = "\n".join(messages)
        if lines := [*outcome.changes, *outcome.notes]:
            ElementTree.SubElement(case, "system-out").text = "\n".join(lines)
    ElementTree.indent(root)
    text = _NOT_XML.sub("?", ElementTree.tostring(root, "unicode"))
    return f'<?xml version="1.0" encoding="utf-8"?>\n{text}\n'.encode()


def _page(check: Check) -> str:
    failed = [outcome for outcome in check.outcomes if not outcome.passed]
    rows = [[outcome.name, outcome.status, len(outcome.failures)] for outcome in check.outcomes]
    summary = Section("", [Table(["Run", "Status", "Findings"], rows)])
    title = f"Regression check: {len(failed)} of {len(check.outcomes)} failed"
    return render_page(title, [summary, *map(_section, failed)])


def _section(outcome: Outcome) -> Section:
    # The signals that leave their funnels first are the likeliest causes.
    plots = sorted(outcome.plots, key=lambda plot: plot.times[_failing(plot)][0])
    left_out = len(plots) - _MOST_PLOTS
    return Section(
        outcome.name,
        [
            Notes([failure.message for failure in outcome.failures], warning=True),
            Notes(outcome.notes),
            *(Picture(draw(plot), plot.finding.message) for plot in plots[:_MOST_PLOTS]),
            f"{left_out} signals that fail later are not drawn." if left_out > 0 else "",
        ],
    )


def draw(plot: Plot) -> "Figure":
    """The whole run, and beside it the rows around the largest deviation."""
    figure, (whole, close) = new_figure(1, 2, size=(10.0, 2.9), width_ratios=[3, 2])
    row = int(np.searchsorted(plot.times, plot.finding.time or 0.0))
    _draw_rows(whole, plot, slice(None))
    _draw_rows(close, plot, slice(max(row - _CLOSE_UP, 0), row + _CLOSE_UP + 1))
    whole.set_title(plain(plot.finding.name), loc="left", fontsize=10)
    whole.set_ylabel(plain(unit_label(plot.finding.unit)))
    close.set_title("Around the largest deviation", loc="left", fontsize=10)
    legend_beside(close)
    return figure


def _draw_rows(panel: "Axes", plot: Plot, rows: slice) -> None:
    units = (("days", 86_400.0), ("hours", 3600.0), ("minutes", 60.0))
    word, length = next((unit for unit in units if plot.times[-1] >= 3 * unit[1]), ("seconds", 1.0))
    times, pair, failing = plot.times[rows] / length, plot.pair.part(rows), _failing(plot)[rows]
    every = len(times) // _MOST_POINTS + 1  # lines are thinned by Matplotlib, but an area is not
    lower = envelope(plot.funnel.lower[rows], every // 2)[0][::every]
    upper = envelope(plot.funnel.upper[rows], every // 2)[1][::every]
    style = "steps-post" if pair.held else "default"
    panel.fill_between(
        times[::every], lower, upper, step="post" if pair.held else None, color="#cfe3f0", label="Funnel"
    )
    panel.plot(times, pair.expected, color=COLOURS[0], linewidth=0.9, drawstyle=style, label="Reference")
    panel.plot(times, pair.actual, color=COLOURS[1], linewidth=0.9, drawstyle=style, label="This run")
    panel.plot(times[failing], pair.actual[failing], ".", color="#c00000", markersize=3, label="Fails")
    panel.ticklabel_format(useOffset=False)
    panel.set_xlabel(f"Time, {word}")


def _failing(plot: Plot) -> "np.typing.NDArray[np.bool_]":
    return np.asarray((plot.funnel.outside > 0) | (plot.funnel.missed > 0) | (plot.funnel.drift != 0))
