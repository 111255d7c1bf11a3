"""A whole run as one value, and its execution in this process."""

from collections.abc import Callable
from contextlib import closing
from dataclasses import dataclass

from orchestrator.engine.actors import ControllerChoice
from orchestrator.engine.session import Session
from orchestrator.engine.watch import RECORDING, STAGE, Watch
from orchestrator.errors import OrchestratorError, RunError
from orchestrator.results.folder import RunFolder
from orchestrator.results.result import Result
from orchestrator.scenario import Scenario

Progress = Callable[[float], None]


@dataclass(frozen=True)
class Job:
    scenario: Scenario
    controller: ControllerChoice = None
    compiler: str = "auto"
    case: str | None = None
    folder: RunFolder | None = None
    csv: bool = False
    report: bool = True


def execute(job: Job, watch: Watch, progress: Progress | None = None) -> Result:
    """Run the job. If it fails, the rows so far are in its folder and in the error's ``result``."""
    with closing(Session(job.scenario, job.controller, job.compiler, job.case, watch)) as session:
        if job.folder:
            job.folder.claim()
            watch.now[STAGE] = RECORDING
        try:
            if job.folder:
                session.record_to(job.folder)
            session.run(progress)
            session.close()
            result = session.result()
            if job.folder:
                job.folder.write(result, csv=job.csv, report=job.report)
        except (OrchestratorError, KeyboardInterrupt) as error:
            cause = str(error) or f"It was interrupted {watch.moment()}."
            session.close()
            if job.folder is None or job.folder.has_journal:
                unfinished = session.result(cause)
                if job.folder:
                    job.folder.write_unfinished(unfinished, csv=job.csv, report=job.report)
                if isinstance(error, RunError):
                    error.result = unfinished
            raise
    return result
