"""What a run is doing at this moment, where an error handler or a supervising process can see it."""

from pathlib import Path

import numpy as np

from orchestrator.durations import format_duration

IDLE = 0.0
ACTIVITY, TIME, SHARE, TICK, STAGE = range(5)
PREPARING, RECORDING, FINISHED = 0.0, 1.0, 2.0


class Watch:
    """Five numbers: the activity under way, the run's time, the share done, a count of calls, and the stage.

    With a folder they are mapped onto a file in it, which outlives a crash of the run.
    """

    def __init__(self, folder: Path | None = None) -> None:
        self._labels = ["The run"]
        self._listing = folder and folder / "activities"
        numbers = np.zeros(5)
        if folder is not None:
            if not (folder / "watch").exists():
                numbers.tofile(folder / "watch")
            numbers = np.memmap(folder / "watch", np.float64, "r+")
        self.now = numbers.data.cast("B").cast("d")

    def reset(self) -> None:
        """Forget the last run, so that the folder can serve another."""
        del self._labels[1:]
        np.asarray(self.now)[:] = 0.0
        if self._listing:
            self._listing.unlink(missing_ok=True)

    def register(self, label: str) -> float:
        """The number to put in ``now[ACTIVITY]`` while, say, ``"Plant 'room'"`` is being called."""
        self._labels.append(label)
        if self._listing:
            with self._listing.open("a", encoding="utf-8") as file:
                file.write(" ".join(label.split()) + "\n")
        return float(len(self._labels) - 1)

    def culprit(self) -> str:
        """Who is being called."""
        if self._listing and self._listing.exists():
            self._labels[1:] = self._listing.read_text("utf-8").splitlines()
        return self._labels[int(self.now[ACTIVITY])]

    def moment(self) -> str:
        return at_time(self.now[TIME])


def at_time(time: float) -> str:
    spelled = f" ({format_duration(time)})" if abs(time) >= 60 else ""
    return f"at t = {time:.12g} s{spelled}"
