"""What went into a run, in inputs.txt and run.json, and what an earlier run left that did not."""

from __future__ import annotations

import logging
import platform
from collections.abc import Iterable, Mapping
from importlib import metadata
from pathlib import Path
from typing import TYPE_CHECKING, Any

from graphmotif.errors import InputError
from graphmotif.files import StrPath, read_json, write_json, write_text
from graphmotif.homology.aligners import ALIGNERS
from graphmotif.records import InputRecord, Searched, load, save
from graphmotif.sources.databases import DOWNLOADS
from graphmotif.sources.stored import checksum, download_record

if TYPE_CHECKING:
    from graphmotif.readers.inputs import Input

FORMAT_VERSION = 3  # of everything in a result folder
PACKAGES = ["graphmotif", "snakemake", "numba", "llvmlite", "numpy", "scipy", "ortools"]
PACKAGES += ["pandas", "biopython"]
EARLIER = "earlier"  # the folder of tables that this run no longer writes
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


def write_provenance(about: Mapping[str, Any], warnings: list[str], out: StrPath) -> None:
    """`about` are the parameters of the rule `provenance`."""
    config, files = about["config"], about["files"]
    reports = [load(report, InputRecord) for report in files["reports"]]
    searches = [load(path, Searched) for path in files["homologues"]]
    inputs = {path: facts for report in reports for path, facts in report.files.items()}
    inputs |= {config[sheet]: _facts(config[sheet]) for sheet in ("species", "networks")}
    write_json(
        out,
        {
            "format_version": FORMAT_VERSION,
            "data": "synthetic" if about["synthetic"] else "real",
            "warnings": warnings,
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


def move_aside(results: Path, switched_off: Iterable[str], hit_tables: Iterable[str]) -> None:
    """`switched_off` are the outputs of analyses that did not run; `hit_tables` are in use."""
    in_use = {Path(table).resolve() for table in hit_tables}
    outdated = [path for path in map(Path, switched_off) if path.parent == results] + [
        table
        for aligner in ALIGNERS
        for table in (results / "hits" / aligner).glob("*.tsv")
        if table.resolve() not in in_use
    ]
    for path in filter(Path.exists, outdated):
        target = results / EARLIER / path.relative_to(results)
        target.parent.mkdir(parents=True, exist_ok=True)
        path.replace(target)
        logger.info("%s is no result of this run, and was moved to %s", path, target)
