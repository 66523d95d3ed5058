"""The files of one run, and which job needs which. Snakemake's rules only look things up here."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cached_property
from pathlib import Path
from typing import Any

from graphmotif.config.datasets import Dataset, slug
from graphmotif.config.settings import Settings
from graphmotif.errors import InputError
from graphmotif.homology.aligners import ALIGNERS, DEFAULT, FALLBACK, FALLBACK_WARNING
from graphmotif.pipeline import job_sizes
from graphmotif.pipeline.bundles import Bundler, Bundles, Pair, stem
from graphmotif.pipeline.schedule import SOLVED, TESTED
from graphmotif.pipeline.stamps import InputState, Stamps
from graphmotif.records import LostPair
from graphmotif.results.provenance import FORMAT_VERSION, check_format_version
from graphmotif.sources.databases import DOWNLOADS, without_secrets
from graphmotif.sources.stored import check_pins

COMPARISON, CONSERVATION = "comparison", "conservation"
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
        self.bundled = f"{self.work}/pairs-v{FORMAT_VERSION}"  # holds the outputs that are folders
        self.tables = {  # the user's own hits
            pair: table for pair in self.settings.pairs if (table := settings.supplied_hits(*pair))
        }
        self.hit_pairs = list(dict.fromkeys([*self.pairs(COMPARISON), *self.tables]))
        self.bundler = Bundler(self.settings, self.inputs, self.tables)
        self.pair_named = {stem(pair): pair for pair in self.settings.pairs}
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

    # The settings of the jobs.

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

    def pairs(self, analysis: str) -> list[Pair]:
        networks = self.settings.networks
        return [
            one
            for one in self.settings.pairs
            if analysis == CONSERVATION or networks[one[1]].has_network
        ]

    def aligner_warnings(self) -> list[str]:
        return [FALLBACK_WARNING] if self.default_aligner == FALLBACK else []

    def public_config(self) -> dict[str, Any]:
        downloads = self.config["downloads"]
        mirror = downloads["mirror"] and without_secrets(downloads["mirror"])
        aligner = self.aligner(COMPARISON)
        return self.config | {"aligner": aligner, "downloads": downloads | {"mirror": mirror}}

    def kernels(self) -> list[str]:
        """The parts of `warm_up` that this run uses. "auto" names the proteins of exact matches."""
        matching = ["assignment"] if self.is_evidence else ["assignment", "weights"]
        return [
            "auto",
            *self.config["solvers"],
            *(matching if self.conservation["enabled"] else ()),
        ]

    # Who shares a job.

    @cached_property
    def hit_bundles(self) -> Bundles:
        return self.bundler.for_reading(self.hit_pairs)

    @cached_property
    def homologue_bundles(self) -> Bundles:
        return self.bundler.for_homologues(self.settings.pairs if self.is_evidence else [])

    @cached_property
    def screen_bundles(self) -> dict[str, Bundles]:
        return {
            analysis: self.bundler.for_reading(self.pairs(analysis))
            for analysis in (COMPARISON, CONSERVATION)
        }

    def batching(self, analysis: str) -> dict[str, Any]:
        """The arguments of `write_schedule` that size the batches."""
        if analysis == COMPARISON:
            work = "unknown" if self.config["external_solvers"] else "timing"
            return {"work": work, "batch_size": self.config["batch_size"]}
        size = self.conservation["batch_size"]
        if self.is_evidence:
            return {"work": "matching", "batch_size": size or math.inf}
        return {"work": "unknown", "batch_size": size or job_sizes.UNKNOWN_BATCH_SIZE}

    # The files of the inputs.

    def species_file(self, species: str, name: str) -> str:
        return f"{self.work}/species/{species}/{name}"

    def network_file(self, network: str, name: str) -> str:
        return f"{self.work}/networks/{network}/{name}"

    def prepared(self, pair: Pair) -> dict[str, str]:
        species, network = pair
        return {
            "complexes": self.species_file(species, "complexes.json"),
            "members": self.species_file(species, "proteins.json"),
            "network": self.network_file(network, "proteins.json"),
            "edges": self.network_file(network, "edges.npz"),
        }

    def input_reports(self) -> list[str]:
        return [
            *(self.species_file(species, "report.json") for species in self.settings.species),
            *(self.network_file(network, "report.json") for network in self.settings.networks),
            *(self.hit_file(self.aligner(COMPARISON), pair, "report.json") for pair in self.tables),
        ]

    def checked(self, pairs: Sequence[Pair]) -> list[str]:
        """The marks that a search waits for, so that it starts once all inputs have been read."""
        return list(self._marks(pairs))

    def unchecked(self) -> dict[str, InputState]:
        """The marks of new and changed inputs. Only these are outputs of `input_report`.

        The others are then plain files, so that a change to one input repeats no other's search.
        """
        states = {
            mark: self.inputs.state(one) for mark, one in self._marks(self.settings.pairs).items()
        }
        return {mark: state for mark, state in states.items() if not state.is_in(self.locate(mark))}

    def _marks(self, pairs: Sequence[Pair]) -> dict[str, Dataset]:
        return {
            f"{self.work}/checked/{kind}/{key}": dataset
            for pair in pairs
            for kind, key, dataset in zip(
                ("species", "networks"), pair, self.settings.sides(pair), strict=True
            )
        }

    # The files of the searches.

    def searchers(self, network: str) -> list[str]:
        """The species whose hits in this network are not supplied."""
        return self._searchers[network]

    @cached_property
    def _searchers(self) -> dict[str, list[str]]:
        searchers: dict[str, list[str]] = {network: [] for network in self.settings.networks}
        for species, network in self.pairs(COMPARISON):
            if (species, network) not in self.tables:
                searchers[network].append(species)
        return searchers

    def chunks(self, aligner: str, network: str) -> list[str]:
        """A short search of the user's own files is one job, whatever `search_chunks` says."""
        if not self.searchers(network):
            return []
        is_short = self.bundler.is_short_search(self.searchers(network), network)
        count = 1 if is_short or ALIGNERS[aligner].is_one_job else self.config["search_chunks"]
        return [f"{self.work}/search/{aligner}/{network}/{number}.json" for number in range(count)]

    def hit_file(self, aligner: str, pair: Pair, name: str) -> str:
        return f"{self.bundled}/hits/{aligner}/{self.hit_bundles.place(pair)}/{name}"

    def hit_sources(self, aligner: str, pair: Pair) -> dict[str, Any]:
        if pair in self.tables:
            return self.prepared(pair)
        return self.prepared(pair) | {"chunks": self.chunks(aligner, pair[1])}

    def hit_tables(self, aligners: Iterable[str], pairs: Iterable[Pair]) -> list[str]:
        """The copies among the results."""
        names = [f"{stem(pair)}.tsv" for pair in pairs]
        return [f"{self.results}/hits/{aligner}/{name}" for aligner in aligners for name in names]

    def homologues(self, pair: Pair) -> str:
        place = self.homologue_bundles.place(pair)
        return f"{self.bundled}/homologues/{place}/homologues.json"

    def all_homologues(self) -> list[str]:
        return [self.homologues(pair) for pair in self.settings.pairs if self.is_evidence]

    def homologue_sources(self, pair: Pair) -> dict[str, str]:
        files = self.prepared(pair) | {
            "species_proteome": self.species_file(pair[0], "proteome.json"),
            "target_proteome": self.network_file(pair[1], "proteome.json"),
        }
        if pair in self.tables:
            files["listed"] = self.hit_file(self.aligner(COMPARISON), pair, "listed.json")
        return files

    # The files of the analyses.

    def pair_files(self, analysis: str, pair: Pair) -> dict[str, str]:
        if analysis == CONSERVATION and self.is_evidence:
            return self.prepared(pair) | {"homologues": self.homologues(pair)}
        return self.prepared(pair) | {
            "hits": self.hit_file(self.aligner(analysis), pair, "hits.tsv"),
            "hit_report": self.hit_file(self.aligner(analysis), pair, "report.json"),
        }

    def screened(self, analysis: str, pair: Pair, name: str) -> str:
        place = self.screen_bundles[analysis].place(pair)
        return f"{self.bundled}/screened/{analysis}/{place}/{name}"

    def all_screened(self, analysis: str, name: str) -> list[str]:
        return [self.screened(analysis, pair, name) for pair in self.pairs(analysis)]

    def batch_sources(self, analysis: str) -> dict[str, dict[str, str]]:
        return {
            stem(pair): self.pair_files(analysis, pair)
            | {"screening": self.screened(analysis, pair, "screening.json")}
            for pair in self.pairs(analysis)
        }

    def records(self, analysis: str) -> str:
        """The folder of an analysis' batches. Those of another format are made anew, not read."""
        return f"{self.work}/{analysis}-v{FORMAT_VERSION}"

    def schedule(self, analysis: str) -> str:
        return f"{self.records(analysis)}/schedule.json"

    def batch_folders(self, analysis: str) -> list[str]:
        """Those of the steps that each batch takes, in order."""
        is_tested = analysis == CONSERVATION and self.conservation["significance"]["enabled"]
        return [f"{self.records(analysis)}/{step}" for step in (SOLVED, TESTED)[: 1 + is_tested]]

    def gathered(self, analysis: str) -> str:
        return f"{self.records(analysis)}.json"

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

    # Snakemake knows a bundle's folder, and a job reads the files in it.

    def outputs_holding(self, files: Any) -> list[str]:
        """What a rule names as its input in order to read these nested lists and dicts of files."""
        return list(
            dict.fromkeys(
                path.rsplit("/", 2)[0] if path.startswith(f"{self.bundled}/") else path
                for path in job_sizes.paths_in(files)
            )
        )

    def bundles_in_use(self) -> dict[str, list[str]]:
        """The names of this run's bundles, by their parent folder."""
        in_use = {f"hits/{aligner}": self.hit_bundles for aligner in self.aligners}
        in_use |= {f"screened/{one}": bundles for one, bundles in self.screen_bundles.items()}
        in_use |= {"homologues": self.homologue_bundles} if self.is_evidence else {}
        return {self.locate(f"{self.bundled}/{key}"): list(one) for key, one in in_use.items()}

    def located(self, files: Any) -> Any:
        """The same nested lists and dicts, with the places on disk."""
        if isinstance(files, Mapping):
            return {key: self.located(inner) for key, inner in files.items()}
        return self.locate(files) if isinstance(files, str) else list(map(self.located, files))
