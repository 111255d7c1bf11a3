"""Time series for a run: files, weather, generated data and forecasts."""

from orchestrator.data.files.text import read_text
from orchestrator.data.forecast import Forecaster
from orchestrator.data.frames import find_column, read_table
from orchestrator.data.loading import default_timezone, load_tables
from orchestrator.data.request import Request
from orchestrator.data.spec import ColumnSpec, DataSpec
from orchestrator.data.table import Column, Site, Table
from orchestrator.data.window import Window

__all__ = [
    "Column",
    "ColumnSpec",
    "DataSpec",
    "Forecaster",
    "Request",
    "Site",
    "Table",
    "Window",
    "default_timezone",
    "find_column",
    "load_tables",
    "read_table",
    "read_text",
]
