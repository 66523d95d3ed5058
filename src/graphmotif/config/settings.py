"""Reading and merging config files, and checking the result together with its sheets."""

from __future__ import annotations

import difflib
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any

import yaml

from graphmotif.config.conservation_settings import budget, with_implied_settings
from graphmotif.config.datasets import Dataset, read_datasets
from graphmotif.config.schema import load_schema, nearest, validated
from graphmotif.errors import InputError
from graphmotif.files import StrPath
from graphmotif.readers.organisms import Organism, find_organism
from graphmotif.readers.tables.cells import column_name
from graphmotif.readers.tables.decoding import read_text
from graphmotif.sources.databases import DOWNLOADS, DownloadSettings, Remote
from graphmotif.sources.stored import releases_in_use

HIT_SUFFIXES = (".tsv.gz", ".tsv", ".txt", ".m8")

DEFAULT_CONFIG = "config/config.yaml"


@dataclass(frozen=True)
class Settings:
    config: dict[str, Any]
    downloads: DownloadSettings
    species: dict[str, Dataset]  # by slug
    networks: dict[str, Dataset]
    left_out: frozenset[tuple[str, str]] = frozenset()  # pairs, by slugs

    @property
    def datasets(self) -> list[Dataset]:
        return [*self.species.values(), *self.networks.values()]

    @property
    def remotes(self) -> dict[str, Remote]:
        return {remote.path: remote for dataset in self.datasets for remote in dataset.remotes}

    @cached_property
    def pairs(self) -> list[tuple[str, str]]:
        """The slugs of each species with each network but its own."""
        organisms = {key: find_organism(one.taxon) for key, one in self.species.items()}
        return [
            (species, network)
            for species in self.species
            for network in self.networks
            if not _is_own(self.species[species], organisms[species], self.networks[network])
            and (species, network) not in self.left_out
        ]

    def without(self, pairs: Iterable[tuple[str, str]]) -> Settings:
        """Without these pairs, and without the species and networks that are in no other."""
        fewer = replace(self, left_out=frozenset(pairs))
        if not fewer.left_out:
            return self
        species = {species: self.species[species] for species, _ in fewer.pairs}
        in_use = {network for _, network in fewer.pairs}
        networks = {key: network for key, network in self.networks.items() if key in in_use}
        return replace(fewer, species=species, networks=networks)

    def sides(self, pair: tuple[str, str]) -> tuple[Dataset, Dataset]:
        return self.species[pair[0]], self.networks[pair[1]]

    def supplied_hits(self, species: str, network: str) -> str | None:
        folder = self.config["hits_dir"]
        stems = [
            f"{species}_{network}",
            f"{self.species[species].name}_{self.networks[network].name}",
        ]
        for name in (stem + suffix for stem in stems for suffix in HIT_SUFFIXES):
            if folder is not None and "/" not in name and (Path(folder) / name).is_file():
                return str(Path(folder) / name)
        return None


def load_settings(
    values: Mapping[str, Any], origin: str = "config", download_folder: str = DOWNLOADS
) -> Settings:
    """Raises InputError, naming the file and line or the key, for anything unusable."""
    given = _over_default(values)
    config = validated(given, "config", origin)
    section = config["downloads"]
    releases = releases_in_use(download_folder, section["checksums"]) | section["releases"]
    try:
        config["conservation"] = with_implied_settings(config, given)
        downloads = DownloadSettings(**section | {"releases": releases})
        _check_numbers(config)
    except InputError as error:
        raise InputError(str(error), origin) from None
    species, networks = (read_datasets(kind, config, downloads) for kind in ("species", "networks"))
    settings = Settings(config, downloads, species, networks)
    _check_pairs(settings, origin)
    for path in downloads.checksums.keys() - settings.remotes.keys():
        hint = f"; did you mean {nearest(path, settings.remotes)!r}?" if settings.remotes else ""
        raise InputError(
            f"a checksum is pinned for {path!r}, which is not downloaded{hint}", origin
        )
    return settings


def settings_from(paths: Sequence[str], changes: Iterable[str]) -> Settings:
    """Config files in order, then `key=value` changes, as Snakemake would combine them."""
    values: dict[str, Any] = {}
    for path in paths:
        values = _merged(values, read_config(path))
    for change in changes:
        key, is_pair, text = change.partition("=")
        if not is_pair:
            raise InputError(f"--config takes key=value, not {change!r}")
        try:
            value = yaml.load(text, yaml.BaseLoader) if text.startswith(("{", "[")) else text
        except yaml.YAMLError:
            raise InputError(f"--config {change!r} is not valid YAML") from None
        values = _merged(values, {key: value})
    return load_settings(values, ", ".join(paths) or DEFAULT_CONFIG)


def own_keys(values: Mapping[str, Any]) -> dict[str, Any]:
    """The part of a host workflow's config that is meant for graphmotif."""
    if isinstance(section := values.get("graphmotif"), Mapping):
        return dict(section)
    known = load_schema("config")["properties"]
    return {key: value for key, value in values.items() if column_name(str(key)) in known}


def read_config(path: StrPath) -> dict[str, Any]:
    try:
        values = yaml.load(read_text(path), _Loader)
    except yaml.YAMLError as error:
        mark = getattr(error, "problem_mark", None)
        cause = getattr(error, "problem", None) or str(error)
        hint = "; indent with spaces, not tabs" if "'\\t'" in cause else ""
        raise InputError(f"not valid YAML: {cause}{hint}", path, mark and mark.line + 1) from None
    if not isinstance(values, dict):
        raise InputError("a config file must hold lines of the form `key: value`", path)
    return values


def _is_own(species: Dataset, organism: Organism | None, network: Dataset) -> bool:
    same_taxon = organism and network.taxon and organism.matches(str(network.taxon))
    return bool(same_taxon) or species.name.lower() == network.species.lower()


def _check_numbers(config: Mapping[str, Any]) -> None:
    for section in (config, config["conservation"]):
        if section["max_size"] is not None and section["min_size"] > section["max_size"]:
            raise InputError(
                f"min_size {section['min_size']} exceeds max_size {section['max_size']}"
            )
    for key in ("insertions", "deletions"):
        budget(config["conservation"][key], 1)
    built_in = load_schema("config")["properties"]["solvers"]["items"]["enum"]
    for name in config["external_solvers"].keys() & set(built_in):
        raise InputError(f"the external solver {name!r} has the name of a built-in one")


def _check_pairs(settings: Settings, origin: str) -> None:
    pairs, folder = settings.pairs, settings.config["hits_dir"]
    if not pairs:
        raise InputError(
            "there is nothing to do: every network belongs to the only species", origin
        )
    stems = ["_".join(pair) for pair in pairs]
    for stem in (stem for stem, count in Counter(stems).items() if count > 1):
        raise InputError(f"two pairs of species and network are both {stem}; rename one", origin)
    conservation = settings.config["conservation"]
    if not (conservation["enabled"] and conservation["objective"] == "evidence"):
        for dataset in (one for one in settings.networks.values() if not one.has_network):
            raise InputError(
                f"{dataset.name!r} has no network, and only the conservation analysis by evidence "
                "can do without; name one in its column source, or switch that analysis on",
                origin,
            )
    searched = [pair for pair in pairs if settings.supplied_hits(*pair) is None]
    if folder is not None and searched == pairs:
        raise InputError(f"hits_dir {folder!r} holds no table such as {stems[0]}.tsv", origin)
    for species, network in searched:
        for dataset in (settings.species[species], settings.networks[network]):
            if "sequences" not in dataset.files:
                raise InputError(
                    f"{dataset.name!r} needs a FASTA file, uniprot or string in the column "
                    f"sequences, or else a hit table {species}_{network}.tsv in hits_dir",
                    origin,
                )


def _over_default(values: Mapping[str, Any]) -> dict[str, Any]:
    """Settings that name no sheets are changes to the default config; others stand alone.

    Snakemake would merge every config into the default one, and the example would leak into it.
    """
    if any(difflib.get_close_matches(column_name(key), ["species", "networks"]) for key in values):
        return dict(values)
    return _merged(read_config(DEFAULT_CONFIG), values)


def _merged(base: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    result = dict(base)
    for key, value in changes.items():
        both_nested = isinstance(value, Mapping) and isinstance(result.get(key), Mapping)
        result[key] = _merged(result[key], value) if both_nested else value
    return result


class _Loader(yaml.BaseLoader):
    """Leaves every value as text, for the schema to type, and refuses a key that is given twice."""

    def construct_mapping(self, node: Any, deep: bool = False) -> dict[Any, Any]:
        keys = [key.value for key, _ in node.value]
        for position, (key, _) in enumerate(node.value):
            if key.value in keys[:position]:
                problem = f"{key.value!r} is given twice"
                raise yaml.MarkedYAMLError(problem=problem, problem_mark=key.start_mark)
        return super().construct_mapping(node, deep)
