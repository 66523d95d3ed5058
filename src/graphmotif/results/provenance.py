"""What went into a run: inputs.txt and run.json."""

from __future__ import annotations

import logging
import platform
from collections.abc import Iterable, Mapping
from importlib import metadata
from pathlib import Path
from typing import TYPE_CHECKING, Any

from graphmotif.errors import InputError
from graphmotif.files import StrPath, read_json, write_json, write_text
from graphmotif.records import InputRecord, Searched, load, save
from graphmotif.sources.checksums import checksum
from graphmotif.sources.databases import DOWNLOADS
from graphmotif.sources.stored import download_record

if TYPE_CHECKING:
    from graphmotif.readers.inputs import Input

FORMAT_VERSION = 3  # of everything in a result folder
PACKAGES = ["graphmotif", "snakemake", "numba", "llvmlite", "numpy", "scipy", "ortools"]
PACKAGES += ["pandas", "biopython"]
logger = logging.getLogger(__name__)


def write_input_record(read: Input[Any], paths: Iterable[str], out: StrPath) -> None:
    """Note how one input was read, and the checksum and source of each of its files."""
    files = {path: _facts(path) for path in paths}
    save(out, InputRecord(read.describe(), [report.as_dict() for report in read.reports], files))


def _facts(path: str) -> dict[str, Any]:
    sha256 = checksum(path)
    origin = download_record(path) if f"{DOWNLOADS}/" in path else {}
    if origin.get("sha256", sha256) == sha256:
        return {"sha256": sha256} | origin
    logger.warning(
        "%s is no longer the file that was downloaded. It is used as it is, and its source is not "
        "recorded; delete it to download it again",
        path,
    )
    return {"sha256": sha256}


def write_input_report(reports: Iterable[StrPath], out: StrPath) -> str:
    text = "\n".join(load(report, InputRecord).text for report in reports)
    write_text(out, text)
    return text


def write_provenance(files: Mapping[str, Any], about: Mapping[str, Any], out: StrPath) -> None:
    """`files` are the input `reports`, the `chunks` and `homologues`, and the `warnings`."""
    config = about["config"]
    reports = [load(report, InputRecord) for report in files["reports"]]
    searches = [load(path, Searched) for path in files["homologues"]]
    inputs = {path: facts for report in reports for path, facts in report.files.items()}
    inputs |= {config[sheet]: _facts(config[sheet]) for sheet in ("species", "networks")}
    write_json(
        out,
        {
            "format_version": FORMAT_VERSION,
            "data": "synthetic" if about["synthetic"] else "real",
            "warnings": read_json(files["warnings"]),
            "missing_pairs": about["missing_pairs"],
            "versions": versions(),
            "aligners": aligner_versions(files["chunks"], searches),
            "seed": config["seed"],
            "config": config,
            "inputs": inputs,
            "reads": [read for report in reports for read in report.reads],
        },
    )


def versions() -> dict[str, str]:
    return {"python": platform.python_version()} | {one: metadata.version(one) for one in PACKAGES}


def aligner_versions(chunks: Iterable[StrPath], searches: Iterable[Searched]) -> list[str]:
    of_networks = {read_json(chunk)["aligner"] for chunk in chunks}
    return sorted(of_networks.union(*(one.aligners for one in searches)))


def check_format_version(path: StrPath) -> None:
    """Refuse results that a later release wrote. `path` is their run.json, which need not exist."""
    version = read_json(path).get("format_version", 0) if Path(path).is_file() else 0
    if version > FORMAT_VERSION:
        raise InputError(
            f"these results have format {version} and this graphmotif knows {FORMAT_VERSION}; "
            "upgrade it or give the run another name",
            path,
        )
