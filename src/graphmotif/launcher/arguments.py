"""Turning the arguments of `graphmotif run` into Snakemake's."""

from __future__ import annotations

import argparse
import hashlib
import json
import os
from pathlib import Path

from graphmotif.config.yaml_files import read_config
from graphmotif.files import write_text
from graphmotif.layout import shipped

CONFIG_COPIES = Path(".snakemake/configs")


def snakemake_arguments(arguments: list[str]) -> list[str]:
    parser = argparse.ArgumentParser(add_help=False, allow_abbrev=False)
    parser.add_argument("--configfile", "--configfiles", nargs="+", action="extend", default=[])
    parser.add_argument("--cores", "-c", "--jobs", "-j", nargs="?", const="all")
    parser.add_argument("--profile")
    known = parser.parse_known_args(arguments)[0]
    copies = {path: _readable_copy(path) for path in known.configfile}
    copies |= {f"--configfile={path}": f"--configfile={copy}" for path, copy in copies.items()}
    has_profile = known.profile or "SNAKEMAKE_PROFILE" in os.environ
    return [
        *([] if has_profile or known.cores else ["--cores", "all"]),
        # The default scheduler starts a solver program whenever a job ends.
        *([] if has_profile else ["--scheduler", "greedy"]),
        "--rerun-incomplete",  # what a killed job left is never worth keeping
        *("--snakefile", str(shipped("workflow/Snakefile"))),
        *(copies.get(argument, argument) for argument in arguments),
    ]


def _readable_copy(path: str) -> str:
    """Snakemake reads only UTF-8, and drops all but the last of a repeated key without a word."""
    text = json.dumps(read_config(path))
    copy = CONFIG_COPIES / f"{hashlib.sha256(text.encode()).hexdigest()[:16]}.json"
    write_text(copy, text)
    return str(copy.resolve())
