"""The places where orders are carried out, and the one that is this machine."""

import os
import queue
import threading
from collections.abc import Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from itertools import islice
from typing import Protocol

from orchestrator.studies.batch.messages import Order, Outcome
from orchestrator.studies.batch.worker import Worker


class Pool(Protocol):
    def prepare(self, count: int) -> None:
        """Hear that about this many orders will come at once."""

    def run(self, orders: Iterable[tuple[int, Order]]) -> Iterator[tuple[int, Outcome]]:
        """Each order's number and outcome, as they finish."""

    def close(self) -> None:
        """Stop all that is running."""


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class LocalPool:
    """A thread watches each worker's process."""

    def __init__(self, size: int, lifetime: int) -> None:
        self._cancelled = threading.Event()
        self._workers = [Worker(lifetime, self._cancelled) for _ in range(size)]
        self._threads, self._cold = ThreadPoolExecutor(size), 0
        # Last in, first out, so that no process is started while one that is running has nothing to do.
        self._idle = queue.LifoQueue[Worker]()
        for worker in reversed(self._workers):
            self._idle.put(worker)

    def prepare(self, count: int) -> None:
        wanted = self._workers[:count]
        self._cold += sum(not worker.running for worker in wanted)
        for worker in wanted:
            if not worker.running:
                worker.start()

    def run(self, orders: Iterable[tuple[int, Order]]) -> Iterator[tuple[int, Outcome]]:
        waiting, running = iter(orders), dict[Future[Outcome], int]()
        while True:
            for number, order in islice(waiting, 2 * len(self._workers) - len(running)):
                running[self._threads.submit(self._perform, order)] = number
                # The first check imports what the scenario needs. The other workers do so meanwhile.
                for _ in range(self._cold - 1 if order.check_only else 0):
                    self._threads.submit(self._perform, order)
                self._cold = 0
            if not running:
                return
            for future in wait(running, return_when=FIRST_COMPLETED).done:
                yield running.pop(future), future.result()

    def close(self) -> None:
        self._cancelled.set()
        self._threads.shutdown(cancel_futures=True)
        for worker in self._workers:
            worker.stop()

    def _perform(self, order: Order) -> Outcome:
        worker = self._idle.get()
        try:
            return worker.run(order)
        finally:
            self._idle.put(worker)
