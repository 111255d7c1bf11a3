"""What a planning study found, written to a folder."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd

from orchestrator.errors import RunError
from orchestrator.results.csvtext import inert
from orchestrator.results.jsontext import to_json
from orchestrator.results.pages import Notes, Picture, Section, Table, render_page

if TYPE_CHECKING:
    from matplotlib.figure import Figure

FORMAT = 1


def save_findings(
    folder: Path,
    title: str,
    *,
    figures: Mapping[str, Any],
    tables: Mapping[str, Table],
    plots: Mapping[str, "Figure"],
    frames: Mapping[str, pd.DataFrame],
    notes: Sequence[str] = (),
) -> Path:
    """Write ``figures.json``, a PNG for each plot and a CSV for each frame. Returns the report's path."""
    sections = [Section("", [Notes(notes, warning=True)])] if notes else []
    sections += [Section(heading, [table]) for heading, table in tables.items()]
    sections.insert(bool(notes) + 1, Section("Plots", [Picture(plot) for plot in plots.values()]))
    try:
        folder.mkdir(parents=True, exist_ok=True)
        (folder / "figures.json").write_text(to_json({"format": FORMAT, **figures}) + "\n", "utf-8")
        for name, frame in frames.items():
            labelled = frame.rename(index=inert) if frame.index.inferred_type == "string" else frame
            labelled.to_csv(
                folder / f"{name}.csv", index_label=str(frame.index.name or "time"), lineterminator="\n"
            )
        for name, plot in plots.items():
            plot.savefig(folder / f"{name}.png", dpi=130)
        (folder / "report.html").write_text(render_page(title, sections), "utf-8")
    except OSError as error:
        raise RunError(f"Cannot write to '{folder}': {error.strerror or error}.") from None
    return folder / "report.html"
