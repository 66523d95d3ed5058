"""Running Snakemake in this process, with its output sent to a log."""

from __future__ import annotations

import os
import signal
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TextIO

import snakemake.cli
from snakemake.logging import logger as snakemake_logger

from graphmotif.launcher.arguments import snakemake_arguments
from graphmotif.launcher.caches import move_unwritable_caches
from graphmotif.launcher.display import Display
from graphmotif.launcher.watching import Watcher
from graphmotif.pipeline.closing import ERROR, WARNING, job_messages, summary_of
from graphmotif.pipeline.plan import Plan
from graphmotif.pipeline.startup import PLAN_LISTENERS

SHOW_LOG = "--show-log"
# With these options of Snakemake, its output is what the user asked for.
UNFILTERED = ("dryrun", "dag", "rulegraph", "filegraph", "d3dag", "touch", "verbose", "debug")
INTERRUPTED = 130
HOW_TO_RESUME = "Interrupted. Run the same command again to resume; finished jobs are kept."


def run_workflow(arguments: list[str]) -> int:
    """Returns the exit status."""
    move_unwritable_caches()
    passed_on = snakemake_arguments([word for word in arguments if word != SHOW_LOG])
    options = snakemake.cli.parse_args(passed_on)[1]
    if SHOW_LOG in arguments or any(getattr(options, name) for name in UNFILTERED):
        status = _snakemake(passed_on)
        if status == INTERRUPTED:
            print(HOW_TO_RESUME, file=sys.stderr)
        return status

    started, plans = time.time(), list[Plan]()
    PLAN_LISTENERS.append(plans.append)
    folder = Path(options.directory or ".")
    log = folder / f".snakemake/log/{time.strftime('%Y-%m-%dT%H%M%S')}.{os.getpid()}.graphmotif.log"
    with _errors_sent_to(log) as terminal:
        display = Display(terminal)
        watcher = Watcher(display)
        snakemake_logger.addFilter(watcher)
        status = _snakemake(passed_on)
        watcher.stop()
        if status == INTERRUPTED:
            display.say(HOW_TO_RESUME)
        elif plans and (watcher.progress or watcher.is_up_to_date):
            display.close(*_closing(plans[0], watcher, status, started, folder, log))
        elif status and watcher.errors:
            display.close(watcher.errors, f"The whole log is {log}")
        else:  # a bad config, or a task other than running jobs, such as --unlock
            terminal.write(log.read_text("utf-8", "replace"))
    return status


def _snakemake(arguments: list[str]) -> int:
    """Snakemake takes Ctrl-C for a failure like any other, so it is noted here on its way."""
    interrupts = []

    def interrupt(*_: object) -> None:
        interrupts.append(True)
        raise KeyboardInterrupt

    if signal.getsignal(signal.SIGINT) != signal.SIG_IGN:
        signal.signal(signal.SIGINT, interrupt)
    status: object = 1
    try:
        snakemake.cli.main(arguments)
    except SystemExit as stop:
        status = stop.code or 0
    except KeyboardInterrupt:
        pass
    if isinstance(status, str):
        print(status, file=sys.stderr)
    return INTERRUPTED if interrupts else status if isinstance(status, int) else 1


def _closing(
    plan: Plan, watcher: Watcher, status: int, started: float, folder: Path, log: Path
) -> tuple[list[str], str]:
    """The warnings and errors of the run, and its last lines."""
    logs = [str(folder / path) for path in plan.log_folders]
    messages = list(job_messages(WARNING, logs, started))
    if status == 0:
        opening = "Nothing to be done: the results are up to date.\n" * watcher.is_up_to_date
        summary = summary_of(str(folder / plan.results))
        return messages, f"{opening}{summary}The whole log is {log}"
    errors = list(job_messages(ERROR, logs, started))
    # A job that was killed, by a cluster for one, has logged nothing.
    failed = [f"Failed: {job}" for job in watcher.failed_jobs.values()]
    ending = f"The run failed. Finished jobs are kept for the next one. The whole log is {log}"
    return [*(errors or [*failed, *watcher.errors[:1]]), *messages], ending


@contextmanager
def _errors_sent_to(log: Path) -> Iterator[TextIO]:
    """Send standard error, that of jobs too, to `log`. Yields the stream that it was before."""
    log.parent.mkdir(parents=True, exist_ok=True)
    with os.fdopen(os.dup(2), "w", encoding="utf-8") as terminal, log.open("ab") as file:
        os.dup2(file.fileno(), 2)
        try:
            yield terminal
        finally:
            sys.stderr.flush()
            os.dup2(terminal.fileno(), 2)
