"""``report.html`` of one run."""

from orchestrator.durations import format_duration
from orchestrator.errors import OrchestratorError
from orchestrator.results import plots
from orchestrator.results.pages import Notes, Picture, Section, Table, render_page
from orchestrator.results.result import Result

_TWO_MONTHS = 59 * plots.DAY


def render_report(result: Result) -> str:
    record = result.record
    title = " · ".join(filter(None, [record.name, " + ".join(record.controllers), record.case]))
    problems = [f"This run is unfinished. {record.error}"] if record.status != "ok" else []
    opening = [record.scenario.get("description", ""), describe_period(result)]
    sections = [Section("", [*opening, Notes([*problems, *record.warnings], warning=True)])]
    if result.kpis:
        sections.append(Section("KPIs", [kpi_table(result)]))
    if result.end > 0 and plots.panels(result):
        sections += _plot_sections(result)
    if result.kpis and result.start is not None and result.end >= _TWO_MONTHS:
        sections += _period_sections(result)
    if record.statistics:
        sections.append(Section("Controllers", [statistics_table(result.statistics)]))
    return render_page(title, [*sections, inputs_section(result)])


def describe_period(result: Result) -> str:
    run = result.record.scenario["run"]
    start = f" from {result.start:%Y-%m-%d %H:%M} ({result.start.tz})" if result.start is not None else ""
    warmup = f", after a warm-up of {format_duration(run['warmup'])}" if run.get("warmup") else ""
    return f"{format_duration(run['duration'])}{start} in steps of {format_duration(run['step'])}{warmup}."


def kpi_table(result: Result) -> Table:
    specs = result.record.scenario.get("kpis", {})
    rows = [
        (
            name,
            value,
            plots.unit_label(result.kpi_units.get(name)),
            specs.get(name, {}).get("description", ""),
        )
        for name, value in result.kpis.items()
    ]
    return Table(("KPI", "Value", "Unit", ""), rows)


def statistics_table(statistics: dict[str, dict[str, float | None]]) -> Table:
    keys = list(dict.fromkeys(key for figures in statistics.values() for key in figures))
    rows = [(key.replace("_", " "), *(figures.get(key) for figures in statistics.values())) for key in keys]
    return Table(("Controller", *statistics), rows)


def inputs_section(result: Result) -> Section:
    """Where the data and the plants came from, and which data was generated."""
    record = result.record
    data = [
        (
            name,
            "generated" if facts["generated"] else "supplied",
            " ".join([facts["origin"], *facts["notes"]]),
        )
        for name, facts in record.data.items()
    ]
    plants = [
        (name, facts["model"], " ".join(filter(None, [facts.get("compiler"), facts.get("compiler_version")])))
        for name, facts in record.plants.items()
    ]
    tables = [Table(("Data", "Kind", "Origin"), data), Table(("Plant", "Model", "Compiler"), plants)]
    return Section("Inputs", [table for table in tables if table.rows])


def _plot_sections(result: Result) -> list[Section]:
    sections = []
    for begin, end, heading in plots.spans(result):
        interval = plots.interval_for(result, begin, end)
        caption = (
            f"Lines are means over {format_duration(interval)}; bands show the range." if interval else ""
        )
        sections.append(Section(heading, [Picture(plots.draw(result, begin, end), caption)]))
    return sections


def _period_sections(result: Result) -> list[Section]:
    """A row a KPI and a column a month, or a year in a run of several."""
    by_year = result.end > 400 * plots.DAY
    heading = "KPIs by year" if by_year else "KPIs by month"
    try:
        table = result.kpis_by("year" if by_year else "month")
    except OrchestratorError as error:
        return [Section(heading, [Notes([str(error)], warning=True)])]
    rows = [(name, plots.unit_label(result.kpi_units.get(name)), *table[name]) for name in result.kpis]
    return [Section(heading, [Table(("KPI", "Unit", *map(str, table.index)), rows)])]
