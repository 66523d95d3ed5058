"""Folders in which tests run the workflow as a user would."""

import os
import re
import signal
import subprocess
import sys
import time
from collections import Counter
from functools import partial
from pathlib import Path

import psutil
import yaml

from graphmotif.sources.synthetic import write_example
from graphmotif.tsv import read_tsv

ROOT = Path(__file__).resolve().parents[1]
GRAPHMOTIF = [sys.executable, "-m", "graphmotif"]
VARYING = ("seconds", "mean_seconds", "host", "processor")


class Project:
    """A folder made by `graphmotif init`."""

    def __init__(self, folder, name="example", command=GRAPHMOTIF, output="output.log"):
        self.folder, self.command, self.results = folder, command, folder / "results" / name
        self.environment, self.output = dict(os.environ), folder / output
        if not (folder / "config").exists():
            subprocess.run([*command, "init", folder], check=True, capture_output=True)

    def start(self, *arguments, prefix=(), own_group=False):
        # A test run in the background would otherwise hand down that Ctrl-C is to be ignored.
        listen = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)
        with self.output.open("w") as log:
            return subprocess.Popen(
                [*prefix, *self.command, "run", *map(str, arguments)],
                cwd=self.folder,
                env=self.environment,
                stdout=log,
                stderr=subprocess.STDOUT,
                start_new_session=own_group,
                preexec_fn=listen if own_group else None,
            )

    def run(self, *arguments, fails=False, prefix=()):
        status = self.start(*arguments, prefix=prefix).wait()
        output = self.output.read_text()
        assert (status != 0) == fails, output[-6000:]
        return output

    def log(self):
        """All that the latest run logged."""
        return max(self.folder.glob(".snakemake/log/*.graphmotif.log")).read_text()

    def jobs(self):
        """How many jobs of each rule the latest run finished."""
        return Counter(re.findall(r"Finished jobid: \d+ \(Rule: (\w+)\)", self.log()))

    def wait_for(self, marker, process):
        while not marker.exists():
            assert process.poll() is None, self.output.read_text()[-6000:]
            time.sleep(0.02)

    def kill_when(self, marker, *arguments):
        """Kill the run and all its jobs, without warning, as soon as `marker` exists."""
        process = self.start(*arguments)
        self.wait_for(marker, process)
        process.send_signal(signal.SIGSTOP)
        jobs = psutil.Process(process.pid).children(recursive=True)
        process.kill()
        for job in jobs:
            if job.is_running():
                job.kill()
        process.wait()

    def table(self, name):
        return read_tsv(self.results / name)

    def findings(self):
        """Every result table, times apart."""
        return {
            path.name: [
                {k: v for k, v in row.items() if k not in VARYING} for row in read_tsv(path)
            ]
            for path in sorted(self.results.glob("*.tsv"))
        }

    def findings_of(self, *pair):
        return {
            name: [row for row in rows if (row.get("species"), row.get("network")) == pair]
            for name, rows in self.findings().items()
        }

    def stamps(self, pattern):
        return {
            path: path.stat().st_mtime_ns for path in self.folder.glob(pattern) if path.is_file()
        }

    def configure(self, **changes):
        path = self.folder / "config/config.yaml"
        path.write_text(yaml.safe_dump(yaml.safe_load(path.read_text()) | changes))

    def sheet(self, kind, *rows):
        lines = ["name\tsource\tsequences", *("\t".join(row) for row in rows)]
        (self.folder / f"config/{kind}.tsv").write_text("\n".join(lines) + "\n")


def small_project(folder, **changes):
    """One species in one network, from the user's own files in data/."""
    project = Project(folder)
    write_example(folder / "data", 1)
    project.sheet("species", own_files("gamma", "complexes"))
    project.sheet("networks", own_files("alpha", "network"))
    quick = {"solvers": ["auto", "mld-count"], "conservation": {}, "search_chunks": 1}
    project.configure(data_dir="data", **quick | changes)
    return project


def own_files(species, kind, name=None):
    return name or species, f"{species}.{kind}.tsv", f"{species}.fasta"


def planted(truth_file, *pairs):
    """What was planted, by species, network and complex."""
    lines = [line.split("\t") for line in truth_file.read_text().splitlines() if line[0] != "#"]
    return {tuple(row[:3]): row[3:] for row in lines[1:] if not pairs or tuple(row[:2]) in pairs}


def key(row):
    return row["species"], row["network"], row["complex"]


def found(project):
    return {key(row) for row in project.table("runs.tsv") if row["status"] == "found"}


def conserved(truth):
    return {pair for pair, (fate, *_) in truth.items() if fate == "conserved"}
