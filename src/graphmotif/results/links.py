"""Which database an identifier belongs to. The report's script uses the patterns too."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable
from typing import NamedTuple

from graphmotif.readers.identifiers import UNIPROT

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


def fitting(databases: Iterable[Database], identifiers: Collection[str]) -> list[Database]:
    return [
        database
        for database in databases
        if sum(map(bool, map(re.compile(database.pattern).fullmatch, identifiers)))
        > LEAST_SHARE * len(identifiers)
    ]
