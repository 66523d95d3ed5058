"""Following a run through the events that Snakemake logs."""

from __future__ import annotations

import logging
import threading
import time

from snakemake.logging import logger as snakemake_logger
from snakemake_interface_logger_plugins.common import LogEvent

from graphmotif.launcher.display import Display
from graphmotif.launcher.progress import Progress

REFRESH_SECONDS = 0.5


class Watcher(logging.Filter):
    """A filter on Snakemake's logger that lets everything pass; handlers there get replaced."""

    def __init__(self, display: Display) -> None:
        super().__init__()
        self.progress: Progress | None = None  # None until there are jobs to run
        self.is_up_to_date = False
        self.errors: list[str] = []  # Snakemake's own
        self.failed_jobs: dict[int, str] = {}
        self._display, self._lock, self._stopped = display, threading.Lock(), False

    def filter(self, record: logging.LogRecord) -> bool:
        with self._lock:
            self._note(record)
        return True

    def __enter__(self) -> None:
        snakemake_logger.addFilter(self)

    def __exit__(self, *_: object) -> None:
        snakemake_logger.removeFilter(self)
        with self._lock:
            self._stopped = True

    def _note(self, record: logging.LogRecord) -> None:
        facts = vars(record)
        event = facts.get("event")
        if event == LogEvent.ERROR:
            self.errors.append(record.getMessage())
        elif str(record.msg).startswith("Nothing to be done"):
            self.is_up_to_date = True
        elif self.progress is None:
            if event == LogEvent.RUN_INFO:
                self.progress = Progress(facts["stats"])
                threading.Thread(target=self._refresh, args=[self.progress], daemon=True).start()
        elif event == LogEvent.JOB_INFO:
            self.progress.start(facts["jobid"], facts["rule_name"])
        elif event == LogEvent.JOB_FINISHED:
            self.progress.finish(facts["job_id"])
            self.failed_jobs.pop(facts["job_id"], None)  # a retry succeeded
        elif event == LogEvent.JOB_ERROR:
            self.progress.abandon(facts["jobid"])
            self.failed_jobs[facts["jobid"]] = facts["rule_msg"] or facts["rule_name"]
        elif event == LogEvent.PROGRESS:
            self.progress.total_jobs = facts["total"]

    def _refresh(self, progress: Progress) -> None:
        while True:
            time.sleep(REFRESH_SECONDS)
            with self._lock:
                if self._stopped:
                    return
                self._display.show(progress)
