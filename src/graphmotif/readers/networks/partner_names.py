"""Finding the two partners of an interaction by the names of their columns."""

from __future__ import annotations

import re

from graphmotif.readers.cell_kinds import is_numeric
from graphmotif.readers.cells import NO_NUMBER, column_key, is_number
from graphmotif.readers.complex_headers import ID, NAME
from graphmotif.readers.headers import find_column, lacks_digits_unlike, made_of
from graphmotif.readers.networks.score_column import SCORE_COLUMN
from graphmotif.readers.relations import RELATION_COLUMN
from graphmotif.readers.table import Table

Pair = tuple[int, int]

MAX_REPEATED_COLUMN = 40
PARTNER = (
    "(protein|prot|gene|node|vertex|interactor|partner|uniprot|symbol|orf|accession|name|id)"
    "(id|ids|name|symbol)?"
)
ROLE = "(protein|gene|node|vertex)?(id|name)?"
PLAIN_PAIRS = [
    (f"{PARTNER}[a1]{ROLE}", f"{PARTNER}[b2]{ROLE}"),
    (f"(source|src){ROLE}", f"(target|dst){ROLE}"),
    (f"from{ROLE}", f"to{ROLE}"),
    (f"bait{ROLE}", f"prey{ROLE}"),
]
# Other pairs of names differ in one of these marks and otherwise consist of the words below.
SIDES = [("a", "b"), ("1", "2"), ("x", "y"), ("source", "target"), ("from", "to"), ("bait", "prey")]
IDENTIFIER_WORDS = re.compile(
    made_of(
        "protein prot gene node vertex interactor partner participant item uniprot(?:kb)? "
        "swissprot entrez ncbi ensembl ensg ensp refseq string hgnc flybase fbgn orf locus entry "
        "official systematic preferred symbol acc? accession name ids? identifier for of"
    )
)
HEADING = re.compile(
    f"(first|second|left|right)?({PARTNER})(one|two)?|query|hit|subject|bait|prey|left|right"
)


def take_header(table: Table) -> bool:
    """Take a header that names both partners. `node1 node2` above `node2 node3` is none."""
    found = table.find_header(_names_partners)
    if found is None or any(map(is_number, found[1])):
        return False
    names = found[1]
    keys = list(map(column_key, names))
    partners = [names[index] for index in named_pairs(keys)[0]]
    telling = [name for name in partners if name != "to"]  # also a gene of the fly
    is_data = find_column(keys, SCORE_COLUMN) is None and _recur(telling, table.head, names)
    if not is_data and partners == ["ID1", "ID2"]:
        table.report.note(f"line {found[0]} was taken as a header, not as the genes ID1 and ID2")
    return not is_data and table.take_header(_names_partners)


def named_pairs(keys: list[str]) -> list[Pair]:
    """Every pair of columns that is named like two partners, the plainest first."""
    found = [(find_column(keys, first), find_column(keys, second)) for first, second in PLAIN_PAIRS]
    position = {key: index for index, key in reversed(list(enumerate(keys)))}
    for index, key in enumerate(keys):
        found += [(index, position.get(twin)) for twin in _twins(key)]
    found += _repeated_names(keys)
    pairs = ((min(a, b), max(a, b)) for a, b in found if a is not None and b is not None)
    return list(dict.fromkeys(pairs))


def looks_like_header(row: list[str], below: list[list[str]]) -> bool:
    """For a first row whose names are unknown."""
    if any(map(is_number, row[2:])) or _recur(row[:2], below, row):
        return False
    return (
        all(HEADING.fullmatch(column_key(name)) for name in row[:2])
        or lacks_digits_unlike(row, below)
        or names_relations(row, below)
        or any(
            is_numeric(below, column) and not is_number(name) and name.lower() not in NO_NUMBER
            for column, name in enumerate(row)
            if column > 1 or all(is_number(cell) for cells in below for cell in cells[column:][:1])
        )
    )


def names_relations(row: list[str], below: list[list[str]]) -> bool:
    """Whether a cell is a heading such as `Relation`, and not itself a relation."""
    column = find_column(list(map(column_key, row)), RELATION_COLUMN)
    if column is None or len(row) < 3:
        return False
    return row[column] not in (cell for cells in below for cell in cells)


def _repeated_names(keys: list[str]) -> list[Pair]:
    """`Name Accession Name Accession` has each heading for each partner. Accessions go first."""
    pairs = [
        (index, keys.index(key, index + 1))
        for index, key in enumerate(keys[:MAX_REPEATED_COLUMN])
        if keys.count(key) == 2 and key in keys[index + 1 :] and re.fullmatch(PARTNER, key)
    ]
    # Below a complex, two columns called `protein` are its members.
    if pairs and find_column(keys, f"{ID} {NAME} uniqueid") is not None:
        return []
    return sorted(pairs, key=lambda pair: keys[pair[0]].endswith(("name", "symbol", "gene")))


def _twins(key: str) -> list[str]:
    """The keys that the other partner's column might have."""
    if len(key) > 60:  # a sentence, on which the search below would be slow
        return []
    return [
        before + other + after
        for own, other in SIDES
        for mark in re.finditer(own, key)
        for before, after in [(key[: mark.start()], key[mark.end() :])]
        if (before or after) and IDENTIFIER_WORDS.fullmatch(before + after)
    ]


def _names_partners(keys: list[str]) -> bool:
    return bool(named_pairs(keys))


def _recur(names: list[str], rows: list[list[str]], own_row: list[str]) -> bool:
    """Whether other rows hold these names or their like, as `gene7` is like `gene1`."""
    stems = (re.escape(re.sub("[12abAB]$", "", name)) for name in names if len(name) > 1)
    alike = re.compile("|".join([*map(re.escape, names), *(rf"{s}(\d+|[A-Za-z])" for s in stems)]))
    return any(
        alike.fullmatch(cell) for cells in rows if cells != own_row for cell in cells if cell
    )
