"""The identifiers in the FASTA headers of UniProt, NCBI, Ensembl and the organisms' databases."""

from __future__ import annotations

import re
from typing import NamedTuple

from graphmotif.readers.identifiers import ENSEMBL_PRODUCT, header_identifier, without_suffix

GENE_ID = re.compile(r"(ENS[A-Z]*G\d+|FBgn\d+|WBGene\d+|AT[1-5CM]G\d{5})(\.\d+)?", re.IGNORECASE)
# Only tagged places count, as a description may mention other genes. The first match wins.
GENE_NAMES = [
    re.compile(pattern)
    for pattern in (
        r"\sGN=(\S+)",  # UniProt
        r"\[gene=([^\]]+)\]",  # NCBI
        r"^\S+ (\S+) \[organism=.*\[GeneID=",  # NCBI Datasets
        r"\sgene_symbol:(\S+)",  # Ensembl
        r"^ENS\S*\|([^|\s]+)\|\d+$",  # GENCODE
        r"\sname=([^\s;]+)-P[A-Z]+;",  # FlyBase
        r"^\S+ (\S+) SGDID:",  # SGD
        r"\| Symbols: (?!no symbol)([^\s,|]+)",  # TAIR
        r"\swormpep=.*\slocus=(\S+)",  # WormBase
        r"^\S+:pep ([^\s|]+)\|",  # PomBase
    )
]
GENE_IDS = [
    re.compile(pattern)
    for pattern in (
        r"\s(?:gene|gene_id|locus)[:=]([^\s;,]+)",  # Ensembl, WormBase, Phytozome
        r"\[locus_tag=([^\]]+)\]",  # NCBI
        r"GeneID[:=](\d+)",
        r"\sparent=(FBgn\d+)",
        r"FlyBase_Annotation_IDs:(CG\d+)-P",
        r"SGDID:(S\d+)",
        r"^(\S+?\.\d+)[a-z]? wormpep=",  # the sequence name without its isoform's letter
        r"^(SP\w+\.\d+c?)(?:\.\d+)?:pep",  # PomBase
    )
]
TAXON = re.compile(r"\sOX=(\d+)")  # UniProt
PROTEIN_IDS = re.compile(
    r"(?:\stranscript:|\suniprot=|\[protein_id=|UniProt/(?:Swiss-Prot|TrEMBL):)([\w.-]+)"
)


class Header(NamedTuple):
    """`aliases` name this very protein, whereas its isoforms share the `gene_ids`."""

    id: str
    gene_name: str | None
    aliases: tuple[str, ...]
    reviewed: bool
    gene_ids: tuple[str, ...]
    taxon: str | None


def parse_header(text: str) -> Header:
    word = text.split()[0]
    identifier = header_identifier(word)
    parts = word.split("|")
    aliases = {word, *PROTEIN_IDS.findall(text)}
    if ENSEMBL_PRODUCT.fullmatch(parts[0]):
        aliases.update(filter(ENSEMBL_PRODUCT.fullmatch, parts))
    else:
        aliases.add(parts[-1])
    if parts[0] == "gi" and len(parts) > 2:
        aliases |= {f"gi:{parts[1]}", f"gi|{parts[1]}"}
    elif identifier == word and len(parts) > 1:
        aliases.add(parts[0])
    aliases |= set(map(without_suffix, aliases - {word}))
    genes = {match[1] for part in parts if (match := GENE_ID.fullmatch(part))}
    genes.update(without_suffix(found) for pattern in GENE_IDS for found in pattern.findall(text))
    name = next((match[1] for pattern in GENE_NAMES if (match := pattern.search(text))), None)
    aliases -= {identifier, "", *genes}
    taxon = match[1] if (match := TAXON.search(text)) else None
    names = identifier, name, tuple(sorted(aliases))
    return Header(*names, parts[0] == "sp", tuple(sorted(genes)), taxon)
