"""The files of one run, and which job needs which. Snakemake's rules only look things up here."""

from __future__ import annotations

import re
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from graphmotif.config.settings import Settings, load_settings
from graphmotif.config.sheets import Dataset, slug
from graphmotif.errors import InputError
from graphmotif.files import read_json
from graphmotif.sources.addresses import without_secrets
from graphmotif.tables.provenance import check_format_version

COMPARISON, CONSERVATION = "comparison", "conservation"
LINKS = Path("resources/links")
POLICY_KEYS = ("coloring", "insertions", "deletions", "min_size", "max_size", "stoichiometry")


class Plan:
    def __init__(self, settings: Settings) -> None:
        self.settings, self.config = settings, settings.config
        self.results = f"results/{slug(self.config['name'])}"
        self.work, self.logs = f"{self.results}/work", f"{self.results}/logs"
        self.conservation = self.config["conservation"]
        self.analyses = [COMPARISON, CONSERVATION][: 1 + self.conservation["enabled"]]
        self.synthetic = any(dataset.synthetic for dataset in settings.datasets)
        # Hits cover all complexes from this size, so that no other size setting touches them.
        self.min_size = min(self.config["min_size"], self.conservation["min_size"])

    def pick(self, *keys: str) -> dict[str, Any]:
        return {key: self.config[key] for key in keys}

    def policy(self, analysis: str) -> dict[str, Any]:
        if analysis == CONSERVATION:
            return {key: self.conservation[key] for key in POLICY_KEYS}
        paper = {"coloring": "best", "insertions": 0, "deletions": 0}
        return paper | self.pick("min_size", "max_size")

    def aligner(self, analysis: str) -> str:
        own = self.conservation["aligner"] if analysis == CONSERVATION else None
        return str(own or self.config["aligner"])

    def species_file(self, species: str, name: str) -> str:
        return f"{self.work}/species/{species}/{name}"

    def network_file(self, network: str, name: str) -> str:
        return f"{self.work}/networks/{network}/{name}"

    def input_reports(self) -> list[str]:
        return [self.species_file(species, "report.json") for species in self.settings.species] + [
            self.network_file(network, "report.json") for network in self.settings.networks
        ]

    def searchers(self, network: str) -> list[str]:
        """The species whose hits in this network are not supplied."""
        return [
            species
            for species, other in self.settings.pairs
            if other == network and self.settings.supplied_hits(species, network) is None
        ]

    def chunks(self, aligner: str, network: str) -> list[str]:
        count = self.config["search_chunks"] if self.searchers(network) else 0
        # DIAMOND is at its best on many queries at once, and uses its threads well.
        numbers = range(min(count, 1) if aligner == "diamond" else count)
        return [f"{self.work}/search/{aligner}/{network}/{number}.json" for number in numbers]

    def prepared(self, species: str, network: str) -> dict[str, str]:
        return {
            "complexes": self.species_file(species, "complexes.json"),
            "members": self.species_file(species, "proteins.json"),
            "network": self.network_file(network, "proteins.json"),
        }

    def pair_files(self, analysis: str, species: str, network: str) -> dict[str, str]:
        return self.prepared(species, network) | {
            "edges": self.network_file(network, "edges.npz"),
            "hits": f"{self.results}/hits/{self.aligner(analysis)}/{species}_{network}.tsv",
        }

    def screening(self, analysis: str, species: str, network: str) -> str:
        return f"{self.work}/{analysis}/{species}/{network}/screening.json"

    def batches(self, analysis: str, screening: str) -> list[str]:
        """The results of a pair's jobs, once its screening exists."""
        section = self.conservation if analysis == CONSERVATION else self.config
        tested = analysis == CONSERVATION and self.conservation["significance"]["enabled"]
        stem = Path(screening).with_name("tested" if tested else "solved")
        feasible, step = sum(row["feasible"] for row in read_json(screening)), section["batch_size"]
        return [
            f"{stem}-{first + 1}-{min(first + step, feasible)}.json"
            for first in range(0, feasible, step)
        ]

    def provenance_files(self) -> dict[str, list[str]]:
        supplied = (self.settings.supplied_hits(*pair) for pair in self.settings.pairs)
        others = [self.config["species"], self.config["networks"], *supplied]
        return {
            "reports": self.input_reports(),
            "chunks": [
                chunk
                for aligner in sorted({self.aligner(analysis) for analysis in self.analyses})
                for network in self.settings.networks
                for chunk in self.chunks(aligner, network)[:1]
            ],
            "others": [without_braces(path) for path in others if path],
        }

    def public_config(self) -> dict[str, Any]:
        downloads = self.config["downloads"]
        mirror = downloads["mirror"] and without_secrets(downloads["mirror"])
        return self.config | {"downloads": downloads | {"mirror": mirror}}


def without_braces(path: str) -> str:
    """A user's path as a rule's input. Snakemake has no escape for braces, so those get a link."""
    if "{" not in path:
        return path
    target = Path(path).resolve()
    link = LINKS / slug(str(target)) / re.sub("[{}]", "_", target.name)
    if not link.is_symlink():
        link.parent.mkdir(parents=True, exist_ok=True)
        link.symlink_to(target)
    return str(link)


def input_files(dataset: Dataset) -> dict[str, str]:
    return {role: without_braces(path) for role, path in dataset.files.items()}


def plan_or_exit(config: Mapping[str, Any]) -> Plan:
    """For the Snakefile, where an exception would bury the message under a traceback."""
    try:
        plan = Plan(load_settings(config))
        check_format_version(f"{plan.results}/run.json")
    except InputError as error:
        sys.exit(f"Error: {error}")
    return plan
