"""What the Snakefile does before it declares any rule."""

from __future__ import annotations

import difflib
import os
import shlex
import sys
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from graphmotif.config.schema import load_schema
from graphmotif.config.settings import load_settings, own_keys
from graphmotif.errors import InputError
from graphmotif.pipeline.default_aligner import choose_default, note_default, noted_default
from graphmotif.pipeline.locks import release_dead_locks
from graphmotif.pipeline.lost_pairs import noted_lost_pairs
from graphmotif.pipeline.plan import Plan
from graphmotif.sources.databases import DOWNLOADS

# Each is called with the plan. `graphmotif run` learns from it where results and logs go.
PLAN_LISTENERS: list[Callable[[Plan], None]] = []


def start(workflow: Any, config: Mapping[str, Any]) -> Plan:
    """The plan of this run. A bad config ends the process, as a traceback would bury the cause."""
    _call_python_by_name()
    if not workflow.modifier.is_main_snakefile():
        if workflow.is_main_process:
            _warn_of_near_misses(config)
        config = own_keys(config)
    locate = workflow.modifier.path_modifier.replace_prefix
    try:
        settings = load_settings(config, download_folder=locate(DOWNLOADS))
        plan = Plan(settings, locate, noted_lost_pairs())
        if workflow.is_main_process:  # and not again in each job on a cluster
            plan.check_stored_files()
            plan.inputs.refresh()
            release_dead_locks()
            plan.default_aligner = choose_default(plan, _uses_conda(workflow))
            note_default(plan)
        else:
            plan.default_aligner = noted_default(plan)
    except (InputError, OSError) as error:
        sys.exit(f"Error: {error}")
    for listener in PLAN_LISTENERS:
        listener(plan)
    return plan


def _call_python_by_name() -> None:
    """Snakemake puts the interpreter's path into shell commands without quoting it.

    If the path needs quotes, jobs find the same interpreter through PATH instead.
    """
    if shlex.quote(sys.executable) != sys.executable:
        python = Path(sys.executable)
        os.environ["PATH"] = os.pathsep.join([str(python.parent), *os.get_exec_path()])
        sys.executable = python.name


def _uses_conda(workflow: Any) -> bool:
    return any(method.name == "CONDA" for method in workflow.deployment_settings.deployment_method)


def _warn_of_near_misses(config: Mapping[str, Any]) -> None:
    """A host's own keys are ignored, and so would be a mistyped one of ours."""
    known = load_schema("config")["properties"]
    for key in () if "graphmotif" in config else config.keys() - own_keys(config).keys():
        for meant in difflib.get_close_matches(str(key), known, 1, 0.85):
            print(f"Warning: graphmotif ignores {key!r}; did you mean {meant!r}?", file=sys.stderr)
