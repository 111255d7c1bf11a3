"""Orders carried out by the workers of a Dask scheduler, which share no files with this machine."""

import logging
import queue
import time
import uuid
import warnings
from collections.abc import Iterable, Iterator
from concurrent.futures import CancelledError
from contextlib import suppress
from functools import partial
from itertools import islice
from typing import Any

from orchestrator import __version__
from orchestrator.durations import format_duration
from orchestrator.errors import InputError, RunError
from orchestrator.studies.batch import station
from orchestrator.studies.batch.messages import Order, Outcome

_CONNECT = 20.0
_PATIENCE = 900.0
"""Seconds that a scheduler may have no worker. Assumed: time for a batch queue to start one."""
_RECOUNT = 2.0


class ClusterPool:
    """A worker that lacks an order's files says so, and the order goes out again with them.

    Dask's own scattered data would be lost with a worker, and would tie tasks to the workers that hold it.
    """

    def __init__(self, address: str, lifetime: int) -> None:
        try:
            import distributed
        except ImportError:
            raise InputError("A cluster needs Dask: pip install 'fmu-orchestrator[cluster]'.") from None
        try:
            self._client: Any = distributed.Client(address, timeout=_CONNECT, set_as_default=False)
        except (OSError, ValueError) as error:
            raise InputError(f"No Dask scheduler can be reached at '{address}': {error}.") from None
        self._address, self._lifetime, self._study = address, lifetime, uuid.uuid4().hex
        self._threads, self._counted, self._staffed = -1, -_RECOUNT, time.monotonic()
        self._running: dict[Any, tuple[int, Order]] = {}
        self._finished = queue.SimpleQueue[Any]()

    def prepare(self, count: int) -> None:
        """The cluster's workers are running already."""

    def run(self, orders: Iterable[tuple[int, Order]]) -> Iterator[tuple[int, Outcome]]:
        waiting = iter(orders)
        while True:
            for number, order in islice(waiting, max(2 * max(self._capacity(), 1) - len(self._running), 0)):
                self._submit(number, order, with_files=False)
            if not self._running:
                return
            try:
                future = self._finished.get(timeout=_RECOUNT)
            except queue.Empty:
                continue
            number, order = self._running.pop(future)
            if (outcome := self._outcome(future)) is None:
                self._submit(number, order, with_files=True)
            else:
                yield number, outcome

    def close(self) -> None:
        if self._client.status == "running":
            with suppress(Exception):  # a worker that does not hear it tidies up by itself
                self._client.cancel(list(self._running))
                self._client.run(station.release, self._study, on_error="ignore", callback_timeout=5)
        # Dask logs a traceback for a reconnection that is called off, which would bury our own message.
        logger = logging.getLogger("distributed.client")
        was_disabled, logger.disabled = logger.disabled, True
        try:
            self._client.close()
        finally:
            logger.disabled = was_disabled

    def _submit(self, number: int, order: Order, *, with_files: bool) -> None:
        contents = {file: file.read_bytes() for file in order.files if with_files}
        # Within a partial, Dask does not search the arguments for its own objects.
        call = partial(station.serve, self._study, __version__, self._lifetime, order, contents)
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Sending large graph")
            future = self._client.submit(call, key=f"orchestrator-{uuid.uuid4().hex}")
        self._running[future] = (number, order)
        future.add_done_callback(self._finished.put)

    def _outcome(self, future: Any) -> Outcome | None:
        from distributed import KilledWorker

        try:
            outcome: Outcome | None = future.result()
        except KilledWorker:
            return Outcome("Each Dask worker that took this point died.")
        except CancelledError:
            raise self._lost() from None
        except Exception as error:
            raise RunError(f"The cluster at {self._address} cannot run the study: {error}") from error
        return outcome

    def _capacity(self) -> int:
        """The number of runs that the cluster can make at once, as workers come and go."""
        now = time.monotonic()
        if now - self._counted < _RECOUNT:
            return self._threads
        if self._client.status != "running":
            raise self._lost()
        try:
            threads = sum(self._client.nthreads().values())
        except OSError:
            raise self._lost() from None
        if threads:
            self._staffed = now
        elif now - self._staffed > _PATIENCE:
            raise RunError(
                f"The scheduler at {self._address} had no worker for {format_duration(_PATIENCE)}."
            )
        elif self._threads:
            logging.getLogger(__name__).warning("Waiting for a worker to join %s.", self._address)
        self._threads, self._counted = threads, now
        return self._threads

    def _lost(self) -> RunError:
        return RunError(f"The connection to the scheduler at {self._address} was lost.")
