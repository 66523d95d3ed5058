"""Finding the members that a user names, by gene or accession, in their species' FASTA."""

from __future__ import annotations

import difflib
import os
import re
from collections.abc import Sequence
from pathlib import Path

from graphmotif.errors import InputError, LimitError
from graphmotif.files import StrPath
from graphmotif.readers.complexes import Complex, load_complexes
from graphmotif.readers.fasta import FastaRecord, read_fasta
from graphmotif.readers.inputs import MAX_FASTA_MEMBERS, MEMBERS_TITLE, Input, Proteins
from graphmotif.readers.proteome import make_proteome
from graphmotif.readers.report import ReadReport
from graphmotif.readers.sequences import RecordIndex

Names = Sequence[str] | StrPath  # or one text with commas, or the path of a file that lists them


def read_named_members(names: Names, fasta: StrPath) -> Input[Complex]:
    """The complex, with its members' sequences and the proteome of the species.

    Raises InputError for a name that the FASTA lacks, as a slip would pass for a lost subunit.
    """
    wanted, reports = _listed(names)
    if not wanted:
        raise InputError("members names no protein")
    if len(wanted) > MAX_FASTA_MEMBERS:
        raise LimitError(f"a complex may have {MAX_FASTA_MEMBERS:,} members, not {len(wanted):,}")
    records, report = read_fasta(fasta)
    index = RecordIndex(records, wanted)
    found = {name: _record(name, index, records) for name in wanted}
    if unknown := [name for name, record in found.items() if record is None]:
        raise InputError(_unknown(unknown, records), fasta)
    chosen = {record.id: record for record in found.values() if record}
    if len(chosen) < len(wanted):
        report.note(f"the {len(wanted)} members that were named are {len(chosen)} proteins")
    genes = {key: record.gene_name for key, record in chosen.items() if record.gene_name}
    sequences = {key: record.sequence for key, record in chosen.items()}
    title = ", ".join(wanted[:3]) + (f" and {len(wanted) - 3} more" if len(wanted) > 3 else "")
    members = Proteins(Path(fasta).name, list(chosen), sequences, genes)
    complex_, proteome = Complex(title, title, tuple(chosen)), make_proteome(records, chosen)
    return Input(MEMBERS_TITLE, complex_, members, [report, *reports], proteome)


def _listed(names: Names) -> tuple[list[str], list[ReadReport]]:
    # Path.is_file would raise for a list of names that is too long to be a path.
    if isinstance(names, str | os.PathLike) and os.path.isfile(names):  # noqa: PTH113
        complexes, report = load_complexes(names)
        if len(complexes) > 1:
            raise InputError(f"lists {len(complexes):,} complexes, and a query takes one", names)
        return [member for one in complexes.values() for member in one.members], [report]
    if isinstance(names, os.PathLike):
        raise InputError("is no file", names)
    texts = [names] if isinstance(names, str) else map(str, names)
    return [name for text in texts for name in re.findall(r"[^\s,;]+", text)], []


def _record(name: str, index: RecordIndex, records: list[FastaRecord]) -> FastaRecord | None:
    match = (
        index.by_identifier(name)
        or index.by_header_name(name)
        or index.by_gene_id(name)
        or index.by_gene_name(name)
    )
    if match is None:  # Letter case counts only where two genes differ by it.
        genes = {r.gene_name for r in records if (r.gene_name or "").upper() == name.upper()}
        match = index.by_gene_name(genes.pop() or "") if len(genes) == 1 else None
    return match[0] if match else None


def _unknown(names: list[str], records: list[FastaRecord]) -> str:
    genes = {record.gene_name for record in records if record.gene_name}
    known = genes or {record.id for record in records}

    def with_hint(name: str) -> str:
        if name in genes:
            several = [record.id for record in records if record.gene_name == name]
            return f"{name} (it may be {' or '.join(several[:4])})"
        close = difflib.get_close_matches(name, known, 1)
        return f"{name} (did you mean {close[0]}?)" if close else name

    advice = "" if genes else ". Its headers give no gene names, so use their identifiers"
    shown = ", ".join(map(with_hint, names[:10])) + (", ..." if len(names) > 10 else "")
    return f"has no single protein called {shown}{advice}"
