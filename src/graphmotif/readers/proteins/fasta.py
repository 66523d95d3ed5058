"""Protein sequences in FASTA, made fit for the aligners, and the identifiers in their headers.

The headers of UniProt, NCBI, Ensembl and the organisms' databases are understood.
"""

from __future__ import annotations

import re
from collections import deque
from collections.abc import Iterable, Iterator
from contextlib import closing
from dataclasses import dataclass

from graphmotif.errors import InputError
from graphmotif.files import StrPath
from graphmotif.readers.identifiers import ENSEMBL_PRODUCT, header_identifier, without_suffix
from graphmotif.readers.read_report import ReadReport
from graphmotif.readers.tables import limits
from graphmotif.readers.tables.decoding import read_blocks

TITLE_LINES = 20
UNAVAILABLE = "SEQUENCEUNAVAILABLE"  # what BioMart writes for a gene without a protein
NOT_SEQUENCE = re.compile(r"[^A-Za-z*.\-\d\s]")
# One line. A header takes along the plain sequence lines below it, which need no further check.
LINE = re.compile(r"((>)?.*)\n((?(2)(?:[A-Z*]+\n)*))")
LAYOUT = re.compile(r"[.\-\d\s]+")  # gaps of an alignment, position numbers, spaces
# Aligners differ in what they make of an inner stop and of pyrrolysine; all take X.
UNKNOWN_RESIDUES = str.maketrans("*O", "XX")
NUCLEOTIDES = re.compile("[ACGTUN]+")
# A protein of this length is never spelled with those six letters alone.
NUCLEOTIDE_EVIDENCE = 100

GENE_ID = re.compile(r"(ENS[A-Z]*G\d+|FBgn\d+|WBGene\d+|AT[1-5CM]G\d{5})(\.\d+)?", re.IGNORECASE)
# Only tagged places count, as a description may mention other genes. The first match wins.
# Before each pattern stands a text that all its matches hold, which is far quicker to look for.
GENE_NAMES = [
    (tag, re.compile(pattern))
    for tag, pattern in (
        ("GN=", r"\sGN=(\S+)"),  # UniProt
        ("[gene=", r"\[gene=([^\]]+)\]"),  # NCBI
        ("[organism=", r"^\S+ (\S+) \[organism=.*\[GeneID="),  # NCBI Datasets
        ("gene_symbol:", r"\sgene_symbol:(\S+)"),  # Ensembl
        ("ENS", r"^ENS\S*\|([^|\s]+)\|\d+$"),  # GENCODE
        ("name=", r"\sname=([^\s;]+)-P[A-Z]+;"),  # FlyBase
        ("SGDID:", r"^\S+ (\S+) SGDID:"),  # SGD
        ("Symbols:", r"\| Symbols: (?!no symbol)([^\s,|]+)"),  # TAIR
        ("wormpep=", r"\swormpep=.*\slocus=(\S+)"),  # WormBase
        (":pep", r"^\S+:pep ([^\s|]+)\|"),  # PomBase
    )
]
GENE_IDS = [
    (tag, re.compile(pattern))
    for tag, pattern in (
        ("gene", r"\sgene(?:_id)?[:=]([^\s;,]+)"),  # Ensembl, WormBase
        ("locus", r"\slocus[:=]([^\s;,]+)"),  # WormBase, Phytozome
        ("[locus_tag=", r"\[locus_tag=([^\]]+)\]"),  # NCBI
        ("GeneID", r"GeneID[:=](\d+)"),
        ("parent=", r"\sparent=(FBgn\d+)"),
        ("FlyBase_", r"FlyBase_Annotation_IDs:(CG\d+)-P"),
        ("SGDID:", r"SGDID:(S\d+)"),
        ("wormpep=", r"^(\S+?\.\d+)[a-z]? wormpep="),  # the sequence name without its isoform
        (":pep", r"^(SP\w+\.\d+c?)(?:\.\d+)?:pep"),  # PomBase
    )
]
TAXON = re.compile(r"\sOX=(\d+)")  # UniProt
PROTEIN_IDS = re.compile(
    r"(?:\stranscript:|\suniprot=|\[protein_id=|UniProt/(?:Swiss-Prot|TrEMBL):)([\w.-]+)"
)


@dataclass(frozen=True)
class FastaRecord:
    """`aliases` are the protein's other identifiers, such as a UniProt entry name.

    `gene_ids` are those of its gene, which its isoforms share.
    """

    id: str
    sequence: str
    gene_name: str | None = None
    aliases: tuple[str, ...] = ()
    reviewed: bool = False
    gene_ids: tuple[str, ...] = ()
    taxon: str | None = None


def is_fasta(start: str) -> bool:
    lines = [line.strip() for line in start.split("\n") if line.strip()]
    return any(line.startswith(">") for line in lines[:TITLE_LINES])


def read_fasta(path: StrPath) -> tuple[list[FastaRecord], ReadReport]:
    """Read records with distinct identifiers and sequences that BLAST and DIAMOND accept.

    Raises InputError if the file is no protein FASTA or gives one identifier two sequences.
    """
    report = ReadReport(str(path), "fasta")
    records: dict[str, FastaRecord] = {}
    with closing(read_blocks(report, limits.TABLE_BYTES)) as blocks:
        for line, header, letters in _entries(blocks, report):
            record = _record(header, _cleaned(letters, report))
            if not record.sequence:
                report.drop("empty sequence")
            elif record.sequence == UNAVAILABLE:
                report.drop("sequence unavailable")
            elif record.id not in records:
                records[record.id] = record
            elif records[record.id].sequence == record.sequence:
                report.drop("repeated record")
            elif _names_only_a_gene(record.id):
                report.drop("shorter isoform of the same gene")
                records[record.id] = max(records[record.id], record, key=lambda r: len(r.sequence))
            else:
                raise InputError(
                    f"{record.id!r} occurs twice with different sequences; the first word of "
                    "each header must be unique",
                    path,
                    line,
                )
    report.kept = len(records)
    report.require_rows("sequences")
    residues = sum(len(record.sequence) for record in records.values())
    report.totals = {"sequences": len(records), "residues": residues}
    if residues >= NUCLEOTIDE_EVIDENCE and _all_nucleotides(records.values()):
        raise InputError("holds DNA or RNA; protein sequences are needed", path)
    return list(records.values()), report


def _entries(blocks: Iterable[str], report: ReadReport) -> Iterator[tuple[int, str, str]]:
    """Yield the line number, header and letters of each record."""
    from Bio.SeqIO.FastaIO import SimpleFastaParser  # slow to import

    header_lines: deque[int] = deque()
    for header, letters in SimpleFastaParser(_checked_lines(blocks, header_lines, report)):
        yield header_lines.popleft(), header.strip(), letters


def _checked_lines(
    blocks: Iterable[str], header_lines: deque[int], report: ReadReport
) -> Iterator[str]:
    """Biopython neither checks nor counts lines, so this does, and fills `header_lines`."""
    has_header, titles = False, 0
    for number, line, plain_lines in _lines(blocks):
        if line == ">":
            raise InputError("the header has no identifier", report.path, number)
        if line.startswith(">"):
            has_header = True
            header_lines.append(number)
        elif not has_header:
            titles += 1
            if titles > TITLE_LINES:
                break
            report.note(f"line {number} was skipped as a title: {line[:60]!r}")
        elif stray := NOT_SEQUENCE.search(line):
            raise InputError(f"{stray[0]!r} is not an amino acid", report.path, number)
        yield line
        if plain_lines:
            yield plain_lines.replace("\n", "")
    if titles and not has_header:
        raise InputError("is not FASTA: no line near the top starts with '>'", report.path)


def _lines(blocks: Iterable[str]) -> Iterator[tuple[int, str, str]]:
    """Each `LINE` that is no comment: its number, its text, and the lines that it takes along."""
    number = 1
    for block in blocks:
        for text, _, plain_lines in LINE.findall(block.removesuffix("\n") + "\n"):
            if (line := text.strip()) and not line.startswith((";", "#", "```")):
                yield number, line, plain_lines
            number += 1 + plain_lines.count("\n")


def _cleaned(letters: str, report: ReadReport) -> str:
    if not letters.rstrip("*").encode().isalpha():
        if "." in letters or "-" in letters:
            report.note("gaps ('.' and '-') were removed from sequences")
        letters = LAYOUT.sub("", letters)
    sequence = letters.upper().rstrip("*")
    if "*" in sequence or "O" in sequence:
        report.note("inner stops ('*') and pyrrolysine ('O') became X")
        return sequence.translate(UNKNOWN_RESIDUES)
    return sequence


def _record(text: str, sequence: str) -> FastaRecord:
    """With the identifiers in the `text` of its header."""
    word = text.split(maxsplit=1)[0]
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
    for tag, pattern in GENE_IDS:
        if tag in text:
            genes.update(map(without_suffix, pattern.findall(text)))
    names = (pattern.search(text) for tag, pattern in GENE_NAMES if tag in text)
    return FastaRecord(
        identifier,
        sequence,
        gene_name=next((match[1] for match in names if match), None),
        aliases=tuple(sorted(aliases - {identifier, "", *genes})),
        reviewed=parts[0] == "sp",
        gene_ids=tuple(sorted(genes)),
        taxon=match[1] if "OX=" in text and (match := TAXON.search(text)) else None,
    )


def _names_only_a_gene(identifier: str) -> bool:
    """BioMart can head every isoform with its gene. AT1G01010.1, however, is one isoform."""
    return bool(GENE_ID.fullmatch(identifier)) and not re.fullmatch(r"(?i)AT.*\.\d+", identifier)


def _all_nucleotides(records: Iterable[FastaRecord]) -> bool:
    """True if nine records in ten are, which leaves room for ambiguity codes."""
    verdicts = [bool(NUCLEOTIDES.fullmatch(record.sequence)) for record in records]
    return sum(verdicts) >= 0.9 * len(verdicts)
