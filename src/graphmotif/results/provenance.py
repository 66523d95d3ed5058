"""What went into a run: inputs.txt and run.json."""

from __future__ import annotations

import platform
from collections.abc import Iterable, Mapping
from importlib import metadata
from pathlib import Path
from typing import TYPE_CHECKING, Any

from graphmotif.errors import InputError
from graphmotif.files import StrPath, read_json, sha256_of, write_json, write_text
from graphmotif.sources.databases import DOWNLOADS

if TYPE_CHECKING:
    from graphmotif.readers.inputs import Input

FORMAT_VERSION = 2  # of everything in a result folder
PACKAGES = ["graphmotif", "snakemake", "numba", "llvmlite", "numpy", "scipy", "ortools"]
PACKAGES += ["pandas", "biopython"]


def write_input_record(read: Input[Any], paths: Iterable[str], out: StrPath) -> None:
    """Note how one input was read, and the checksum and source of each of its files."""
    files = {path: {"sha256": sha256_of(path)} for path in paths}
    for path, facts in files.items():
        if f"{DOWNLOADS}/" in path and Path(f"{path}.json").is_file():
            facts |= read_json(f"{path}.json")
    reads = [report.as_dict() for report in read.reports]
    write_json(out, {"text": read.describe(), "reads": reads, "files": files})


def write_input_report(reports: Iterable[StrPath], out: StrPath) -> str:
    text = "\n".join(read_json(report)["text"] for report in reports)
    write_text(out, text)
    return text


def write_provenance(
    files: Mapping[str, Any], config: Mapping[str, Any], synthetic: bool, out: StrPath
) -> None:
    """`files` lists the input `reports`, the search `chunks`, and `others` to take checksums of."""
    reports = [read_json(report) for report in files["reports"]]
    inputs = {path: facts for report in reports for path, facts in report["files"].items()}
    inputs |= {path: {"sha256": sha256_of(path)} for path in files["others"]}
    write_json(
        out,
        {
            "format_version": FORMAT_VERSION,
            "data": "synthetic" if synthetic else "real",
            "versions": {"python": platform.python_version()}
            | {package: metadata.version(package) for package in PACKAGES},
            "aligners": sorted({read_json(chunk)["aligner"] for chunk in files["chunks"]}),
            "seed": config["seed"],
            "config": config,
            "inputs": inputs,
            "reads": [read for report in reports for read in report["reads"]],
        },
    )


def check_format_version(path: StrPath) -> None:
    """Refuse results that a later release wrote. `path` is their run.json, which need not exist."""
    version = read_json(path).get("format_version", 0) if Path(path).is_file() else 0
    if version > FORMAT_VERSION:
        raise InputError(
            f"these results have format {version} and this graphmotif knows {FORMAT_VERSION}; "
            "upgrade it or give the run another name",
            path,
        )
