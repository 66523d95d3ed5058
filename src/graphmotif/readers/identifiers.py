"""Rules for protein identifiers that all readers share."""

from __future__ import annotations

import re
from collections.abc import Iterable

from graphmotif.errors import InputError
from graphmotif.readers.dates import DATE, date_error
from graphmotif.readers.report import ReadReport

_ACCESSION = r"[OPQ]\d[A-Z\d]{3}\d|[A-NR-Z]\d(?:[A-Z][A-Z\d]{2}\d){1,2}"

UNIPROT = re.compile(rf"({_ACCESSION})(?:-\d*)?(?:-?PRO_\d+)?")
# Elsewhere a final number tells genes apart, as in the worm's C01G5.2 and C01G5.3.
VERSIONED = re.compile(rf"({_ACCESSION}|[A-Z]P_\d+|ENS[A-Z]*\d+|[A-Z]{{3}}\d{{5,7}})\.\d+")
TAXON_PREFIX = re.compile(r"(\d+)\.(?=.*[A-Za-z])(.+)")
YEAST_ORF = re.compile(r"Y[A-P][LR]\d{3}[WC](-[A-Z])?", re.IGNORECASE)
ENSEMBL_PRODUCT = re.compile(r"ENS[A-Z]*[PT]\d+(\.\d+)?")
CONTROL_CHARACTER = re.compile(r"[\x00-\x1f\x7f]")
NCBI_DATABASES = {"sp", "tr", "ref", "gb", "emb", "dbj", "lcl", "pir", "prf"}
# Not HGNC:, MGI: or RGD:, whose numbers would pass for NCBI's.
DATABASE_PREFIX = re.compile(
    r"(?i:uniprot(?:kb)?|ensembl|entrez ?gene(?:/locuslink)?|ncbigene|refseq):"
    r"|(?:FB|WB|SGD|ZFIN|Xenbase|PomBase|TAIR):(?=[A-Z])"
)
UNIPROT_WITHOUT_BARS = re.compile(rf"(?:sp|tr)_({UNIPROT.pattern})_.+")
# How gene predictors and genome projects number isoforms: g7.t2, gene7-PB, c0_g7_i2.p1,
# Zm00001d027230_P001 and AT1G01010.2. In scaffold00012.3, however, the last number is the gene's.
ISOFORM_OF_GENE = re.compile(
    r"(.+?)(?:\.t\d+|-[RP][A-Z]|_i\d+(?:\.p\d+)?|(?<=\d{5})_[PT]\d{2,3})"
    r"|(.*\d[Gg]\d{5,})(?:\.\d+)+(?:\.p)?"
)


def checked_identifier(text: str, path: str, line: int | None) -> str:
    """Refuse a damaged identifier. Case is kept, but for yeast ORF names, which have only one."""
    if DATE.fullmatch(text):
        raise date_error(text, path, line)
    if CONTROL_CHARACTER.search(text):
        raise InputError(f"{text[:60]!r} holds a tab, line break or control character", path, line)
    return text.upper() if YEAST_ORF.fullmatch(text) else text


def is_accession(text: str) -> bool:
    """Whether this is surely a protein or gene, not a name that someone made up."""
    text = header_identifier(text) if "|" in text else text
    return bool(
        UNIPROT.fullmatch(text)
        or YEAST_ORF.fullmatch(text)
        or re.fullmatch(r"Q0\d{3}|FBgn.*", text)  # Q0045 is a mitochondrial ORF of yeast.
    )


def parent_protein(identifier: str) -> str:
    """The UniProt entry of an isoform or chain; any other identifier as it is."""
    match = UNIPROT.fullmatch(identifier)
    return match[1] if match else identifier


def without_suffix(identifier: str) -> str:
    """Remove an isoform, chain or version suffix."""
    match = VERSIONED.fullmatch(identifier)
    return match[1] if match else parent_protein(identifier)


def without_taxon(identifier: str) -> str:
    """STRING's `4932.YAL001C` becomes `YAL001C`."""
    match = TAXON_PREFIX.fullmatch(identifier)
    return match[2] if match else identifier


def header_identifier(word: str) -> str:
    """The accession in `sp|P1|X`, `gi|5|ref|NP_1.1|` and the like; other words as they are."""
    parts = word.split("|")
    if parts[0] == "gi" and len(parts) > 1:
        return parts[3] if len(parts) > 3 and parts[3] else f"gi:{parts[1]}"
    if parts[0] in NCBI_DATABASES:
        return next(filter(None, parts[1:]), word)
    if ENSEMBL_PRODUCT.fullmatch(parts[0]):  # GENCODE lists its transcript and gene after it.
        return parts[0]
    return parts[2] if parts[0] == "gnl" and len(parts) > 2 else word


def bare_identifier(word: str) -> str:
    """The identifier without the name of its database, as in `uniprotkb:P1` or `sp|P1|X`."""
    if prefix := DATABASE_PREFIX.match(word):
        word = word[prefix.end() :]
    if flattened := UNIPROT_WITHOUT_BARS.fullmatch(word):
        return flattened[1]
    return header_identifier(word)


def gene_of_isoform(identifier: str) -> str | None:
    match = ISOFORM_OF_GENE.fullmatch(identifier)
    return (match[1] or match[2]) if match else None


def note_case_twins(identifiers: Iterable[str], report: ReadReport) -> None:
    """Note names that differ only by case: two genes, as the fly's dl and Dl, or a typing slip."""
    first_spelling: dict[str, str] = {}
    twins = [
        f"{first} and {name}"
        for name in identifiers
        if (first := first_spelling.setdefault(name.casefold(), name)) != name
    ]
    if twins:
        report.note(
            f"{len(twins):,} pair(s) of names differ only by letter case and were kept apart, "
            f"e.g. {twins[0]}"
        )
