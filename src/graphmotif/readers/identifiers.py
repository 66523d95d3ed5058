"""Rules for protein identifiers that all readers share, and the one place that splits a cell."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable

from graphmotif.errors import InputError
from graphmotif.readers.read_report import ReadReport
from graphmotif.readers.tables.cells import DATE, date_error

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

IsName = Callable[[str], bool]  # whether a word with bars is one identifier in the species' files

# Brackets may hold a list, as in `[P1,P2]` or, in old CORUM files, `(P1,P2)`. Others are part of a
# name, as in the fly's l(2)gl. So is the comma in yeast's ARG5,6.
_BRACKETED = r"\[[^][]*\]|\([^(),]*,[^()]*\)"
WORD = re.compile(rf"(?:{_BRACKETED}|\b(?:ARG5,6|ADE5,7|DUR1,2)\b|[^\s;,])+")
BETWEEN_BARS = re.compile(rf"(?:{_BRACKETED}|[^|])+")
ALTERNATIVES = re.compile(r"\[(.*)\]|\((.*,.*)\)")
MIDNIGHT = re.compile(r"(?<=\d) 00:00:00")  # after a date from a workbook
# The first word of a FASTA header. A tag needs its accession, as the fly has genes sp and emb.
HEADER_WORD = re.compile(
    r"(?:sp|tr|ref|gb|emb|dbj|pir|prf)\|\|?[A-Z][A-Z_]*\d|gi\|\d|(?:lcl|gnl|jgi)\|"
    r"|ENS[A-Z]*([PTG])[\d.]+\|ENS[A-Z]*(?!\1)[PTG]\d"
)
NEXT_HEADER_WORD = re.compile(r"\|(?=(?:sp|tr)\|)")
TAGGED_WORDS = 5  # fewer may be lists that happen to start with the same protein
# OmniPath joins accessions with underscores.
JOINED_ACCESSIONS = re.compile(rf"(?:COMPLEX:)?((?:{UNIPROT.pattern})(?:_(?:{UNIPROT.pattern}))+)")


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
    if identifier.isalnum():
        return identifier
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
    if word.isalnum():
        return word
    if prefix := DATABASE_PREFIX.match(word):
        word = word[prefix.end() :]
    if flattened := UNIPROT_WITHOUT_BARS.fullmatch(word):
        return flattened[1]
    return header_identifier(word)


def gene_of_isoform(identifier: str) -> str | None:
    match = None if identifier.isalnum() else ISOFORM_OF_GENE.fullmatch(identifier)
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


def split_identifiers(cell: str, is_name: IsName | None = None) -> list[str]:
    """The entries of a cell, as they are written, between `;`, `,`, `|` or spaces.

    Bars stay in `sp|P12345|NAME`, in a word that passes `is_name`, and if all of several words have
    one, as in `Hsap|a Scer|b`. A list in brackets is one entry; see `alternatives_in`.
    """
    if cell.isalnum() or DATE.fullmatch(cell):  # A date may have spaces in it.
        return [cell]
    words = WORD.findall(MIDNIGHT.sub("", cell))
    if "|" not in cell and "_" not in cell:
        return words
    are_tagged = len(words) > 1 and all("|" in word.strip("|") for word in words)
    entries = []
    for word in words:
        if HEADER_WORD.match(word):
            entries += NEXT_HEADER_WORD.split(word)
        elif "|" in word and (are_tagged or (is_name and is_name(word))):
            entries.append(word)
        elif joined := JOINED_ACCESSIONS.fullmatch(word):
            entries += re.split("(?<!PRO)_", joined[1])
        else:
            entries += BETWEEN_BARS.findall(word)
    return entries


def tag_test(cells: Iterable[str], is_name: IsName | None) -> IsName:
    """`is_name`, widened to the words with a tag such as `Hsap|` that starts all in `cells`."""
    words = [word for cell in cells for word in WORD.findall(cell) if "|" in word]
    tags = {word.partition("|")[0] for word in words if word.count("|") == 1}
    tag = f"{tags.pop()}|" if len(tags) == 1 and len(words) >= TAGGED_WORDS else None
    if tag and not all(word.startswith(tag) for word in words):
        tag = None
    return lambda word: bool((tag and word.startswith(tag)) or (is_name and is_name(word)))


def alternatives_in(entry: str, is_name: IsName | None = None) -> list[str]:
    """The identifiers in `[P1,P2]`, or the entry itself if it is no list in brackets."""
    listed = ALTERNATIVES.fullmatch(entry)
    if listed is None:
        return [entry]
    return [name.strip("'\"") for name in split_identifiers(listed[1] or listed[2] or "", is_name)]
