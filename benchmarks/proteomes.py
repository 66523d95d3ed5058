"""The time of first runs between whole proteomes, and of the tutorial's question about TFIIH.

    python -m benchmarks.proteomes DIR [studies] [query] [--complexes N]

Each starts in an empty folder, with no stored hits. Run `graphmotif compile` first. The query
downloads from a server on this machine, which stands in for the databases with the files of DIR.
"""

from __future__ import annotations

import argparse
import gzip
import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import platformdirs

from benchmarks.measuring import processor_seconds
from benchmarks.subunits import FILES
from tests.mirror import Mirror, fill_with_real_files

STUDIES = [("human", "yeast"), ("yeast", "human"), ("human", "ecoli")]
CONFIG = {
    "name": "study",
    "species": "species.csv",
    "networks": "networks.csv",
    "aligner": "diamond-blastp",
    "solvers": ["auto"],
    "conservation": {"enabled": True},
}


def run(title: str, folder: Path, *arguments: str) -> str:
    started, used = time.perf_counter(), processor_seconds()
    command = [sys.executable, "-m", "graphmotif", *arguments]
    # Downloads, hits and answers stay out of the user's cache. Only its compiled kernels are used.
    kernels = os.environ.get("NUMBA_CACHE_DIR") or platformdirs.user_cache_dir("graphmotif")
    caches = {"XDG_CACHE_HOME": str(folder / "cache"), "NUMBA_CACHE_DIR": kernels}
    result = subprocess.run(
        command, cwd=folder, env=os.environ | caches, capture_output=True, text=True
    )
    if result.returncode:
        sys.exit(result.stdout + result.stderr)
    seconds, used = time.perf_counter() - started, processor_seconds() - used
    print(f"{title}: {seconds:.1f} s, {used:.1f} s of processor time", flush=True)
    return result.stdout


def time_study(data: Path, species: str, target: str, most: int | None, folder: Path) -> None:
    (own_fasta, complexes, _), (fasta, _, network) = FILES[species], FILES[target]
    listed = gzip.decompress((data / f"complexes/{complexes}.tsv.gz").read_bytes())
    header, *rows = listed.splitlines(keepends=True)
    (folder / "complexes.tsv").write_bytes(b"".join([header, *rows[:most]]))
    for sheet, row in {
        "species": f"{species},complexes.tsv,{data}/sequences/{own_fasta}.fasta.gz",
        "networks": f"{target},{data}/networks/{network}.tsv.gz,{data}/sequences/{fasta}.fasta.gz",
    }.items():
        (folder / f"{sheet}.csv").write_text(f"name,source,sequences\n{row}\n")
    (folder / "study.yaml").write_text(json.dumps(CONFIG))
    run(f"{species} in {target}", folder, "run", "--configfile", "study.yaml")


def time_query(shared: Path, folder: Path) -> None:
    question = ["query", "--complex", "TFIIH", "--of", "human", "--in", "yeast"]
    with Mirror() as mirror:
        fill_with_real_files(mirror, shared)
        arguments = [*question, "--html", "tfiih.html", "--mirror", mirror.url]
        print(run("TFIIH in yeast", folder, *arguments))
        run("Asked again", folder, *arguments)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="holds data/")
    parser.add_argument("parts", nargs="*", default=["studies", "query"], help="studies, query")
    parser.add_argument("--complexes", type=int, help="take only the first of each species")
    given = parser.parse_args()
    shared = given.folder.resolve()
    for study in STUDIES if "studies" in given.parts else ():
        with tempfile.TemporaryDirectory() as folder:
            time_study(shared / "data", *study, given.complexes, Path(folder))
    if "query" in given.parts:
        with tempfile.TemporaryDirectory() as folder:
            time_query(shared, Path(folder))


if __name__ == "__main__":
    main()
