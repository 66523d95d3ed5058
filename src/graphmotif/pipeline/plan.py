"""The files of one run, and which job needs which. Snakemake's rules only look things up here."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from graphmotif.config.datasets import slug
from graphmotif.config.settings import Settings
from graphmotif.errors import InputError
from graphmotif.homology.aligners import ALIGNERS, DEFAULT, FALLBACK, FALLBACK_WARNING
from graphmotif.pipeline.stamps import Stamps
from graphmotif.records import LostPair, Screening, load
from graphmotif.results.provenance import FORMAT_VERSION, check_format_version
from graphmotif.sources.addresses import without_secrets
from graphmotif.sources.databases import DOWNLOADS
from graphmotif.sources.stored import check_pins

COMPARISON, CONSERVATION = "comparison", "conservation"
SMALL_FASTA = 300_000  # bytes
POLICY_KEYS = ("coloring", "insertions", "deletions", "min_size", "max_size", "stoichiometry")


class Plan:
    """Paths are as the rules write them. `locate` gives the place of one on disk, which differs
    when a host workflow loads this one as a module with a `prefix`. The `lost` pairs are left out.
    """

    def __init__(
        self, settings: Settings, locate: Callable[[str], str] = str, lost: Sequence[LostPair] = ()
    ) -> None:
        self.config, self.locate, self.lost = settings.config, locate, lost
        self.all_pairs = settings.pairs
        self.settings = settings.without((slug(one.species), slug(one.network)) for one in lost)
        self.inputs = Stamps(self.settings, locate)
        self.results = f"results/{slug(self.config['name'])}"
        self.work, self.logs = f"{self.results}/work", f"{self.results}/logs"
        self.log_folders = [locate(self.logs), locate("resources/logs")]
        self.conservation = self.config["conservation"]
        self.analyses = [COMPARISON, CONSERVATION][: 1 + self.conservation["enabled"]]
        self.is_evidence = (
            self.conservation["enabled"] and self.conservation["objective"] == "evidence"
        )
        self.default_aligner = DEFAULT  # if the config names none; see default_aligner.py
        self.synthetic = any(dataset.synthetic for dataset in self.settings.datasets)
        # Hits cover all complexes from this size, so that no other size setting touches them.
        self.min_size = min(self.config["min_size"], self.conservation["min_size"])

    def check_stored_files(self) -> None:
        """Raises InputError for a later release's results, a wrong pin or a hits_dir in danger."""
        check_format_version(self.locate(f"{self.results}/run.json"))
        check_pins(self.locate(DOWNLOADS), self.settings.downloads.checksums)
        folder, written = self.config["hits_dir"], Path(self.locate(f"{self.results}/hits"))
        if folder and Path(folder).resolve() in [(written / one).resolve() for one in ALIGNERS]:
            raise InputError("this run would overwrite its own hits_dir; copy the folder", folder)

    def pick(self, *keys: str) -> dict[str, Any]:
        return {key: self.config[key] for key in keys}

    def pick_conservation(self, *keys: str) -> dict[str, Any]:
        return {key: self.conservation[key] for key in keys}

    def policy(self, analysis: str) -> dict[str, Any]:
        if analysis == CONSERVATION:
            return self.pick_conservation(*POLICY_KEYS, "objective", "exclude")
        paper = {"coloring": "best", "insertions": 0, "deletions": 0}
        return paper | self.pick("min_size", "max_size")

    def hit_settings(self) -> dict[str, Any]:
        table = {"min_size": self.min_size, "hit_columns": self.config.get("hit_columns")}
        return self.pick("evalue", "min_hit_share") | table

    def aligner(self, analysis: str) -> str:
        own = self.conservation["aligner"] if analysis == CONSERVATION else None
        return str(own or self.config["aligner"] or self.default_aligner)

    @property
    def aligners(self) -> list[str]:
        """Those that search the networks' proteins. Matches by evidence have their own search."""
        analyses = [COMPARISON] if self.is_evidence else self.analyses
        return sorted({self.aligner(analysis) for analysis in analyses})

    @property
    def proteome_aligner(self) -> str | None:
        """None leaves the choice to the job, by what its host has."""
        return self.conservation["aligner"] or self.config["aligner"] or None

    def pairs(self, analysis: str) -> list[tuple[str, str]]:
        networks = self.settings.networks
        return [
            one
            for one in self.settings.pairs
            if analysis == CONSERVATION or networks[one[1]].has_network
        ]

    def aligner_warnings(self) -> list[str]:
        return [FALLBACK_WARNING] if self.default_aligner == FALLBACK else []

    def species_file(self, species: str, name: str) -> str:
        return f"{self.work}/species/{species}/{name}"

    def network_file(self, network: str, name: str) -> str:
        return f"{self.work}/networks/{network}/{name}"

    def input_reports(self) -> list[str]:
        supplied = [pair for pair in self.settings.pairs if self.settings.supplied_hits(*pair)]
        return [
            *(self.species_file(species, "report.json") for species in self.settings.species),
            *(self.network_file(network, "report.json") for network in self.settings.networks),
            *(self.hit_report(self.aligner(COMPARISON), *pair) for pair in supplied),
        ]

    def hit_table(self, aligner: str, species: str, network: str) -> str:
        return f"{self.results}/hits/{aligner}/{species}_{network}.tsv"

    def hit_tables(self, pairs: Sequence[tuple[str, str]]) -> list[str]:
        return [self.hit_table(aligner, *pair) for aligner in self.aligners for pair in pairs]

    def hit_report(self, aligner: str, species: str, network: str) -> str:
        return f"{self.work}/hits/{aligner}/{species}/{network}.json"

    def searchers(self, network: str) -> list[str]:
        """The species whose hits in this network are not supplied."""
        return [
            species
            for species, other in self.pairs(COMPARISON)
            if other == network and self.settings.supplied_hits(species, network) is None
        ]

    def chunks(self, aligner: str, network: str) -> list[str]:
        count = self.config["search_chunks"] if self.searchers(network) else 0
        numbers = range(min(count, 1) if ALIGNERS[aligner].is_one_job else count)
        return [f"{self.work}/search/{aligner}/{network}/{number}.json" for number in numbers]

    def prepared(self, species: str, network: str) -> dict[str, str]:
        return {
            "complexes": self.species_file(species, "complexes.json"),
            "members": self.species_file(species, "proteins.json"),
            "network": self.network_file(network, "proteins.json"),
        }

    def pair_files(self, analysis: str, species: str, network: str) -> dict[str, str]:
        files = self.prepared(species, network) | {"edges": self.network_file(network, "edges.npz")}
        if analysis == CONSERVATION and self.is_evidence:
            return files | {"homologues": self.homologues(species, network)}
        return files | {
            "hits": self.hit_table(self.aligner(analysis), species, network),
            "hit_report": self.hit_report(self.aligner(analysis), species, network),
        }

    def homologues(self, species: str, network: str) -> str:
        return f"{self.records(CONSERVATION)}/{species}/{network}/homologues.json"

    def search_threads(self, species: str, network: str) -> int:
        """One for small proteomes or none, so that their jobs can run beside others."""
        sides = self.settings.species[species], self.settings.networks[network]
        paths = [self.inputs.files(one).get("sequences") for one in sides]
        if None in paths or any(one.synthetic for one in sides):
            return 1
        # What is still to be downloaded is a whole proteome.
        sizes = (
            Path(p).stat().st_size if Path(p).exists() else SMALL_FASTA for p in map(str, paths)
        )
        return 1 if max(sizes) < SMALL_FASTA else 8

    def all_homologues(self) -> list[str]:
        return [self.homologues(*pair) for pair in self.settings.pairs if self.is_evidence]

    def records(self, analysis: str) -> str:
        """The folder of an analysis' records. Those of another format are made anew, not read."""
        return f"{self.work}/{analysis}-v{FORMAT_VERSION}"

    def gathered(self, analysis: str) -> str:
        return f"{self.records(analysis)}.json"

    def screening(self, analysis: str, species: str, network: str) -> str:
        return f"{self.records(analysis)}/{species}/{network}/screening.json"

    def members(self, analysis: str, species: str, network: str) -> str:
        return f"{self.records(analysis)}/{species}/{network}/members.json"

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
        return {
            "reports": self.input_reports(),
            "chunks": [
                chunk
                for aligner in self.aligners
                for network in self.settings.networks
                for chunk in self.chunks(aligner, network)[:1]
            ],
            "homologues": self.all_homologues(),
            "sheets": [self.inputs.stamp(self.config[sheet]) for sheet in ("species", "networks")],
        }

    def public_config(self) -> dict[str, Any]:
        downloads = self.config["downloads"]
        mirror = downloads["mirror"] and without_secrets(downloads["mirror"])
        aligner = self.aligner(COMPARISON)
        return self.config | {"aligner": aligner, "downloads": downloads | {"mirror": mirror}}
