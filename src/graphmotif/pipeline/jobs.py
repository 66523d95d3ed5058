"""What every job script does around its work."""

from __future__ import annotations

import errno
import gc
import logging
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from graphmotif.errors import GraphMotifError
from graphmotif.pipeline.closing import ERROR, WARNING
from graphmotif.records import save
from graphmotif.results.provenance import write_input_record

LABELS = {logging.WARNING: WARNING, logging.ERROR: ERROR}


class _Labelled(logging.Formatter):
    """Starts warnings and errors with their label, by which the end of a run finds them."""

    def format(self, record: logging.LogRecord) -> str:
        is_notice = record.name.endswith("kernel.cache")  # that kernels are being compiled
        return ("" if is_notice else LABELS.get(record.levelno, "")) + super().format(record)


@contextmanager
def logged(snakemake: Any) -> Iterator[logging.Logger]:
    """Log to the job's file. Warnings and expected errors also go to the terminal."""
    logger = logging.getLogger("graphmotif")
    logger.setLevel(logging.INFO)
    logging.raiseExceptions = False  # a full disk is reported once, below
    terminal = logging.StreamHandler()
    terminal.setLevel(logging.WARNING)
    terminal.setFormatter(_Labelled())
    logger.addHandler(terminal)
    try:
        file = logging.FileHandler(snakemake.log[0], "w", encoding="utf-8")
        file.setFormatter(_Labelled())
        logger.addHandler(file)
        gc.freeze()  # collecting among the modules' objects slows a short job and its exit
        yield logger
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
    with logged(snakemake):
        files = dict(snakemake.input.items())
        found = read(files=files, **snakemake.params)
        store(found, snakemake.output)
        write_input_record(found, files.values(), snakemake.output.report)


def run_batch(snakemake: Any, work: Callable[..., object]) -> None:
    """Call `work` with the job's batch and settings, and store the records that it returns."""
    # These load Numba, which most jobs can do without.
    from graphmotif.batches.batch import Batch
    from graphmotif.instances.coloring import Policy

    with logged(snakemake):
        span = int(snakemake.wildcards.first), int(snakemake.wildcards.last)
        batch = Batch(snakemake.input, Policy(**snakemake.params.policy), *span)
        save(snakemake.output[0], work(batch, snakemake.params.settings))
