"""The program that talks to ``omc`` through OMPython, and prints what a script of the same commands would."""

import json
import os
import sys
import threading
import time
from pathlib import Path

import psutil


def _end_with_server(finished: threading.Event) -> None:
    """OMPython does not notice when omc dies, and would wait for ever."""
    while not (servers := psutil.Process().children()):
        time.sleep(0.05)
    servers[0].wait()
    if not finished.is_set():
        os._exit(1)


def _converse(home: str, commands: list[str]) -> None:
    from OMPython import OMCSessionLocal

    finished = threading.Event()
    threading.Thread(target=_end_with_server, args=(finished,), daemon=True).start()
    try:
        session = OMCSessionLocal(omhome=home)
        messages = []
        for command in commands:
            # OMPython empties omc's messages after each request and logs warnings without file and line,
            # so they are fetched within the request.
            text = session.sendExpression(f"{command}; getErrorString()", parsed=False)
            reply, _, message = text.strip().partition("\n")
            print(reply)
            messages.append(message.strip()[1:-1])
        print(f'"{"".join(messages)}"', flush=True)
    finally:
        finished.set()


if __name__ == "__main__":
    _converse(sys.argv[1], json.loads(Path(sys.argv[2]).read_bytes()))
