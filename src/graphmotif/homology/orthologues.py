"""Turning a table of orthologues into hits of a species' members in a network."""

from __future__ import annotations

import math
from collections.abc import Callable
from itertools import permutations

from graphmotif.errors import InputError
from graphmotif.readers.cells import column_key
from graphmotif.readers.hits import Hit
from graphmotif.readers.orthology import OMA, PAIRS, Orthology, Protein

BITSCORE = 200.0  # of every pair: all count as strong, and none as closer than another
CLOSE_SECOND = 0.8  # other columns that join this share of as many rows make the choice unclear
MANY_PARTNERS = 10  # for each member, on average

Find = Callable[[str], str | None]  # the identifier that a name stands for


def orthologue(member: str, protein: str) -> Hit:
    return Hit(member, protein, math.nan, BITSCORE)


def orthologue_hits(
    table: Orthology, find_member: Find, find_subject: Find, names: tuple[str, str]
) -> list[Hit]:
    """`names` are those of the species and the network. The table's report gets the counts."""
    columns, report = range(len(table.titles)), table.report
    members = [[_found(row[column], find_member) for row in table.rows] for column in columns]
    subjects = [[_found(row[column], find_subject) for row in table.rows] for column in columns]
    joined_rows = {
        (first, second): sum(map(all, zip(members[first], subjects[second], strict=True)))
        for first, second in permutations(columns, 2)
    }
    if not any(joined_rows.values()):
        return []
    first, second = _choose(table, joined_rows, names)
    report.note(
        f"read as orthologues, with the members in the column {table.titles[first]!r} and the "
        f"network's proteins in {table.titles[second]!r}"
    )
    # OMA lists each pair once, in either order.
    may_turn = report.format == OMA and not table.is_named
    orders = [(first, second), (second, first)][: 1 + may_turn]
    pairs: set[tuple[str, str]] = set()
    report.kept = 0
    for row in range(len(table.rows)):
        for one, other in orders:
            if members[one][row] and subjects[other][row]:
                pairs.update((m, s) for m in members[one][row] for s in subjects[other][row])
                report.kept += 1
                break
        else:
            report.drop("no member with a protein of the network")
    if report.format == PAIRS and len(pairs) > MANY_PARTNERS * len({pair[0] for pair in pairs}):
        report.warn(
            f"the two columns were read as orthologues, but a member has over {MANY_PARTNERS} on "
            "average; if these are an aligner's hits, add their E-values and bit scores"
        )
    return [orthologue(*pair) for pair in sorted(pairs)]


def _found(proteins: list[Protein], find: Find) -> list[str]:
    first_names = (next(filter(None, map(find, names)), None) for names in proteins)
    return [name for name in first_names if name]


def _choose(
    table: Orthology, joined_rows: dict[tuple[int, int], int], names: tuple[str, str]
) -> tuple[int, int]:
    """The columns of the members and of the network. Related species may share gene names."""
    if table.is_named:
        return 0, 1
    most = max(joined_rows.values())
    fitting = [pair for pair, rows in joined_rows.items() if rows >= CLOSE_SECOND * most]
    keys, wanted = list(map(column_key, table.titles)), tuple(map(column_key, names))
    titled = [(one, other) for one, other in fitting if (keys[one], keys[other]) == wanted]
    if titled or len(fitting) == 1 or len(table.titles) == 2:
        return (titled or fitting)[0]
    options = " or ".join(f'"{table.titles[one]},{table.titles[other]}"' for one, other in fitting)
    raise InputError(
        f"several columns fit the members of {names[0]} and the network {names[1]}. Give the "
        f"species and the network the names of their columns, or set hit_columns to {options}",
        table.report.path,
    )
