"""The tables that give vertices and colours their costs on the command line."""

from __future__ import annotations

from collections.abc import Sequence

from graphmotif.errors import InputError
from graphmotif.files import StrPath
from graphmotif.readers.cells import column_key, parse_number
from graphmotif.readers.identifiers import checked_identifier
from graphmotif.readers.report import ReadReport
from graphmotif.readers.table import open_table

COST = "cost"


def read_costs(path: StrPath, keys: Sequence[str]) -> dict[tuple[str, ...], float]:
    """Read a cost for each combination of the `keys`, such as "vertex" and "color".

    Without a header that names them, the columns are the keys and then the cost.
    """
    names, costs = [*keys, COST], dict[tuple[str, ...], float]()
    with open_table(ReadReport(str(path))) as table:
        columns, width = list(range(len(names))), len(names)
        if table.take_header(lambda found: set(names) <= set(map(_american, found))):
            found = [_american(column_key(name)) for name in table.header]
            columns, width = [found.index(name) for name in names], len(found)
        for line, cells in table:
            if len(cells) != width or not all(cells[column] for column in columns):
                raise table.error(f"each row needs exactly: {', '.join(names)}", line)
            key = tuple(
                checked_identifier(cells[column], str(path), line) for column in columns[:-1]
            )
            cost = parse_number(cells[columns[-1]], path, line)
            if cost < 0:
                raise table.error(f"a cost cannot be negative, unlike {cost:g}", line)
            if costs.setdefault(key, cost) != cost:
                raise table.error(f"{' with '.join(key)} already has another cost", line)
    if not costs:
        raise InputError("holds no costs", path)
    return costs


def _american(key: str) -> str:
    return key.replace("colour", "color")
