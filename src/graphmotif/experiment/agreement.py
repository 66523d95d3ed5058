"""Checking that all solvers gave the same answers."""

from __future__ import annotations

from collections.abc import Iterable

from graphmotif.errors import VerificationError
from graphmotif.records import ANSWERS, SolverRun, TimedCase


def check_agreement(cases: Iterable[TimedCase]) -> None:
    """Raises VerificationError, naming each case on which two answers or counts differ."""
    conflicts = []
    for timed in cases:
        runs = timed.runs | {"the search for proteins": SolverRun(timed.search.status)}
        settled = {name: run for name, run in runs.items() if run.status in ANSWERS}
        statuses = {run.status for run in settled.values()}
        counts = {run.count for run in settled.values()} - {None}
        if len(statuses) > 1 or len(counts) > 1:
            answers = ", ".join(
                f"{name}: {run.status}" + ("" if run.count is None else f" ({run.count})")
                for name, run in settled.items()
            )
            case = timed.case
            conflicts.append(
                f"complex {case.complex} of {case.species} in the network {case.network}: {answers}"
            )
    if conflicts:
        raise VerificationError("solvers disagree on\n  " + "\n  ".join(conflicts))
