"""Choosing the columns of the two partners and of the score, and checking the choice.

The names in the header go first. Failing those, the cells decide.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from itertools import combinations

from graphmotif.readers.complexes.complex_headers import ID, NAME
from graphmotif.readers.identifiers import split_identifiers
from graphmotif.readers.networks.link_kinds import RELATION_COLUMN, holds_relations
from graphmotif.readers.read_report import ReadReport
from graphmotif.readers.tables import cell_kinds as kinds
from graphmotif.readers.tables.cell_kinds import (
    filled_cells,
    is_numeric,
    kinds_of,
    lacks_digits_unlike,
    usual_kind,
)
from graphmotif.readers.tables.cells import NO_NUMBER, column_key, is_number
from graphmotif.readers.tables.layout_options import (
    LayoutError,
    column_setting,
    how_to_set,
    layout_error,
)
from graphmotif.readers.tables.table import Table, find_column, made_of, matching_columns

NOT_IDENTIFIERS = (kinds.DECIMAL, kinds.FLAG, kinds.TERM)
MAX_SEARCHED_COLUMNS = 40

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

PLAIN_SCORE = "combinedscore score weight"
SCORE_COLUMN = f"{PLAIN_SCORE} .*(score|weight|confidence|probability).* prob pint(eraction)?"
P_VALUE = re.compile(r"[pqe]|.*(pval|qval|fdr|padj|adjp|significance).*|e(val|value)|pw|pni")
NOT_A_SCORE = re.compile(
    r".*(ids?|year|taxon|organism|betweenness|rank|molecularweight)|.*(pubmed|pmid|entrez|geneid|taxid).*"
)


def choose_partners(table: Table) -> Pair:
    """By the header if it names them, else by the content. Raises LayoutError if none fit."""
    if named := named_pairs(table.keys):
        return _best_named(table, named)
    usual = _usual_pair(table)
    flaw = _partner_flaw(table, usual) or _sign_of_another_layout(table, usual)
    if flaw is None:
        return usual
    # Several identifiers for each partner give pairs of columns that have no column in common.
    pairs = pairs_that_share(table)
    is_clear = len({column for pair in pairs for column in pair}) == 2 * len(pairs)
    if pairs and is_clear and usual not in pairs:
        return next((pair for pair in pairs if _is_uniprot(table, pair)), pairs[0])
    raise refusal(table, usual, flaw)


def refusal(table: Table, pair: Pair, flaw: str) -> LayoutError:
    others = [other for other in pairs_that_share(table) if other != pair]
    example = "For example" if others else "If these two are right after all"
    return layout_error(
        table,
        f"the columns {column_setting(table, pair)} do not look like the two partners of an "
        f"interaction: {flaw}",
        "If it is a network, name the partners' columns, and after them the score's if there is "
        f"one. {example}, {how_to_set(column_setting(table, [*others, pair][0]))}.",
    )


def shared_names(table: Table, pair: Pair) -> set[str]:
    first, second = (set(filled_cells(_unequal_rows(table, pair), column)) for column in pair)
    return first & second


def pairs_that_share(table: Table) -> list[Pair]:
    """Pairs of columns with many different names, some of them in both."""
    rows = table.head
    varied = []
    for column in range(min(table.usual_width, MAX_SEARCHED_COLUMNS)):
        cells = filled_cells(rows, column)
        is_name = usual_kind(cells) not in (*NOT_IDENTIFIERS, kinds.INTEGER, kinds.TEXT)
        if is_name and 2 * len(cells) > len(rows) and len(set(cells)) ** 2 > len(cells):
            varied.append(column)
    return [
        (a, b)
        for a, b in combinations(varied, 2)
        if shared_names(table, (a, b)) and 2 * len(_unequal_rows(table, (a, b))) > len(rows)
    ]


def _unequal_rows(table: Table, pair: Pair) -> list[list[str]]:
    """A gene without a common name repeats its identifier, which is no sign of a network."""
    a, b = pair
    return [row for row in table.head if row[a : a + 1] != row[b : b + 1]]


def _usual_pair(table: Table) -> Pair:
    if len(table.header) > 2 and not table.header[0]:
        return 1, 2  # pandas and R write an index column without a name.
    is_relation = table.column(RELATION_COLUMN) == 1 or holds_relations(filled_cells(table.head, 1))
    return (0, 2) if is_relation and table.usual_width > 2 else (0, 1)


def _best_named(table: Table, pairs: list[Pair]) -> Pair:
    fitting = [pair for pair in pairs if _partner_flaw(table, pair) is None]
    if not fitting:
        flaw = _partner_flaw(table, pairs[0]) or ""
        if not table.keys[pairs[0][0]].startswith(("bait", "prey")):
            raise refusal(table, pairs[0], flaw)
        table.report.warn(f"a bait and the same protein as prey may have two names, as {flaw}")
        return pairs[0]
    if usual_kind(filled_cells(table.head, fitting[0][0])) != kinds.INTEGER:
        return fitting[0]
    # Gene numbers are in few FASTA files, so accessions are the better choice.
    return next((pair for pair in fitting if _is_uniprot(table, pair)), fitting[0])


def _partner_flaw(table: Table, pair: Pair) -> str | None:
    """Why the two columns cannot hold identifiers of one kind."""
    columns = [filled_cells(table.head, column) for column in pair]
    if not all(columns):
        return "one is empty" if any(columns) and len(table.head) > 2 else None
    usual = [usual_kind(cells) for cells in columns]
    shared = shared_names(table, pair)
    for kind, cells in zip(usual, columns, strict=True):
        if kind in NOT_IDENTIFIERS and not (shared and usual[0] == usual[1] == kinds.TERM):
            return f"one holds {kind}, such as {cells[0][:40]!r}"
        if kind == kinds.TEXT and not shared:
            return f"one holds text, such as {max(cells, key=len)[:40]!r}"
    lists = [sum(map(_is_list, cells)) for cells in columns]
    if lists[0] == 0 and 2 * lists[1] > len(columns[1]):
        return "the second holds lists"
    if len(columns[0]) > 2 and {*columns[0], *columns[1]} <= {"0", "1"}:
        return "they hold only 0 and 1, like a matrix without names"
    if table.usual_width > 2 and len(table.head) > 2 and not _unequal_rows(table, pair):
        return "they are the same"
    first, second = (kinds_of(filled_cells(_unequal_rows(table, pair), c)) for c in pair)
    if not (first and second):
        return None
    is_telling = len(table.head) > 2 or kinds.INTEGER in usual or table.usual_width > 3
    if is_telling and len(table.head) > 1 and not shared and _overlap(first, second) < 0.1:
        return f"one holds {first.most_common(1)[0][0]} and the other {second.most_common(1)[0][0]}"
    return None


def _is_list(cell: str) -> bool:
    return bool(re.search("[;,]", cell)) and len(split_identifiers(cell)) > 1


def _overlap(first: Counter[str], second: Counter[str]) -> float:
    return sum(min(first[kind] / first.total(), second[kind] / second.total()) for kind in first)


def _sign_of_another_layout(table: Table, pair: Pair) -> str | None:
    rows = table.head
    first, second, third = (filled_cells(rows, column) for column in (*pair, pair[1] + 1))
    if (
        len(rows) == 1
        and not table.header
        and len(rows[0]) > 3
        and not any(map(is_number, rows[0]))
    ):
        return "the only row looks like a header"
    if len(third) < 2:
        return None
    is_shared = bool(shared_names(table, pair))
    if usual_kind(third) not in (kinds.INTEGER, kinds.DECIMAL):
        kind = usual_kind(third)
        is_alike = kind in kinds.ACCESSIONS and kind == usual_kind(first) == usual_kind(second)
        is_member = 4 * len(set(third) & {*first, *second}) >= len(set(third))
        is_shifted = not is_shared and pairs_that_share(table)
        if is_alike or is_member or is_shifted:
            return "further columns hold the same kind of name, as in a list of complexes"
    counters = ([str(n + start) for n in range(len(first))] for start in (0, 1))
    if first in counters and not is_shared and not set(second).isdisjoint(third):
        return "the first only numbers the rows"
    return None


def _is_uniprot(table: Table, pair: Pair) -> bool:
    return usual_kind(filled_cells(table.head, pair[0])) == kinds.UNIPROT_ACCESSION


def take_partner_header(table: Table) -> bool:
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


def choose_score(
    names: Sequence[str], rows: list[list[str]], fallback: int | None, report: ReadReport
) -> int | None:
    """The first column named like a score whose `rows` fit, else `fallback` if its rows do."""
    keys = [column_key(name) for name in names]
    candidates = matching_columns(keys, SCORE_COLUMN)
    if fallback is not None and not candidates and is_numeric(rows, fallback):
        candidates = [fallback]
    for column in candidates:
        key = "".join(keys[column : column + 1])
        label = repr(names[column]) if key else f"column {column + 1}"
        cells = [row[column] for row in rows if len(row) > column]
        flaw = _score_flaw(key, cells, is_last=column == candidates[-1])
        if flaw is None:
            return column
        if is_plain_score(key) and flaw == "p-values":
            report.warn(f"the scores in {label} look like p-values; a higher score must be better")
            return column
        report.note(f"{label} was not read as a score, as it seems to hold {flaw}")
    return None


def is_plain_score(key: str) -> bool:
    """Such a name is believed, whatever the numbers under it."""
    return key in PLAIN_SCORE.split()


def _score_flaw(key: str, cells: list[str], *, is_last: bool) -> str | None:
    values = [float(c.replace(",", ".").replace("\u2212", "-")) for c in cells if is_number(c)]
    if P_VALUE.fullmatch(key):
        return "p-values"
    if NOT_A_SCORE.fullmatch(key):
        return "numbers of another kind"
    if not values:
        words = [cell for cell in cells if cell.isalpha() and len(cell) > 2]
        return "words" if set(map(str.lower, words)) - {"nan", "none", "null"} else None
    if (
        min(values) >= 0
        and max(values) <= 1
        and 3 * sum(0 < v < 1e-4 for v in values) >= len(values)
    ):
        return "p-values"
    if not key and all(value.is_integer() and 1e6 <= value < 1e8 for value in values):
        return "PubMed identifiers"
    # The last candidate is judged by the whole file, as its first rows may happen to be 0 and 1.
    if set(values) <= {0, 1} and not is_last and not is_plain_score(key):
        return "a flag of 0 and 1"
    return None
