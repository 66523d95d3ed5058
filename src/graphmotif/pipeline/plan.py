"""The files of one run, and which job needs which. Snakemake's rules only look things up here."""

from __future__ import annotations

import re
from collections.abc import Callable
from pathlib import Path
from typing import Any

from snakemake.io import local

from graphmotif.config.datasets import EXAMPLE, Dataset, slug
from graphmotif.config.settings import Settings
from graphmotif.records import Screening, load
from graphmotif.results.provenance import FORMAT_VERSION
from graphmotif.sources.addresses import without_secrets
from graphmotif.sources.databases import DOWNLOADS

COMPARISON, CONSERVATION = "comparison", "conservation"
LINKS = Path("resources/links")
HIT_STORES = "resources/hits"
POLICY_KEYS = ("coloring", "insertions", "deletions", "min_size", "max_size", "stoichiometry")


class Plan:
    """Paths are as the rules write them. `locate` gives the place of one on disk, which differs
    when a host workflow loads this one as a module with a `prefix`.
    """

    def __init__(self, settings: Settings, locate: Callable[[str], str] = str) -> None:
        self.settings, self.config, self.locate = settings, settings.config, locate
        self.results = f"results/{slug(self.config['name'])}"
        self.work, self.logs = f"{self.results}/work", f"{self.results}/logs"
        self.log_folders = [locate(self.logs), locate("resources/logs")]
        self.conservation = self.config["conservation"]
        self.analyses = [COMPARISON, CONSERVATION][: 1 + self.conservation["enabled"]]
        self.synthetic = any(dataset.synthetic for dataset in settings.datasets)
        # Hits cover all complexes from this size, so that no other size setting touches them.
        self.min_size = min(self.config["min_size"], self.conservation["min_size"])

    def pick(self, *keys: str) -> dict[str, Any]:
        return {key: self.config[key] for key in keys}

    def pick_conservation(self, *keys: str) -> dict[str, Any]:
        return {key: self.conservation[key] for key in keys}

    def policy(self, analysis: str) -> dict[str, Any]:
        if analysis == CONSERVATION:
            return self.pick_conservation(*POLICY_KEYS, "objective", "exclude")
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

    def records(self, analysis: str) -> str:
        """The folder of an analysis' records. Those of another format are made anew, not read."""
        return f"{self.work}/{analysis}-v{FORMAT_VERSION}"

    def gathered(self, analysis: str) -> str:
        return f"{self.records(analysis)}.json"

    def screening(self, analysis: str, species: str, network: str) -> str:
        return f"{self.records(analysis)}/{species}/{network}/screening.json"

    def batches(self, analysis: str, species: str, network: str) -> list[str]:
        """The results of a pair's jobs, once its screening exists."""
        section = self.conservation if analysis == CONSERVATION else self.config
        tested = analysis == CONSERVATION and self.conservation["significance"]["enabled"]
        screening = self.screening(analysis, species, network)
        stem = Path(screening).with_name("tested" if tested else "solved")
        feasible = sum(one.feasible for one in load(self.locate(screening), list[Screening]))
        step = section["batch_size"]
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
            "others": [users_file(path) for path in others if path],
        }

    def public_config(self) -> dict[str, Any]:
        downloads = self.config["downloads"]
        mirror = downloads["mirror"] and without_secrets(downloads["mirror"])
        return self.config | {"downloads": downloads | {"mirror": mirror}}


def users_file(path: str) -> str:
    """A user's own file as a rule's input: it stays where it is, whatever a module's prefix.

    Snakemake has no escape for braces, so a path that holds any is reached through a link.
    """
    if "{" in path:
        target = Path(path).resolve()
        link = LINKS / slug(str(target)) / re.sub("[{}]", "_", target.name)
        if not link.is_symlink():
            link.parent.mkdir(parents=True, exist_ok=True)
            link.symlink_to(target)
        path = str(link)
    unmoved: str = local(path)
    return unmoved


def input_files(dataset: Dataset) -> dict[str, str]:
    made = (f"{DOWNLOADS}/", f"{EXAMPLE}/")  # by the rules `download` and `example`
    return {
        role: path if path.startswith(made) and "{" not in path else users_file(path)
        for role, path in dataset.files.items()
    }
