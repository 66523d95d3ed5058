"""A methods paragraph for one run, with what to cite."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import PurePath
from typing import Any

from graphmotif.conservation.verdicts import LEAST_PROBABILITY
from graphmotif.instances.reasons import FEWEST_PROTEINS, LEAST_SHARE_MATCHED
from graphmotif.readers.networks.link_kinds import evidence_used
from graphmotif.readers.proteins.proteome import Proteome
from graphmotif.readers.read_report import COMPLEXES_TITLE, PROTEOME_TITLE
from graphmotif.records import InputRecord, LostPair, Searched
from graphmotif.results.provenance import versions

PAPER = "Guillemot S, Sikora F. Finding and Counting Vertex-Colored Subtrees. MFCS 2010."
SNAKEMAKE = "Mölder F et al. (2021) Sustainable data analysis with Snakemake. F1000Research 10:33."
SEQUENTIAL = "Besag J, Clifford P (1991) Sequential Monte Carlo p-values. Biometrika 78:301."
# By a word in the aligner's version.
ALIGNERS = {
    "blast": "Camacho C et al. (2009) BLAST+: architecture and applications. "
    "BMC Bioinformatics 10:421.",
    "diamond": "Buchfink B, Reuter K, Drost HG (2021) Sensitive protein alignments at "
    "tree-of-life scale using DIAMOND. Nature Methods 18:366.",
    "pyhmmer": "Larralde M, Zeller G (2023) PyHMMER: a Python library binding to HMMER for "
    "efficient sequence analysis. Bioinformatics 39:btad214.",
}
# By the source of a download, or the format of a user's own file: the name and the DOI.
DATABASES = {
    "string": ("STRING", "10.1093/nar/gkae1113"),
    "biogrid": ("BioGRID", "10.1002/pro.3978"),
    "intact": ("IntAct", "10.1093/nar/gkt1115"),
    "complexportal": ("Complex Portal", "10.1093/nar/gkae1085"),
    "corum": ("CORUM", "10.1093/nar/gkae1033"),
    "uniprot": ("UniProt", "10.1093/nar/gkae1010"),
}


@dataclass(frozen=True)
class Run:
    """What a report says about how it came to be."""

    config: Mapping[str, Any]
    networks: Sequence[str]
    inputs: Sequence[InputRecord]
    aligners: Sequence[str]  # their versions
    synthetic: bool = False
    warnings: Sequence[str] = ()
    lost: Sequence[LostPair] = ()
    is_workflow: bool = True  # or a single query
    searches: Sequence[Searched] = ()  # for matches by evidence, one for each pair
    species_proteomes: Mapping[str, Proteome] = field(default_factory=dict)  # by name
    target_proteomes: Mapping[str, Proteome] = field(default_factory=dict)  # by the network's name

    @property
    def without_network(self) -> list[str]:
        titles = {one.title for one in self.inputs}
        return [name for name in self.networks if PROTEOME_TITLE.format(name) in titles]

    @property
    def has_statuses(self) -> bool:
        settings = self.config["conservation"]
        return bool(settings["enabled"] and settings["objective"] == "evidence")

    @property
    def name(self) -> str:
        return str(self.config["name"])

    def format_of(self, species: str) -> str:
        """Of the file that lists its complexes."""
        title = COMPLEXES_TITLE.format(species)
        return next((one.reads[0]["format"] for one in self.inputs if one.title == title), "")


def methods_paragraph(run: Run) -> str:
    used = versions()
    tools = ["python", "numba", "scipy"] + (["snakemake"] if run.is_workflow else [])
    listed = ", ".join(f"{tool} {used[tool]}" for tool in tools)
    sentences = [
        f"Complexes were searched for with graphmotif {used['graphmotif']} ({listed}) and the "
        f"random seed {run.config['seed']}.",
        "These synthetic data were used." if run.synthetic else "These data were used.",
        *(_source(one) for one in run.inputs if not one.title.startswith("Hits")),
        _homology(run),
        *(_conservation(run) if run.config["conservation"]["enabled"] else ()),
    ]
    if run.is_workflow:
        sentences.append(
            "Exact matches, in which every member has a homologue of its own and these are "
            f"connected, were sought for complexes of {_sizes(run.config)} members, as by "
            "Guillemot and Sikora."
        )
    return " ".join(filter(None, sentences))


def references(run: Run) -> list[str]:
    conservation = run.config["conservation"]
    test = conservation["significance"]
    kinds = {facts.get("source") for one in run.inputs for facts in one.files.values()}
    kinds |= {read["format"].replace("-", "") for one in run.inputs for read in one.reads}
    is_sequential = conservation["enabled"] and test["enabled"] and test["model"] == "queries"
    return [
        f"graphmotif {versions()['graphmotif']}. Software under the MIT licence.",
        PAPER,
        *([SNAKEMAKE] if run.is_workflow else []),
        *(text for word, text in ALIGNERS.items() if word in " ".join(run.aligners).lower()),
        *([SEQUENTIAL] if is_sequential else []),
        *(f"{name}. doi:{doi}" for kind, (name, doi) in DATABASES.items() if kind in kinds),
    ]


def _source(record: InputRecord) -> str:
    def named(path: str, facts: Mapping[str, Any]) -> str:
        if facts.get("source") not in DATABASES:
            return PurePath(path).name
        name, day = DATABASES[facts["source"]][0], facts["date"][:10]
        return f"{name} (release {facts['release']}, downloaded on {day}, {facts['licence']})"

    files = dict.fromkeys(named(path, facts) for path, facts in record.files.items())
    totals = ", ".join(f"{count:,} {what}" for what, count in record.reads[0]["totals"].items())
    evidence = evidence_used(record.reads[0])
    basis = f" Its interactions rest on {evidence}." if evidence else ""
    return f"{record.title}{totals and f' ({totals})'}: {' and '.join(files)}.{basis}"


def _homology(run: Run) -> str:
    ways = [f"were found with {' and '.join(run.aligners)}"] if run.aligners else []
    if supplied := sum(one.title.startswith("Hits") for one in run.inputs):
        ways.append("were taken from supplied tables")
    text = f"Homologues {' or '.join(ways)}."
    has_hit_table = any(read["format"] == "hits" for one in run.inputs for read in one.reads)
    # A network is searched for fewest gaps, and for the experiment where a pair has no table.
    searched_network = not run.searches or (run.is_workflow and supplied < len(run.searches))
    if has_hit_table or (run.aligners and searched_network):
        text += f" Hits among a network's proteins had E-values up to {run.config['evalue']:g}."
    if any(one.aligners for one in run.searches):
        text += (
            " For the conservation analysis, members were searched in whole proteomes, and their "
            "hits back in the members' species. Members without a clear hit were also aligned by "
            "the Smith-Waterman and Forward algorithms."
        )
    return text


def _conservation(run: Run) -> Iterator[str]:
    settings = run.config["conservation"]
    test = settings["significance"]
    subject = f"each complex of {_sizes(settings)} members" if run.is_workflow else "the complex"
    if settings["objective"] == "evidence":
        yield (
            f"For {subject}, the proteins were chosen that have the most evidence from the "
            "strength of their hits and from interactions that their degrees do not explain."
        )
        if any(one.has_proteomes for one in run.searches):
            yield (
                "Pairs of a member and a protein were kept if a logistic regression on both kinds "
                f"of evidence gave them a probability of at least {LEAST_PROBABILITY:g}."
            )
    else:
        yield (
            f"For {subject}, the connected match with the fewest gaps was found, with up to "
            f"{settings['insertions']} inserted proteins and {settings['deletions']} missing "
            "members."
        )
    if settings["exclude"]:
        yield f"These proteins were excluded: {', '.join(settings['exclude'])}."
    if settings["max_added_degree"] is not None:
        yield f"Added proteins had at most {settings['max_added_degree']} partners."
    if not test["enabled"]:
        yield "Matches were not tested against chance."
        return
    if test["model"] == "rewiring":
        yield (
            f"P-values compare each match with those in {test['draws']:,} rewired networks with "
            "the same degrees, and were corrected together by the Benjamini-Hochberg method."
        )
    else:
        yield (
            "P-values compare the interactions within each match with those that the same search "
            f"finds for up to {test['draws']:,} random queries (Besag and Clifford, 1991), made of "
            + (
                "proteins of like degree."
                if run.searches and all(one.has_proteomes for one in run.searches)
                else "other members with as many homologues or else of proteins of like degree."
            )
        )
        if settings["objective"] == "evidence":
            yield "Those of matches that beat every random query were extrapolated."
        if run.is_workflow:
            yield "They were corrected for each species and network (Benjamini-Hochberg)."
    yield (
        f"A complex was called conserved at q ≤ {settings['max_q_value']:g}, with a score of "
        f"at least {settings['min_score']:g} and at least "
        f"{LEAST_SHARE_MATCHED:.0%} of its members, and no fewer than {FEWEST_PROTEINS}, matched."
    )


def _sizes(section: Mapping[str, Any]) -> str:
    largest = section["max_size"]
    return f"{section['min_size']} " + (f"to {largest}" if largest else "or more")
