"""Protein sequences in FASTA, made fit for the aligners."""

from __future__ import annotations

import re
from collections import deque
from collections.abc import Iterable, Iterator
from contextlib import closing
from dataclasses import dataclass

from graphmotif.errors import InputError
from graphmotif.files import StrPath
from graphmotif.readers import limits
from graphmotif.readers.fasta_headers import GENE_ID, parse_header
from graphmotif.readers.report import ReadReport
from graphmotif.readers.text import read_lines

TITLE_LINES = 20
UNAVAILABLE = "SEQUENCEUNAVAILABLE"  # what BioMart writes for a gene without a protein
NOT_SEQUENCE = re.compile(r"[^A-Za-z*.\-\d\s]")
LAYOUT = re.compile(r"[.\-\d\s]+")  # gaps of an alignment, position numbers, spaces
# Aligners differ in what they make of an inner stop and of pyrrolysine; all take X.
UNKNOWN_RESIDUES = str.maketrans("*O", "XX")
NUCLEOTIDES = re.compile("[ACGTUN]+")
# A protein of this length is never spelled with those six letters alone.
NUCLEOTIDE_EVIDENCE = 100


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
    with closing(read_lines(report, limits.TABLE_BYTES)) as lines:
        for line, header, letters in _entries(lines, report):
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


def _entries(lines: Iterable[str], report: ReadReport) -> Iterator[tuple[int, str, str]]:
    """Yield the line number, header and letters of each record."""
    from Bio.SeqIO.FastaIO import SimpleFastaParser  # slow to import

    header_lines: deque[int] = deque()
    for header, letters in SimpleFastaParser(_checked_lines(lines, header_lines, report)):
        yield header_lines.popleft(), header.strip(), letters


def _checked_lines(
    lines: Iterable[str], header_lines: deque[int], report: ReadReport
) -> Iterator[str]:
    """Biopython neither checks nor counts lines, so this does, and fills `header_lines`."""
    has_header, titles = False, 0
    for number, line in enumerate(map(str.strip, lines), 1):
        if not line or line.startswith((";", "#", "```")):
            continue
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
    if titles and not has_header:
        raise InputError("is not FASTA: no line near the top starts with '>'", report.path)


def _cleaned(letters: str, report: ReadReport) -> str:
    sequence = LAYOUT.sub("", letters).upper().rstrip("*")
    if "." in letters or "-" in letters:
        report.note("gaps ('.' and '-') were removed from sequences")
    if "*" in sequence or "O" in sequence:
        report.note("inner stops ('*') and pyrrolysine ('O') became X")
    return sequence.translate(UNKNOWN_RESIDUES)


def _record(header: str, sequence: str) -> FastaRecord:
    return FastaRecord(sequence=sequence, **parse_header(header)._asdict())


def _names_only_a_gene(identifier: str) -> bool:
    """BioMart can head every isoform with its gene. AT1G01010.1, however, is one isoform."""
    return bool(GENE_ID.fullmatch(identifier)) and not re.fullmatch(r"(?i)AT.*\.\d+", identifier)


def _all_nucleotides(records: Iterable[FastaRecord]) -> bool:
    """True if nine records in ten are, which leaves room for ambiguity codes."""
    verdicts = [bool(NUCLEOTIDES.fullmatch(record.sequence)) for record in records]
    return sum(verdicts) >= 0.9 * len(verdicts)
