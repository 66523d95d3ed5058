"""Running an outside command as a solver. config/README.md describes the protocol."""

from __future__ import annotations

import math
import re
import shlex
import shutil
import subprocess
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from pathlib import Path

from graphmotif.errors import ToolError
from graphmotif.files import write_json, write_text
from graphmotif.records import SolverRun, Status
from graphmotif.solvers.instance import Instance
from graphmotif.solvers.solution import certify


def run_external(command: str, instance: Instance, timeout: float, folder: Path) -> SolverRun:
    """The instance's files go in `folder`. The caller enforces the timeout."""
    places = _write_instance(instance, folder) | {"timeout": f"{timeout:g}"}
    pattern = re.compile(r"\{(" + "|".join(places) + r")\}")
    words = [pattern.sub(lambda found: places[found[1]], word) for word in shlex.split(command)]
    started = time.perf_counter()
    try:
        result = subprocess.run(
            words, stdin=subprocess.DEVNULL, capture_output=True, text=True, errors="replace"
        )
    except OSError as error:
        raise ToolError(f"{words[0]} could not be started: {error.strerror}") from None
    seconds = time.perf_counter() - started
    if result.returncode != 0:
        said = " ".join(result.stderr.split())[-300:]
        raise ToolError(f"exit status {result.returncode}: {said}")
    if seconds > timeout:
        return SolverRun("timeout")
    run = _parse(result.stdout.splitlines(), instance, seconds)
    return SolverRun("timeout") if (run.seconds or 0) > timeout else run


def command_warnings(commands: Mapping[str, str]) -> Iterator[str]:
    """One for each outside solver that cannot be started, and whose runs will all be errors."""
    for name, command in commands.items():
        try:
            program = shlex.split(command)[0]
        except (ValueError, IndexError):
            yield f"the command of the outside solver {name} is empty or has an unclosed quote"
            continue
        if shutil.which(program) is None:
            yield f"the outside solver {name} cannot be started: there is no program {program}"


def _write_instance(instance: Instance, folder: Path) -> dict[str, str]:
    """Vertices and colours get plain names, which no tool can trip over."""
    vertices = range(instance.order)
    edges = [(f"v{u}", f"v{v}") for u in vertices for v in instance.neighbors_of(u) if u < v]
    colors = {f"v{u}": [f"c{color}" for color in instance.colors_of(u)] for u in vertices}
    motif = [f"c{color}" for color in range(instance.size)]
    tables: dict[str, Sequence[Sequence[str]]] = {
        "edges": edges,
        "colors": [(vertex, *names) for vertex, names in colors.items()],
        "motif": [(color,) for color in motif],
    }
    places = {name: str(folder / f"{name}.tsv") for name in tables}
    for name, rows in tables.items():
        write_text(places[name], "".join("\t".join(row) + "\n" for row in rows))
    write_json(folder / "instance.json", {"edges": edges, "colors": colors, "motif": motif})
    return places | {"instance": str(folder / "instance.json")}


def _parse(lines: Sequence[str], instance: Instance, seconds: float) -> SolverRun:
    statuses: set[Status] = set()
    count = None
    for line in lines:
        match line.lower().split():
            case ["found", *vertices] if all(re.fullmatch(r"v\d+", name) for name in vertices):
                statuses.add("found")
                if vertices:
                    certify(instance, [int(name[1:]) for name in vertices])
            case ["none"]:
                statuses.add("none")
            case ["timeout"]:
                statuses.add("timeout")
            case ["count", number]:
                if not number.isdecimal():
                    raise ToolError(
                        f"it printed `{line.strip()}`; a count is a whole number from 0"
                    )
                count = int(number)
                statuses.add("found" if count else "none")
            case ["seconds", number]:
                seconds = _seconds(number)
    if "timeout" in statuses:
        return SolverRun("timeout")
    if not statuses:
        raise ToolError("the command printed no line `found`, `none`, `timeout` or `count N`")
    if len(statuses) > 1:
        raise ToolError("the command printed both that there is a match and that there is none")
    return SolverRun(statuses.pop(), seconds=seconds, count=count)


def _seconds(text: str) -> float:
    with suppress(ValueError):
        if 0 <= float(text) < math.inf:
            return float(text)
    raise ToolError(f"it printed `seconds {text}`; a time is a finite number from 0")
