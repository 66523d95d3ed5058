"""The command cheapest: the match of least cost in any coloured graph."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import Any

import click

from graphmotif.cli import common
from graphmotif.cli.common import FILE, NATURAL, POSITIVE, progress_bar
from graphmotif.cli.motifs import print_match, problem_options, read_problem
from graphmotif.errors import SearchTimeout

COST = click.FloatRange(0)


def _price_options(
    name: str, meaning: str, columns: str, default: float | None
) -> Callable[[Any], Any]:
    return common.options(
        click.option(f"--{name}-cost", type=COST, default=default, help=meaning),
        click.option(
            f"--{name}-costs", type=FILE, help=f"A table of exceptions to that: {columns}, cost."
        ),
    )


@click.command()
@problem_options
@click.option("--weighted", is_flag=True, help="Edges cost the network's third column.")
@_price_options("match", "For each matched vertex. Default: 0.", "vertex, colour", 0)
@_price_options("insertion", "For each other vertex. Default: 0.", "vertex", 0)
@_price_options("deletion", "For each missing colour. Default: forbidden.", "colour", None)
@click.option("--component-cost", type=COST, help="For each further piece. Default: one piece.")
@click.option("--insertions", type=NATURAL, help="The most vertices that may take no colour.")
@click.option("--deletions", type=NATURAL, help="The most colours that may be missing.")
@click.option("--components", type=POSITIVE, help="The most pieces that a match may fall into.")
def cheapest(weighted: bool, as_json: bool, **arguments: Any) -> None:
    """Find the match of least cost. The arguments are those of find.

    The cost is the sum of the prices below. Gaps are unlimited unless budgets are given. A timeout
    prints the best match so far, and a bound that no match costs less than.
    """
    from graphmotif.api.cheapest import find_cheapest

    graph, colors, motif = read_problem(arguments)
    pairs = [(vertex, color) for vertex in colors for color in colors[vertex]]
    _apply_table(arguments, "match", ("vertex", "color"), pairs)
    _apply_table(arguments, "insertion", ("vertex",), graph)
    _apply_table(arguments, "deletion", ("color",), motif)
    weight = "score" if weighted else None
    try:
        with progress_bar() as progress:
            match = find_cheapest(
                graph, colors, motif, weight=weight, progress=progress, **arguments
            )
    except SearchTimeout as timeout:
        print_match(timeout.best, "timeout", as_json, lower_bound=timeout.lower_bound)
        if not as_json:
            click.echo(f"No match costs less than {timeout.lower_bound:.10g}.")
        raise
    print_match(match, "found" if match else "none", as_json, lower_bound=match and match.cost)


def _apply_table(
    arguments: dict[str, Any], name: str, columns: Sequence[str], keys: Iterable[Any]
) -> None:
    """Takes the table out of `arguments`, and turns the plain price into a mapping by `keys`."""
    from graphmotif.readers.vertex_tables import read_costs

    if (path := arguments.pop(f"{name}_costs")) is None:
        return
    rows = read_costs(path, columns)
    listed = {key if len(key) > 1 else key[0]: cost for key, cost in rows.items()}
    costs = {key: listed.get(key, arguments[f"{name}_cost"]) for key in keys}
    unused = [key for key in listed if key not in costs]
    if unused:
        common.note(
            f"{path}: {len(unused):,} of {len(listed):,} rows do not apply, e.g. {unused[0]}"
        )
    arguments[f"{name}_cost"] = costs
