"""`graphmotif run`: Snakemake in this process, with its output sent to a log."""

from __future__ import annotations

import argparse
import json
import os
import signal
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TextIO

import platformdirs
import snakemake.cli

from graphmotif.config.settings import read_config
from graphmotif.files import write_text
from graphmotif.homology.stores import digest
from graphmotif.layout import shipped
from graphmotif.pipeline.lost_pairs import NOTE_VARIABLE, SECOND_PASS_OPTIONS
from graphmotif.pipeline.messages import ERROR, WARNING, job_messages, split_messages, summary_of
from graphmotif.pipeline.plan import Plan
from graphmotif.pipeline.progress import Display, Watcher
from graphmotif.pipeline.startup import PLAN_LISTENERS

SHOW_LOG = "--show-log"
# With these options of Snakemake, its output is what the user asked for.
UNFILTERED = ("dryrun", "dag", "rulegraph", "filegraph", "d3dag", "touch", "verbose", "debug")
CONFIG_COPIES, SPARE_CACHE = Path(".snakemake/configs"), Path(".snakemake/cache")
INTERRUPTED = 130
HOW_TO_RESUME = "Interrupted. Run the same command again to resume; finished jobs are kept."


def run_workflow(arguments: list[str]) -> int:
    """Returns the exit status."""
    move_unwritable_caches()
    passed_on = snakemake_arguments([word for word in arguments if word != SHOW_LOG])
    options = snakemake.cli.parse_args(passed_on)[1]
    if SHOW_LOG in arguments or any(getattr(options, name) for name in UNFILTERED):
        status, _ = _all_passes(passed_on, _snakemake)
        if status == INTERRUPTED:
            print(HOW_TO_RESUME, file=sys.stderr)
        return status

    started, plans = time.time(), list[Plan]()
    PLAN_LISTENERS.append(plans.append)
    folder = Path(options.directory or ".")
    log = folder / f".snakemake/log/{time.strftime('%Y-%m-%dT%H%M%S')}.{os.getpid()}.graphmotif.log"
    with _errors_sent_to(log) as terminal:
        display = Display(terminal)
        watchers = []

        def watched(arguments: list[str]) -> int:
            watchers.append(Watcher(display))
            with watchers[-1]:
                return _snakemake(arguments)

        status, has_results = _all_passes(passed_on, watched)
        watcher = watchers[-1]
        if status == INTERRUPTED:
            display.say(HOW_TO_RESUME)
        elif plans and (watcher.progress or watcher.is_up_to_date):
            messages, ending = _closing(plans[-1], watchers, has_results, started, folder)
            display.close(messages, f"{ending}The whole log is {log}")
        elif status and watcher.errors:
            display.close(watcher.errors, f"The whole log is {log}")
        else:  # a bad config, or a task other than running jobs, such as --unlock
            terminal.write(log.read_text("utf-8", "replace"))
    return status


def _all_passes(arguments: list[str], run: Callable[[list[str]], int]) -> tuple[int, bool]:
    """Run Snakemake, and again whenever it has noted further pairs to leave out.

    Returns the exit status, which is not 0 if any were, and whether the results were written.
    """
    notes_used = {os.environ.get(NOTE_VARIABLE)}
    status = first_status = run(arguments)
    while status != INTERRUPTED and os.environ.get(NOTE_VARIABLE) not in notes_used:
        notes_used.add(os.environ[NOTE_VARIABLE])
        status = run([*SECOND_PASS_OPTIONS, *arguments])
    return status or first_status, status == 0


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
    plan: Plan, watchers: list[Watcher], has_results: bool, started: float, folder: Path
) -> tuple[list[str], str]:
    """The errors and warnings of the run, and its last lines. There is a watcher for each pass."""
    logs = [str(folder / path) for path in plan.log_folders]
    warnings = list(job_messages(WARNING, logs, started))
    errors = []
    if plan.lost or not has_results:
        # A job that was killed, by a cluster for one, has logged nothing.
        failed = [f"Failed: {job}" for one in watchers for job in one.failed_jobs.values()]
        errors = list(job_messages(ERROR, logs, started)) or [*failed, *watchers[-1].errors[:1]]
    if not has_results:
        return [*errors, *warnings], "The run failed. Finished jobs are kept for the next one. "
    # The summary has the warnings of earlier runs too, and the logs those that pass, on retries.
    lasting, summary = split_messages(WARNING, summary_of(str(folder / plan.results)))
    if plan.lost:
        summary += (
            f"The run failed in part: {len(plan.lost)} of {len(plan.all_pairs)} pairs are missing. "
        )
    elif watchers[-1].is_up_to_date:
        summary = f"Nothing to be done: the results are up to date.\n{summary}"
    return list(dict.fromkeys([*errors, *lasting, *warnings])), summary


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


def snakemake_arguments(arguments: list[str]) -> list[str]:
    parser = argparse.ArgumentParser(add_help=False, allow_abbrev=False)
    parser.add_argument("--configfile", "--configfiles", nargs="+", action="extend", default=[])
    parser.add_argument("--cores", "-c", "--jobs", "-j", nargs="?", const="all")
    parser.add_argument("--profile")
    known = parser.parse_known_args(arguments)[0]
    copies = {path: _readable_copy(path) for path in known.configfile}
    copies |= {f"--configfile={path}": f"--configfile={copy}" for path, copy in copies.items()}
    has_profile = known.profile or "SNAKEMAKE_PROFILE" in os.environ
    return [
        *([] if has_profile or known.cores else ["--cores", "all"]),
        # The default scheduler starts a solver program whenever a job ends.
        *([] if has_profile else ["--scheduler", "greedy"]),
        "--rerun-incomplete",  # what a killed job left is never worth keeping
        *("--snakefile", str(shipped("workflow/Snakefile"))),
        *(copies.get(argument, argument) for argument in arguments),
    ]


def _readable_copy(path: str) -> str:
    """Snakemake reads only UTF-8, and drops all but the last of a repeated key without a word."""
    text = json.dumps(read_config(path))
    copy = CONFIG_COPIES / f"{digest(text)[:16]}.json"
    write_text(copy, text)
    return str(copy.resolve())


def move_unwritable_caches() -> None:
    """Snakemake cannot start without its cache, and each job would compile the kernels anew."""
    fallback = SPARE_CACHE.resolve()
    if not all(
        _is_writable(platformdirs.user_cache_path(app)) for app in ("snakemake", "graphmotif")
    ):
        os.environ["XDG_CACHE_HOME"] = str(fallback)
        os.environ.setdefault("MPLCONFIGDIR", str(fallback / "matplotlib"))


def _is_writable(folder: Path) -> bool:
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return False
    return True
