"""What a check finds."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

from orchestrator.results.reductions import Array
from orchestrator.studies.regression.funnel import Funnel, Pair

Status = Literal["passed", "failed", "invalid", "created", "updated", "unchanged"]


@dataclass(frozen=True)
class Finding:
    """One way in which a run differs from its reference. ``message`` says all of it in a sentence."""

    message: str
    name: str | None = None
    """The signal or KPI."""
    time: float | None = None
    """When the deviation is largest, in seconds."""
    deviation: float | None = None
    """The run less the reference."""
    unit: str | None = None


@dataclass(frozen=True)
class Plot:
    """What it takes to draw a signal that failed."""

    finding: Finding
    times: Array
    pair: Pair
    funnel: Funnel


@dataclass
class Outcome:
    """The verdict on one run. ``invalid`` means bad input, such as a model that does not compile."""

    name: str
    reference: Path
    status: Status = "passed"
    failures: list[Finding] = field(default_factory=list)
    changes: list[str] = field(default_factory=list)
    """What an update has changed."""
    notes: list[str] = field(default_factory=list)
    seconds: float = 0.0
    plots: list[Plot] = field(default_factory=list, repr=False)

    @property
    def passed(self) -> bool:
        return self.status not in ("failed", "invalid")

    def fail(self, message: str, status: Status = "failed") -> None:
        self.status = status
        self.failures.append(Finding(message))

    def __str__(self) -> str:
        lines = [*(f.message for f in self.failures), *self.changes, *(f"Note: {n}" for n in self.notes)]
        return "\n".join([f"{self.name}: {self.status}", *lines]).replace("\n", "\n  ")


@dataclass
class Check:
    """The outcome of each run of a check."""

    outcomes: list[Outcome]
    page: Path | None = None
    """The page of failures, if one was written."""
    junit: Path | None = None

    @property
    def passed(self) -> bool:
        return all(outcome.passed for outcome in self.outcomes)

    def __bool__(self) -> bool:
        """So that ``assert check(...)`` means what it seems to."""
        return self.passed

    def __str__(self) -> str:
        return "\n".join(map(str, self.outcomes))


def amount(value: float, unit: str | None, form: str = ".6g") -> str:
    return f"{value:{form}}" if unit in (None, "1") else f"{value:{form}} {unit}"
