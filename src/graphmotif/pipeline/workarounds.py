"""Ways round two faults of Snakemake 9.27."""

from __future__ import annotations

import os
import shlex
import sys
from collections.abc import Iterator, Mapping
from functools import cache
from pathlib import Path
from typing import Any

import snakemake.api  # noqa: F401 - Snakemake's other modules can only be imported after this one
from snakemake.dag import DAG


def call_python_by_name() -> None:
    """Snakemake puts the interpreter's path into shell commands without quoting it.

    If the path needs quotes, jobs find the same interpreter through PATH instead.
    """
    if shlex.quote(sys.executable) != sys.executable:
        python = Path(sys.executable)
        os.environ["PATH"] = os.pathsep.join([str(python.parent), *os.get_exec_path()])
        sys.executable = python.name


@cache  # once for each process
def check_jobs_behind_ancient_inputs() -> None:
    """Snakemake does not ask whether the jobs behind a rerun job are outdated, as they rerun too.

    Behind an ancient input they do not, so it would leave their results stale and report success:
    https://github.com/snakemake/snakemake/issues/4166. This ends its walk at ancient inputs.
    """
    update_needrun = DAG.update_needrun

    async def mended(dag: Any, *arguments: Any, **keywords: Any) -> Any:
        dag.bfs = _jobs_rerun_with
        try:
            return await update_needrun(dag, *arguments, **keywords)
        finally:
            del dag.bfs

    DAG.update_needrun = mended


def _jobs_rerun_with(depending: Mapping[Any, Mapping[Any, Any]], *jobs: Any) -> Iterator[Any]:
    """`depending` gives for each job the jobs that read its files, with those files."""
    waiting, seen = list(jobs), set(jobs)
    while waiting:
        yield (job := waiting.pop())
        for reader, files in depending[job].items():
            if reader not in seen and not all(file.is_ancient for file in files):
                seen.add(reader)
                waiting.append(reader)
