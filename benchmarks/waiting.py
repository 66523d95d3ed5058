"""How long a user waits for whole runs, against an earlier release on the same machine.

python -m benchmarks.waiting first          # a first ./run in a fresh clone, with empty caches
python -m benchmarks.waiting pairs 6 10     # n species in n networks, synthetic, on one core
python -m benchmarks.waiting growth 10 30   # the same without the release: seconds for each pair
python -m benchmarks.waiting snapshot DIR   # the snapshot with conservation, from stored hits

`first` takes the last commit, and the others the working tree. Only `first` includes compilation.
"""

from __future__ import annotations

import os
import random
import re
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from itertools import combinations
from pathlib import Path

from benchmarks.measuring import print_row, verdict
from graphmotif.files import write_text

ROOT, RELEASE = Path(__file__).resolve().parents[1], "38bb2b0"
COMPLEXES, OTHER_PROTEINS = 10, 60  # of each synthetic species, and in each of their networks
TARGETS = {"first": 2, "snapshot": 2, 6: 4, 10: 6}  # times as fast as the release


def write_study(folder: Path, count: int) -> None:
    """`count` species and as many networks. Each complex has an exact match in each network."""
    draw = random.Random(1)
    complexes = [[f"C{number}M{m}" for m in range(4 + number % 2)] for number in range(COMPLEXES)]
    members = [member for one in complexes for member in one]
    proteins = [*members, *(f"X{number}" for number in range(OTHER_PROTEINS))]

    def table(path: str, rows: Sequence[Sequence[object]]) -> None:
        write_text(folder / path, "".join("\t".join(map(str, row)) + "\n" for row in rows))

    for n in range(count):
        rows = [(f"cpx{k}", ";".join(f"S{n}{m}" for m in one)) for k, one in enumerate(complexes)]
        table(f"data/s{n}.tsv", [("complex", "members"), *rows])
        edges = [edge for one in complexes for edge in combinations(one, 2)]
        edges += [tuple(draw.sample(proteins, 2)) for _ in range(2 * len(proteins))]
        table(f"data/n{n}.tsv", [("a", "b"), *((f"N{n}{a}", f"N{n}{b}") for a, b in edges)])
        for other in range(count):
            hits = [(f"S{n}{m}", f"N{other}{m}", 1e-50, draw.randint(150, 400)) for m in members]
            table(f"hits/s{n}_n{other}.tsv", hits)
    for sheet, letter in (("species", "s"), ("networks", "n")):
        rows = [(f"{letter}{n}", f"data/{letter}{n}.tsv") for n in range(count)]
        table(f"{sheet}.tsv", [("name", "source"), *rows])
    config = "name: study\nspecies: species.tsv\nnetworks: networks.tsv\nhits_dir: hits\n"
    write_text(folder / "study.yaml", config + "conservation: {enabled: true}\n")


def timed_run(command: Sequence[object], folder: Path, **variables: object) -> tuple[float, int]:
    """The seconds and the number of jobs."""
    environment = os.environ | {name: str(value) for name, value in variables.items()}
    started = time.perf_counter()
    done = subprocess.run(
        list(map(str, command)), cwd=folder, env=environment, capture_output=True, text=True
    )
    seconds = time.perf_counter() - started
    if done.returncode:
        sys.exit(done.stderr)
    log = max(folder.glob(".snakemake/log/*.graphmotif.log")).read_text()
    return seconds, len(re.findall("Finished jobid", log))


def run_with(checkout: Path, folder: Path, *arguments: object) -> tuple[float, int]:
    command = [sys.executable, "-m", "graphmotif", "run", *arguments]
    return timed_run(command, folder, PYTHONPATH=checkout / "src")


def clone(scratch: Path, commit: str) -> Path:
    subprocess.run(["git", "clone", "--quiet", "--no-checkout", ROOT, scratch / commit], check=True)
    subprocess.run(["git", "checkout", "--quiet", commit], cwd=scratch / commit, check=True)
    return scratch / commit


def run_study(checkout: Path, scratch: Path, count: int, cores: int = 1) -> tuple[float, int]:
    folder = Path(tempfile.mkdtemp(dir=scratch))
    write_study(folder, count)
    return run_with(checkout, folder, "--configfile", "study.yaml", "--cores", cores)


def warmed(checkout: Path, scratch: Path) -> Path:
    subprocess.run([sys.executable, "-m", "compileall", "-q", checkout / "src"], check=True)
    run_study(checkout, scratch, 1, cores=2)
    return checkout


def run_snapshot(checkout: Path, scratch: Path, data: Path) -> tuple[float, int]:
    folder = Path(tempfile.mkdtemp(dir=scratch))
    shutil.copytree(ROOT / "benchmarks", folder / "benchmarks")
    config = f"data_dir={data}", f"hits_dir={data / 'hits'}", "conservation={enabled: true}"
    options = "--configfile", "benchmarks/snapshot.yaml", "--cores", 2, "--config", *config
    return run_with(checkout, folder, *options)


def run_first(scratch: Path, commit: str) -> tuple[float, int]:
    caches = scratch / f"caches-{commit}"
    return timed_run(["./run"], clone(scratch, commit), XDG_CACHE_HOME=caches, PYTHONPATH="")


def compare(work: str, runs: Sequence[tuple[float, int]], target: float | None) -> None:
    ratio = runs[0][0] / runs[1][0]
    cells = [f"{seconds:.0f} s, {jobs} jobs" for seconds, jobs in runs]
    print_row([work, *cells, ratio, f"{target}: {verdict(ratio >= target)}" if target else ""])


def main(scratch: Path, work: str, *arguments: str) -> None:
    if work == "growth":
        warmed(ROOT, scratch)
        print_row(["Species and networks", "Seconds", "Jobs", "Seconds for each pair"])
        for count in map(int, arguments):
            seconds, jobs = run_study(ROOT, scratch, count)
            print_row([count, seconds, jobs, seconds / count**2])
        return
    print_row(["Work", RELEASE, "Now", "Times as fast", "Target"])
    if work == "first":
        head = subprocess.check_output(["git", "rev-parse", "HEAD"], cwd=ROOT, text=True).strip()
        runs = [run_first(scratch, commit) for commit in (RELEASE, head)]
        compare("A first run", runs, TARGETS[work])
        return
    checkouts = [warmed(checkout, scratch) for checkout in (clone(scratch, RELEASE), ROOT)]
    if work == "snapshot":
        data = Path(arguments[0], "data").resolve()
        compare("The snapshot", [run_snapshot(c, scratch, data) for c in checkouts], TARGETS[work])
    for count in map(int, arguments if work == "pairs" else ()):
        runs = [run_study(checkout, scratch, count) for checkout in checkouts]
        compare(f"{count} species in {count} networks", runs, TARGETS.get(count))


if __name__ == "__main__":
    if sys.argv[1:2] not in (["first"], ["pairs"], ["growth"], ["snapshot"]):
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory(prefix="graphmotif-") as folder:
        main(Path(folder), *sys.argv[1:])
