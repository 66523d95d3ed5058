"""PSI-MI TAB 2.5 to 2.8, of IntAct, BioGRID, iRefIndex and others. Its columns are fixed."""

from __future__ import annotations

import re
from collections import Counter
from functools import lru_cache

from graphmotif.readers.networks.link_kinds import (
    ALL,
    EXPERIMENTS,
    LACKS_EVIDENCE,
    NOT_PHYSICAL,
    NOT_PROTEIN,
    OTHER_MOLECULE,
    SPECIES,
    note_evidence,
    warn_of_circularity,
)
from graphmotif.readers.networks.network_builder import (
    MISSING_PARTNER,
    NO_SCORE,
    OTHER_ORGANISM,
    NetworkBuilder,
)
from graphmotif.readers.read_report import ReadReport
from graphmotif.readers.tables.cells import is_number
from graphmotif.readers.tables.table import Table, matching_columns

# Partner B's column follows partner A's.
IDENTIFIER, OTHER_IDENTIFIERS, ALIASES, TAXON, MOLECULE_TYPE = 0, 2, 4, 9, 20
METHOD, INTERACTION_TYPE, CONFIDENCE, NEGATIVE = 6, 11, 14, 35
MIN_COLUMNS = 15

UNIPROT = re.compile(r'(?:^|\|)uniprot(?:kb|/swiss-?prot|/trembl)?:"?([\w-]+)', re.IGNORECASE)
BIOGRID_UNIPROT = re.compile(r"uniprot/swiss-?prot:([\w-]+)", re.IGNORECASE)
PROTEIN_TYPE = re.compile(r"MI:032[679]|\((protein|peptide)\)|^-?$")
GENE_NAME = re.compile(r':"?([^|:"]+)"?\(gene name\)|gene name:([^|]+)')
# Genetic interactions of all kinds, and predictions.
NON_PHYSICAL_TYPE = re.compile(r"genetic|phenotyp|MI:(0208|079[4-9]|080[0-2]|093[0-5]|1110|2402)")
GENETIC_METHOD = re.compile(r"MI:0254|genetic interference")
# The methods under PSI-MI's "inference" and "text mining", and then the rest of its "interaction
# prediction", which draws on other species.
INFERRED = re.compile(
    r"MI:(036[234]|222[23]|0110|0024|0087|2231)|\binfer|text.?mining", re.IGNORECASE
)
PREDICTED = re.compile(
    r"MI:(0026|003[567]|0046|005[78]|006[34]|0085|010[015]|1110|117[678])|predict|interolog",
    re.IGNORECASE,
)
KINDS_KEPT = {EXPERIMENTS: {EXPERIMENTS}, SPECIES: {EXPERIMENTS, SPECIES}}
TAXON_COLUMN = "taxidinteractora taxa"
# Authors' own scores come in any unit, so they are not used.
SCORE = re.compile(
    r"(?:^|\|)(?:intact-miscore|miscore|mentha-score|score):([-+]?[\d.]+(?:[eE][-+]?\d+)?)"
)


def is_header(keys: list[str]) -> bool:
    return len(keys) >= MIN_COLUMNS and not set(TAXON_COLUMN.split()).isdisjoint(keys)


def is_mitab(table: Table) -> bool:
    return bool(table.find_header(is_header)) or any(
        len(cells) > TAXON and cells[TAXON].startswith("taxid:") for cells in table.head
    )


def read_mitab(table: Table, builder: NetworkBuilder) -> None:
    table.splitter.cells_span_lines = False
    if not table.take_header(is_header):
        table.skip_titles()
    elif table.column(TAXON_COLUMN) != TAXON:
        raise table.error(
            "MITAB's columns are missing or out of their standard order", table.header_line
        )
    filters = builder.filters
    name_columns = matching_columns(table.keys, "genenameinteractora genenameinteractorb")

    @lru_cache(maxsize=4096)
    def is_wanted(taxon_cell: str) -> bool:
        labels = re.findall(r'taxid:(\d+)(?:\("?([^|]*?)"?\)(?=\||$))?', taxon_cell)
        organism = filters.organism
        return not organism or any(organism.matches_row(*pair) for pair in labels)

    kinds_kept = KINDS_KEPT.get(filters.evidence or ALL, {EXPERIMENTS, SPECIES, ALL})
    kinds: Counter[str] = Counter()

    for line, cells in table:
        if len(cells) < MIN_COLUMNS - 1 or not any(cells[INTERACTION_TYPE:]):
            raise table.error(f"a MITAB row needs {MIN_COLUMNS} columns; is it truncated?", line)
        cells += [""] * (NEGATIVE + 1 - len(cells))
        if cells[NEGATIVE].lower() == "true":
            table.report.drop("negative result")
        elif "-" in cells[:2]:
            table.report.drop(MISSING_PARTNER)
        elif not (_is_protein(cells, 0) and _is_protein(cells, 1)):
            table.report.drop(NOT_PROTEIN)
        elif not (is_wanted(cells[TAXON]) and is_wanted(cells[TAXON + 1])):
            table.report.drop(OTHER_ORGANISM)
        elif filters.physical_only and _is_not_physical(cells):
            table.report.drop(NOT_PHYSICAL)
        elif (kind := _kind_of_evidence(cells[METHOD], cells[INTERACTION_TYPE])) not in kinds_kept:
            table.report.drop(LACKS_EVIDENCE)
        else:
            first, second = (_protein(cells, side, builder.gene_names) for side in (0, 1))
            for protein, column in zip((first, second), name_columns, strict=False):
                builder.gene_names.setdefault(protein, cells[column])
            score = _score(table, cells[CONFIDENCE], line)
            kinds[kind] += filters.min_score is None or score >= filters.min_score
            if cells[METHOD] in ("", "-"):
                table.report.note("rows that name no method were taken for experiments")
            builder.add(first, second, score, line)
    _report_evidence(table.report, kinds)


@lru_cache(maxsize=4096)
def _kind_of_evidence(methods: str, interaction_type: str) -> str:
    """The strictest choice of evidence that keeps a row. One experimental method is enough."""
    if all(map(PREDICTED.search, interaction_type.split("|"))):
        return ALL
    kinds = {
        SPECIES if INFERRED.search(method) else ALL if PREDICTED.search(method) else EXPERIMENTS
        for method in methods.split("|")
    }
    return next(kind for kind in (EXPERIMENTS, SPECIES, ALL) if kind in kinds)


def _report_evidence(report: ReadReport, kinds: Counter[str]) -> None:
    note_evidence(report, ALL if kinds[ALL] else SPECIES if kinds[SPECIES] else EXPERIMENTS)
    if rows := kinds[ALL] + kinds[SPECIES]:
        source = "transferred evidence or curated complexes" if kinds[ALL] else "curated complexes"
        cause = f"{rows:,} row(s) are marked as inferred or predicted and may rest on {source}"
        warn_of_circularity(report, cause)


def _score(table: Table, cell: str, line: int) -> float:
    """HIPPIE writes a bare number."""
    if is_number(cell):
        return table.number(cell, line)
    score = SCORE.search(cell)
    return table.number(score[1], line) if score else NO_SCORE


def _is_not_physical(cells: list[str]) -> bool:
    """iRefIndex often leaves the type out, and then the method tells."""
    if cells[INTERACTION_TYPE] in ("", "-"):
        return all(map(GENETIC_METHOD.search, cells[METHOD].split("|")))
    return bool(NON_PHYSICAL_TYPE.search(cells[INTERACTION_TYPE]))


def _is_protein(cells: list[str], side: int) -> bool:
    return not OTHER_MOLECULE.match(cells[IDENTIFIER + side]) and bool(
        PROTEIN_TYPE.search(cells[MOLECULE_TYPE + side])
    )


def _protein(cells: list[str], side: int, gene_names: dict[str, str]) -> str:
    """The UniProt entry if there is one, else the first identifier without its database."""
    identifiers, others = cells[IDENTIFIER + side], cells[OTHER_IDENTIFIERS + side]
    if accession := UNIPROT.search(identifiers) or BIOGRID_UNIPROT.search(others):
        protein = accession[1]
    else:
        protein = identifiers.partition("|")[0].split(":", 1)[-1].strip('"')
    if protein not in gene_names and (
        name := GENE_NAME.search(f"{cells[ALIASES + side]}|{others}")
    ):
        gene_names[protein] = name[1] or name[2]
    return protein
