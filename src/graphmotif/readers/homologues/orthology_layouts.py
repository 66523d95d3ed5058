"""Recognising tables of orthologues, and which of their columns name the proteins of a species."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Callable
from typing import NamedTuple

from graphmotif.readers.homologues import hit_tables
from graphmotif.readers.identifiers import YEAST_ORF
from graphmotif.readers.organisms import taxon_of
from graphmotif.readers.tables.cell_kinds import filled_cells, is_numeric
from graphmotif.readers.tables.cells import column_name
from graphmotif.readers.tables.layout_options import column_label, layout_error
from graphmotif.readers.tables.table import Table, has_columns, made_of, matching_columns

OMA, POMBASE, PAIRS = "oma", "pombase", "orthologue-pairs"
GROUP_LINES, GROUP_ROWS = "orthogroup-lines", "orthogroup-rows"
QUERY = "query"  # the title of a species that its table does not name
MAX_PLAIN_COLUMNS = 40

GROUP_ID = re.compile(r"(OG|HOG|N\d+\.HOG|OMA|ORTHOMCL|OG\d)[_:]?[A-Z]?\d+:?")
# Column keys.
GROUP = "orthogroup hog roothog"
NO_PROTEINS = f"{GROUP} og genetreeparentclade species total"
PROTEINORTHO = "species genes algconn"
BIOMART_NAME = (
    r"(?:ensembl_)?(?:gene|transcript|protein|peptide|protein_or_transcript)(?:_stable)?_id"
    r"(?:_version)?|(?:associated_|external_)?gene_name|ensembl_(?:gene|peptide)"
)
BIOMART_QUERY = re.compile(
    rf"(query_)?({BIOMART_NAME})|(hgnc|mgi)_(symbol|id)|uniprot(kb)?_?(swiss_?prot|trembl)(_id)?"
    r"|ncbi_gene_\w*id"
)
BIOMART_OTHER = re.compile(rf"(.+?)(?:_homolog)?_(?:{BIOMART_NAME})")
BIOMART_STYLE = re.compile(r"[ .]|ensembl|stable|homolog", re.IGNORECASE)  # unlike my_gene_id
# Mappings and networks have such words where BioMart has a species.
NO_SPECIES = re.compile(
    r"(^|_)(paralog|source|target|bait|prey|interact|partner|complex|cluster|subunit|member|ncbi"
    r"|entrez|hgnc|mgi|uniprot|refseq|flybase|wormbase|string|official|approved|primary)"
    r"|^(a|b|to|from|old|new)$"
)
HCOP_NAME = "(entrezgene|ensemblgene|symbol|assertids)"
PLAIN_HEADING = re.compile(
    r".*(ortholog|homolog|symbol|genename|geneid|accession|uniprot).*|"
    + made_of("query subject species members? network genes? proteins? names? ids? [ab12]")
)
ORTHOLOGUE_HEADING = r"(?!inter).*(ortholog|homologytype).*"
# 1:1, 1:n or many:many. A spreadsheet takes the first for a time of day.
OMA_RELATION = re.compile(r"(0?1|[mn]|many):(0?1|[mn]|many)(:00)?( AM)?", re.IGNORECASE)
RELATION = re.compile(r"(ortholog_)?(one|many)2(one|many)|\w*paralog\w*|gene_split")
POMBE_GENE = re.compile(r"SP(A|B|C|M)\w+\.\d+c?")


class Block(NamedTuple):
    """The columns that hold one species. Several of them are several names of one protein."""

    title: str
    columns: tuple[int, ...]
    species_column: int | None = None  # if each row says which species it is


class Layout(NamedTuple):
    format: str
    blocks: list[Block]


def known_layout(table: Table) -> Layout | None:
    """For a table that shows itself to list orthologues. Its header is then taken."""
    for format, (is_header, blocks) in HEADERS.items():
        if table.take_header(is_header):
            return Layout(format, blocks(table))
    return _biomart(table) or _groups(table) or _oma(table) or _pombase(table)


def says_orthologues(table: Table) -> bool:
    """Whether a table of no known layout has a column that is named so, or one of relations."""
    is_named = table.find_header(
        lambda keys: len(keys) > 1 and has_columns(keys, ORTHOLOGUE_HEADING)
    )
    return bool(is_named) or relation_column(table) is not None


def plain_layout(table: Table, *, is_sure: bool) -> Layout | None:
    """Any column may hold a species. Unless `is_sure`, None for what may be an aligner's hits."""
    if not is_sure and (hit_tables.hmmer_columns(table) or table.find_header(_has_evalue)):
        return None
    is_sure = is_sure or says_orthologues(table)
    take_plain_header(table)
    rows = table.head
    width = max(map(len, [table.header, *rows]))
    has_numbers = any(is_numeric(rows, column) for column in range(2, width))
    if width < 2 or (has_numbers and not is_sure):
        return None
    if not table.header and len(set(map(len, rows)) - {1}) > 2:
        table.report.note("each line was read as a group of orthologues")
        return Layout(GROUP_LINES, [Block("", ())])
    return Layout(PAIRS, one_each(table, list(range(min(width, MAX_PLAIN_COLUMNS)))))


def take_plain_header(table: Table) -> None:
    """A header that is not noticed does no harm: its names are counted as unknown."""

    def is_heading(key: str) -> bool:
        return (
            not key or bool(PLAIN_HEADING.fullmatch(key)) or bool(key.isalpha() and taxon_of(key))
        )

    def is_header(keys: list[str]) -> bool:
        headings = sum(len(key) != 1 and len(key) < 60 and is_heading(key) for key in keys if key)
        return len(keys) > 1 and (
            headings > 1 or (len(keys) > 2 and has_columns(keys, ORTHOLOGUE_HEADING))
        )

    # Most rows may have one filled cell, so a lone cell is a title only if it has spaces.
    rows, lines = table.head, table.head_lines
    if table.header or (relation_column(table) is not None and RELATION.search(" ".join(rows[0]))):
        return
    if (
        not table.take_header(is_header)
        and len(rows) > 1
        and len(rows[0]) == 1
        and " " in rows[0][0]
    ):
        table.skip_through(lines[0])


def one_each(table: Table, columns: list[int]) -> list[Block]:
    return [Block(column_label(table, column), (column,)) for column in columns]


def relation_column(table: Table, relation: re.Pattern[str] = RELATION) -> int | None:
    rows = table.head
    for column in range(2, min(max(map(len, rows), default=0), MAX_PLAIN_COLUMNS)):
        cells = filled_cells(rows, column)
        if 2 * sum(bool(relation.fullmatch(cell)) for cell in cells) > len(cells):
            return column
    return None


def refuse_orthologues(table: Table, expected: str) -> None:
    """Any table has two first columns, so orthologues would pass for a network or complexes."""
    is_headed = any(table.find_header(is_header) for is_header, _ in HEADERS.values())
    # Beside plain gene names, another heading may as well be a partner's.
    has_ensembl = table.find_header(lambda keys: has_columns(keys, ".+(genestableid|homologytype)"))
    if is_headed or (has_ensembl and _biomart(table)) or _starts_with_groups(table):
        raise layout_error(
            table,
            f"is a table of orthologues, not {expected}",
            "Put it in hits_dir, as <species>_<network>.tsv. If it is none, give its format.",
        )


def _has_evalue(keys: list[str]) -> bool:
    return has_columns(keys, ".*evalue e(val|xpect) bitscore")


def _columns(table: Table, pattern: str) -> tuple[int, ...]:
    return tuple(matching_columns(table.keys, pattern))


def _orthofinder(table: Table) -> list[Block]:
    others = _columns(table, NO_PROTEINS)
    blocks = one_each(table, [c for c in range(1, len(table.header)) if c not in others])
    species = table.column("species")
    if species is not None and table.keys[-1] == "orthologs":  # one species against all others
        blocks[-1] = blocks[-1]._replace(species_column=species)
    return blocks


def _proteinortho(table: Table) -> list[Block]:
    counts = _columns(table, PROTEINORTHO)
    return one_each(table, [c for c in range(len(table.header)) if c not in counts])


def _inparanoid(table: Table) -> list[Block]:
    return one_each(table, list(_columns(table, "orto[ab]")))


def _eggnog(table: Table) -> list[Block]:
    return [
        Block(QUERY, _columns(table, "query(name)?")),
        Block("", _columns(table, "orthologs"), table.column("species")),
    ]


def _alliance(table: Table) -> list[Block]:
    return [
        Block("", _columns(table, f"gene{n}id gene{n}symbol"), table.column(f"gene{n}speciesname"))
        for n in "12"
    ]


def _hcop(table: Table) -> list[Block]:
    """Columns start with their species, but for the identifiers of its own database."""
    other = _columns(table, f"(?!human).+{HCOP_NAME}")
    title = column_name(table.header[other[0]]).rsplit("_", 2)[0]
    of_database = _columns(table, "(?!hgnc)(mgi|rgd|zfin|sgd|flybase|wormbase|xenbase|.*db)id")
    return [
        Block("human", _symbols_last(table, _columns(table, f"human{HCOP_NAME} hgncid"))),
        Block(title, _symbols_last(table, other + of_database), table.column("orthologspecies")),
    ]


def _symbols_last(table: Table, columns: tuple[int, ...]) -> tuple[int, ...]:
    return tuple(sorted(columns, key=lambda c: table.keys[c].endswith(("symbol", "name"))))


HEADERS: dict[str, tuple[Callable[[list[str]], bool], Callable[[Table], list[Block]]]] = {
    "orthofinder": (
        lambda keys: len(keys) > 2 and has_columns(keys[:1], GROUP) and keys[1] != "protein",
        _orthofinder,
    ),
    "proteinortho": (lambda keys: has_columns(keys, *PROTEINORTHO.split()), _proteinortho),
    "inparanoid": (lambda keys: has_columns(keys, "ortoa", "ortob"), _inparanoid),
    "eggnog": (lambda keys: has_columns(keys, "query(name)?", "orthtype", "orthologs"), _eggnog),
    "alliance": (
        lambda keys: has_columns(keys, "gene1id", "gene2id", "gene1speciesname"),
        _alliance,
    ),
    "hcop": (
        lambda keys: has_columns(keys, "humanentrezgene", "(?!human).+entrezgene", "support"),
        _hcop,
    ),
}
FORMATS = (*HEADERS, "biomart", GROUP_LINES, GROUP_ROWS, OMA, POMBASE, PAIRS)


def _biomart(table: Table) -> Layout | None:
    """The columns of the species that was asked about have plain names, the others its name."""

    def is_header(keys: list[str]) -> bool:
        return len(matching_columns(keys, ".*(gene|protein).*")) > 1

    found = table.find_header(is_header)
    columns = defaultdict(list)
    for column, written in enumerate(found[1] if found else ()):
        name = column_name(written)
        other = BIOMART_OTHER.fullmatch(name) if BIOMART_STYLE.search(written) else None
        if BIOMART_QUERY.fullmatch(name):
            columns[QUERY].append(column)
        elif other and not NO_SPECIES.search(other[1]):
            columns[other[1]].append(column)
    if not found or QUERY not in columns or len(columns) < 2:
        return None
    table.take_header(is_header)
    shift = len(table.header) - len(found[1])  # R's row numbers
    blocks = [
        Block(title, _symbols_last(table, tuple(column + shift for column in own)))
        for title, own in columns.items()
    ]
    return Layout("biomart", blocks)


def _starts_with_groups(table: Table) -> bool:
    rows = table.head
    groups = sum(bool(GROUP_ID.fullmatch(cells[0].partition(" ")[0])) for cells in rows)
    is_network = any(GROUP_ID.fullmatch(cell) for cells in rows for cell in cells[1:2])
    return 2 * groups >= len(rows) > 0 and not is_network


def _groups(table: Table) -> Layout | None:
    """Rows that start with an orthogroup, under no header or one that does not say so."""
    if not _starts_with_groups(table):
        return None
    rows, lines = table.head, table.head_lines
    first = next(n for n, cells in enumerate(rows) if GROUP_ID.match(cells[0]))
    is_lines = rows[first][0].partition(" ")[0].endswith(":")
    if first and not is_lines and len(rows[first - 1]) > 1:
        table.skip_through(lines[first - 1] - 1)
        table.take_unknown_header(lambda *_: True, ragged=True)
    else:
        table.skip_through(lines[first] - 1)
    if is_lines or (not table.header and table.splitter.separator != "\t"):
        return Layout(GROUP_LINES, [Block("", ())])
    if table.keys[1:2] in (["protein"], ["gene"]) or max(map(len, table.head)) == 2:
        return Layout(GROUP_ROWS, [Block("", (1,))])
    if table.header:
        return Layout("orthofinder", _orthofinder(table))
    return Layout("orthofinder", one_each(table, list(range(1, max(map(len, rows))))))


def _oma(table: Table) -> Layout | None:
    """OMA writes the kind of relation after the two proteins."""
    column = relation_column(table, OMA_RELATION)
    if column not in (2, 4) or column is None:
        return None
    if not table.take_header(hit_tables.is_hit_header):
        table.skip_titles()
    return Layout(OMA, one_each(table, [column - 2, column - 1]))


def _pombase(table: Table) -> Layout | None:
    rows = [cells for cells in table.head if len(cells) == 2 and POMBE_GENE.fullmatch(cells[0])]
    says_so = any("ortholog" in comment.lower() for comment in table.comments)
    has_orfs = any(YEAST_ORF.match(cells[1]) or cells[1] == "NONE" for cells in rows)
    if 2 * len(rows) <= len(table.head) or not (says_so or has_orfs):
        return None
    table.skip_titles()
    return Layout(POMBASE, one_each(table, [0, 1]))
