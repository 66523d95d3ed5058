"""What every job script does around its work."""

from __future__ import annotations

import errno
import gc
import logging
import sys
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from graphmotif.errors import GraphMotifError
from graphmotif.files import atomic_path
from graphmotif.pipeline.messages import ERROR, FAILED_PAIR, WARNING, keep_warnings
from graphmotif.pipeline.schedule import read_schedule
from graphmotif.records import save
from graphmotif.results.provenance import write_input_record

LABELS = {logging.WARNING: WARNING, logging.ERROR: ERROR}


class _Labelled(logging.Formatter):
    """Starts warnings and errors with their label, by which the end of a run finds them."""

    def format(self, record: logging.LogRecord) -> str:
        return _label(record) + super().format(record)


class _Warnings(logging.Handler):
    def __init__(self) -> None:
        super().__init__()
        self.texts: list[str] = []

    def emit(self, record: logging.LogRecord) -> None:
        if _label(record) == WARNING:
            self.texts.append(record.getMessage())


def _label(record: logging.LogRecord) -> str:
    is_notice = record.name.endswith("kernel.cache")  # that kernels are being compiled
    return "" if is_notice else LABELS.get(record.levelno, "")


@contextmanager
def logged(snakemake: Any) -> Iterator[logging.Logger]:
    """Log to the job's file. Warnings and expected errors also go to the terminal.

    Warnings are kept with the job's outputs, for the summary of this run and of later ones.
    """
    logger = logging.getLogger("graphmotif")
    logger.setLevel(logging.INFO)
    logging.raiseExceptions = False  # a full disk is reported once, below
    terminal = logging.StreamHandler()
    terminal.setLevel(logging.WARNING)
    terminal.setFormatter(_Labelled())
    logger.addHandler(terminal)
    logger.addHandler(warnings := _Warnings())
    try:
        file = logging.FileHandler(snakemake.log[0], "w", encoding="utf-8")
        file.setFormatter(_Labelled())
        logger.addHandler(file)
        gc.freeze()  # collecting among the modules' objects slows a short job and its exit
        gc.set_threshold(50_000)  # jobs make many small records, and hardly any cycles
        yield logger
        keep_warnings(snakemake.output, warnings.texts)
        gc.freeze()
    except GraphMotifError as error:
        logger.error("%s", error)
        sys.exit(1)
    except Exception as error:
        if isinstance(error, OSError) and error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
            logger.error("%s. Make room and run again; finished jobs are kept.", error.strerror)
        else:
            logger.exception("the job failed with %s: %s", type(error).__name__, error)
        sys.exit(1)


def run_preparation(snakemake: Any, read: Callable[..., Any], store: Callable[..., None]) -> None:
    """Read one row's files, and store what was read with the report on it."""
    with logged(snakemake) as logger:
        found = read(**snakemake.params)
        for report in found.reports:
            for warning in report.as_dict().get("warnings", []):
                logger.warning("%s: %s", report.path, warning)
        store(found, snakemake.output)
        write_input_record(found, snakemake.params.files.values(), snakemake.output.report)


def run_bundle(snakemake: Any, work: Callable[[Mapping[str, Any], Path], None]) -> None:
    """Call `work` with the files of each of the job's pairs, and the folder for its outputs.

    An expected error stops no other pair, so that one run names all the faults.
    """
    with logged(snakemake) as logger, atomic_path(snakemake.output[0]) as folder:
        has_failed = False
        for pair, files in snakemake.params.pairs.items():
            logger.info("%s", pair)
            try:
                work(files, folder / pair)
            except Exception as error:
                logger.info("%s%s", FAILED_PAIR, pair)
                if not isinstance(error, GraphMotifError):
                    raise
                logger.error("%s", error)
                has_failed = True
        if has_failed:
            sys.exit(1)


def run_batch(snakemake: Any, work: Callable[..., object]) -> None:
    """Call `work` with each part of the job's batch and the settings, and store what it returns."""
    # These load Numba, which most jobs can do without.
    from graphmotif.instances.batch import Batch
    from graphmotif.instances.coloring import Policy

    about = snakemake.params
    with logged(snakemake) as logger, atomic_path(snakemake.output[0]) as folder:
        schedule, policy = read_schedule(about.schedule), Policy(**about.policy)
        for part in schedule.batches[snakemake.wildcards.batch]:
            logger.info("%s, complexes %d to %d", part.pair, part.first, part.last)
            files, name = schedule.files[part.pair], f"{part.pair}.json"
            if solved := snakemake.input.get("solved"):
                files = files | {"matches": f"{solved}/{name}"}
            save(folder / name, work(Batch(files, policy, part.first, part.last), about.settings))


def batch_results(snakemake: Any) -> list[Path]:
    """The files of all the batches of the analysis that the job gathers, in order."""
    return read_schedule(snakemake.input.schedule).results(snakemake.params.batches)
