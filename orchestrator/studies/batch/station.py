"""What a Dask worker keeps for a study: copies of its files, and processes for its runs."""

import threading
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from orchestrator import __version__
from orchestrator.errors import RunError
from orchestrator.scratch import Scratch
from orchestrator.studies.batch.messages import Order, Outcome, mirrored
from orchestrator.studies.batch.worker import Worker

_LINGER = 30.0
"""Seconds without an order after which a study's client is taken to be gone. A late order starts anew."""


class _Station:
    def __init__(self) -> None:
        self.scratch, self.cancelled = Scratch(), threading.Event()
        self.files: set[Path] = set()
        self.idle: list[Worker] = []
        self.busy = 0
        self.timer: threading.Timer | None = None

    def store(self, contents: Mapping[Path, bytes]) -> None:
        for file in contents.keys() - self.files:
            copy = mirrored(file, self.scratch.path)
            copy.parent.mkdir(parents=True, exist_ok=True)
            copy.write_bytes(contents[file])
            self.files.add(file)

    def clear(self) -> None:
        while self.idle:
            self.idle.pop().stop()
        self.scratch.remove()


_stations: dict[str, _Station] = {}
_lock = threading.RLock()


def serve(
    study: str, version: str, lifetime: int, order: Order, contents: Mapping[Path, bytes]
) -> Outcome | None:
    """The order's outcome, or None if it must be sent again with the contents of its files."""
    if version != __version__:
        raise RunError(f"A worker has fmu-orchestrator {__version__}, but this machine has {version}.")
    with _lock:
        station = _stations[study] = _stations.get(study) or _Station()
        station.busy += 1
        worker = station.idle.pop() if station.idle else Worker(lifetime, station.cancelled)
    try:
        with _lock:
            station.store(contents)
        if not station.files.issuperset(order.files):
            return None
        return worker.run(replace(order, mirror=station.scratch.path))
    finally:
        with _lock:
            station.idle.append(worker)
            station.busy -= 1
            _wind_down(study, station)


def release(study: str, *, if_idle: bool = False) -> None:
    """Stop the study's runs, and remove its processes and files."""
    with _lock:
        station = _stations.get(study)
        if station and not (if_idle and station.busy):
            del _stations[study]
            station.cancelled.set()
            _wind_down(study, station)


def _wind_down(study: str, station: _Station) -> None:
    if station.timer:
        station.timer.cancel()
    if station.busy:
        return
    if station.cancelled.is_set():
        station.clear()
    else:
        station.timer = threading.Timer(_LINGER, release, (study,), {"if_idle": True})
        station.timer.daemon = True
        station.timer.start()
