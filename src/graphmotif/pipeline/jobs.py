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
from graphmotif.files import write_json


@contextmanager
def logged(snakemake: Any) -> Iterator[logging.Logger]:
    """Log to the job's file. Warnings and expected errors also go to the terminal."""
    logger = logging.getLogger("graphmotif")
    logger.setLevel(logging.INFO)
    logging.raiseExceptions = False  # a full disk is reported once, below
    terminal = logging.StreamHandler()
    terminal.setLevel(logging.WARNING)
    logger.addHandler(terminal)
    try:
        logger.addHandler(logging.FileHandler(snakemake.log[0], "w", encoding="utf-8"))
        gc.freeze()  # collecting among the modules' objects slows a short job and its exit
        yield logger
        gc.freeze()
    except GraphMotifError as error:
        logger.error("Error: %s", error)
        sys.exit(1)
    except Exception as error:
        if isinstance(error, OSError) and error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
            logger.error(
                "Error: %s. Make room and run again; finished jobs are kept.", error.strerror
            )
        else:
            logger.exception("The job failed")
        sys.exit(1)


def run_batch(snakemake: Any, work: Callable[..., list[dict[str, Any]]]) -> None:
    # These load Numba, which most jobs can do without.
    from graphmotif.experiment.batches import Batch
    from graphmotif.instances.coloring import Policy

    with logged(snakemake):
        span = int(snakemake.wildcards.first), int(snakemake.wildcards.last)
        batch = Batch(snakemake.input, Policy(**snakemake.params.policy), *span)
        write_json(snakemake.output[0], work(batch, snakemake.params.settings), compact=True)
