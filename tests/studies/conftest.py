import os
import sys

import pytest

from orchestrator.engine.watch import Watch
from orchestrator.studies.batch.perform import perform
from tests.studies.projects import write_box


@pytest.fixture
def box(tmp_path):
    return write_box(tmp_path / "box")


@pytest.fixture
def in_process(monkeypatch):
    """Studies make their runs in this process, which spares tests of their logic a worker's start."""

    class Pool:
        def __init__(self, *_):
            pass

        def prepare(self, count):
            pass

        def run(self, orders):
            return ((number, perform(order, Watch())) for number, order in orders)

        def close(self):
            pass

    monkeypatch.setattr("orchestrator.studies.batch.study.LocalPool", Pool)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    monkeypatch.chdir(os.getcwd())
