"""The process in which a worker makes one run after another."""

import os
import pickle
import queue
import sys
import threading
from contextlib import suppress
from pathlib import Path


def main(scratch_folder: str) -> None:
    # The pipes are taken out of reach first, so that nothing that prints or reads can disturb them.
    orders, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    sys.stdout.reconfigure(line_buffering=True)  # type: ignore[union-attr]

    from orchestrator.engine.watch import Watch
    from orchestrator.engine.worker import abandon
    from orchestrator.studies.batch.messages import Order
    from orchestrator.studies.batch.perform import perform

    scratch, inbox = Path(scratch_folder), queue.SimpleQueue[Order]()

    def listen() -> None:
        with suppress(EOFError, OSError, pickle.UnpicklingError):
            while True:
                inbox.put(pickle.load(orders))
        abandon(scratch)  # the pipe ends only when the parent is gone

    threading.Thread(target=listen, daemon=True).start()
    with suppress(OSError):
        while True:
            order = inbox.get()
            pickle.dump(perform(order, Watch(scratch)), replies)
            replies.flush()
    abandon(scratch)
