"""Gathering what the report says about its run."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

from graphmotif.pipeline.kept_warnings import kept_warnings
from graphmotif.readers.prepared import load_proteome
from graphmotif.readers.proteome import Proteome
from graphmotif.records import InputRecord, LostPair, Searched, load
from graphmotif.results.methods import Run
from graphmotif.results.provenance import aligner_versions


def describe_run(files: Mapping[str, Any], about: Mapping[str, Any]) -> Run:
    """`files` and `about` are the inputs and the parameters of the rule `report`."""
    searches = [load(path, Searched) for path in files["homologues"]]
    return Run(
        about["config"],
        about["networks"],
        [load(path, InputRecord) for path in files["reports"]],
        aligner_versions(files["chunks"], searches),
        about["synthetic"],
        list(dict.fromkeys([*about["warnings"], *kept_warnings(files["warned"])])),
        [LostPair(**one) for one in about["missing_pairs"]],
        searches=searches,
        species_proteomes=_proteomes(about["species"], files["species_proteomes"]),
        target_proteomes=_proteomes(about["networks"], files["target_proteomes"]),
    )


def _proteomes(names: Iterable[str], paths: Iterable[str]) -> dict[str, Proteome]:
    return dict(zip(names, map(load_proteome, paths), strict=True))
