"""The findings as the report's script reads them; `templates/data.js` unpacks them.

Texts and nodes recur many times, so each is stored once and named by its number. The nodes go by
column, which a browser parses faster. Identifiers get links by the patterns of their databases.
"""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Collection, Hashable, Iterable, Sequence
from dataclasses import fields
from typing import Any, NamedTuple

import msgspec

from graphmotif.readers.complexes.complex_search import FILLERS
from graphmotif.readers.identifiers import UNIPROT
from graphmotif.readers.proteins.proteome import Proteome
from graphmotif.records import Members, Node, ProteinMatch, Search
from graphmotif.results import legend
from graphmotif.results.findings import Finding, variant_groups
from graphmotif.results.methods import Run
from graphmotif.results.page_sequences import proteins_of, weak_alignments

TEXT_FIELDS = [one.name for one in fields(Node) if str(one.type).startswith(("str", "Role"))]


# Genes such as P2RY12 look like accessions, so a pattern must fit this share of a set's names.
LEAST_SHARE = 0.02
NCBI = "https://www.ncbi.nlm.nih.gov/protein/$1"


class Database(NamedTuple):
    name: str
    pattern: str
    address: str  # $1 stands for the pattern's first group


OF_PROTEINS = [
    Database("UniProt", UNIPROT.pattern, "https://www.uniprot.org/uniprotkb/$1/entry"),
    Database(
        "STRING", r"(\d+\.[A-Za-z][\w.-]*)", "https://string-db.org/cgi/network?identifier=$1"
    ),
    Database(
        "SGD",
        r"(Y[A-P][LR]\d{3}[WC](?:-[A-Z])?|Q0\d{3}|S\d{9})",
        "https://www.yeastgenome.org/locus/$1",
    ),
    Database("FlyBase", r"(FB(?:gn|pp)\d{7})", "https://flybase.org/reports/$1"),
    Database("WormBase", r"(WBGene\d{8})", "https://www.wormbase.org/get?name=$1"),
    Database("Ensembl", r"(ENS[A-Z]*[GPT]\d{11})(?:\.\d+)?", "https://www.ensembl.org/id/$1"),
    Database("RefSeq", r"([NXYW]P_\d+(?:\.\d+)?)", NCBI),
    Database("NCBI", r"gi:(\d+)", NCBI),
]
OF_COMPLEXES = [
    Database("Complex Portal", r"(CPX-\d+)", "https://www.ebi.ac.uk/complexportal/complex/$1"),
    Database("Gene Ontology", r"(GO:\d{7})", "https://amigo.geneontology.org/amigo/term/$1"),
    Database("CORUM", r"CORUM:(\d+)", "https://mips.helmholtz-muenchen.de/corum/?complex_id=$1"),
]
# A bare number says nothing by itself. It is CORUM's only where the file is.
CORUM_NUMBERS = OF_COMPLEXES[-1]._replace(pattern=r"(\d+)")


class _Numbering(dict[Hashable, int]):
    def __missing__(self, key: Hashable) -> int:
        self[key] = len(self)
        return self[key]


def browser_json(findings: Sequence[Finding], members: Sequence[Members], run: Run) -> str:
    verdicts, shares = legend.verdicts_in(run), legend.shares_in(run)
    of_network = {one.network: one for one in members}
    synonyms = {one.species: one.synonyms for one in members}
    variant_group = {
        one.case: number
        for number, group in enumerate(variant_groups(findings), 1)
        for one in group
        if one.has_most
    }
    texts, nodes = _Numbering(), _Numbering()
    species, networks = _Numbering(), {name: number for number, name in enumerate(run.networks)}

    def packed(title: str, search: Search, match: ProteinMatch) -> list[Any]:
        edges = [end for edge in match.edges for end in edge[:2]]
        evidence = match.evidence and [_rounded(value) for value in vars(match.evidence).values()]
        doubt = search.detail or "time ran out" if search.status == "unproven" else ""
        return [texts[title], texts[doubt], [nodes[node] for node in match.nodes], edges, evidence]

    complexes: dict[tuple[str, str], list[Any]] = {}
    for one in findings:
        case = one.case
        names = case.complex, case.name, synonyms.get(case.species, {}).get(case.complex, [])
        start = [species[case.species], *names, case.size, one.is_in_range, [None] * len(networks)]
        cells = complexes.setdefault((case.species, case.complex), start)[-1]
        cells[networks[case.network]] = [
            list(verdicts).index(one.verdict),
            texts[legend.share_of(one)],
            one.matched,
            variant_group.get(case, 0),
            texts[one.why],
            _rounded(one.p_value),
            _rounded(one.q_value),
            [nodes[node] for node in one.members],
            [packed(title, s, s.match) for title, s in one.matches.items() if s.match],
            weak_alignments(one, run) or 0,
        ]

    listed, proteins = _identifiers(findings)
    data = {
        "name": run.name,
        "isSynthetic": run.synthetic,
        "verdicts": list(verdicts.values()),
        "shares": shares,
        "memberLooks": legend.OF_MEMBERS,
        "notes": legend.NOTES,
        "bestHitTaken": legend.BEST_HIT_TAKEN,
        "fillers": sorted(FILLERS),
        "species": [
            {
                "name": name,
                "proteinLinks": fitting(OF_PROTEINS, listed[name]),
                "namesOfSets": _names_of_sets(listed[name], run.species_proteomes.get(str(name))),
                "complexLinks": OF_COMPLEXES
                + ([CORUM_NUMBERS] if run.format_of(str(name)) == "corum" else []),
            }
            for name in species
        ],
        "networks": [
            {
                "name": name,
                "proteinLinks": fitting(OF_PROTEINS, proteins[name]),
                "hubDegree": of_network[name].hub_degree if name in of_network else None,
                "hasNetwork": name not in of_network or of_network[name].has_network,
                "lostSpecies": [one.species for one in run.lost if one.network == name],
            }
            for name in networks
        ],
        "complexes": list(complexes.values()),
        "textFields": TEXT_FIELDS,
        "nodes": {one.name: _column(nodes, one.name, texts) for one in fields(Node)},
        "texts": list(texts),  # last, as the nodes add to them
    }
    return script_json(data)


def script_json(data: object) -> str:
    """Without <, no text can end the script element that holds the data."""
    return msgspec.json.encode(data).decode().replace("<", "\\u003c")


def _names_of_sets(members: Iterable[str], proteome: Proteome | None) -> dict[str, str]:
    """A member such as [P1,P2] has no gene name of its own, so it goes by those of its proteins."""
    genes = proteome or Proteome()
    return {
        member: "/".join(genes.gene_names.get(genes.main_isoform.get(p, p), p) for p in proteins)
        for member in sorted(members)
        if len(proteins := proteins_of(member)) > 1
    }


def _column(nodes: Iterable[Hashable], field: str, texts: _Numbering) -> list[Any]:
    values = [getattr(node, field) for node in nodes]
    return [texts[value] for value in values] if field in TEXT_FIELDS else values


def _rounded(value: float | None) -> float | None:
    return None if value is None else float(f"{value:.6g}")


def _identifiers(findings: Iterable[Finding]) -> tuple[dict[Any, set[str]], dict[Any, set[str]]]:
    """The members by species, and the proteins by network."""
    members: dict[str, set[str]] = defaultdict(set)
    proteins: dict[str, set[str]] = defaultdict(set)
    for one in findings:
        matches = (search.match.nodes for search in one.matches.values() if search.match)
        nodes = next(matches, one.members)
        members[one.case.species].update(node.member for node in nodes if node.member)
        proteins[one.case.network].update(filter(None, (n.protein or n.runner_up for n in nodes)))
    return members, proteins


def fitting(databases: Iterable[Database], identifiers: Collection[str]) -> list[Database]:
    return [
        database
        for database in databases
        if sum(map(bool, map(re.compile(database.pattern).fullmatch, identifiers)))
        > LEAST_SHARE * len(identifiers)
    ]
