"""The commands find, cheapest, count and list: any motif in any coloured graph."""

from __future__ import annotations

import itertools
import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import asdict
from typing import TYPE_CHECKING, Any

import click

from graphmotif.cli.shared_options import (
    FILE,
    NATURAL,
    POSITIVE,
    json_option,
    network_options,
    note,
    note_losses,
    options,
    print_json,
    progress_bar,
    take_network_options,
)
from graphmotif.errors import InputError, SearchTimeout
from graphmotif.tsv import aligned

if TYPE_CHECKING:
    from graphmotif.api.match import Match

COST = click.FloatRange(0)

problem_options = options(
    click.argument("network", type=FILE),
    click.argument("colors", type=FILE),
    click.argument("motif", nargs=-1, required=True),
    network_options,
    click.option("--timeout", type=click.FloatRange(0), help="Give up after this many seconds."),
    json_option,
)
threads_option = click.option("--threads", type=POSITIVE, help="Default: all cores.")
seed_option = click.option("--seed", type=NATURAL, help="Makes random choices repeatable.")


@click.command()
@problem_options
@click.option("--size", type=POSITIVE, help="Match this many vertices within the motif.")
@click.option("--insertions", type=NATURAL, default=0, help="Vertices that may take no colour.")
@click.option("--deletions", type=NATURAL, default=0, help="Colours that may be missing.")
@click.option("--weighted", is_flag=True, help="Minimise the sum of the network's third column.")
@click.option("--max-weight", type=click.FloatRange(0), help="The most that a match may weigh.")
@click.option("--components", type=POSITIVE, default=1, help="Pieces that a match may fall into.")
@click.option("--method", type=click.Choice(["auto", "sieve"]), default="auto")
@seed_option
@threads_option
def find(weighted: bool, as_json: bool, **arguments: Any) -> None:
    """Find the best match of a motif.

    NETWORK is an edge list or another network file. COLORS has a vertex and its colours on each
    row. MOTIF is colours, separated by spaces or commas and repeated for a multiset.
    """
    from graphmotif.api.finding import find as find_match

    problem = _read_problem(arguments)
    weight = "score" if weighted or arguments["max_weight"] is not None else None
    try:
        with progress_bar() as progress:
            match = find_match(*problem, weight=weight, progress=progress, **arguments)
    except SearchTimeout as timeout:
        _print_match(timeout.best, "timeout", as_json)
        raise
    _print_match(match, "found" if match else "none", as_json)


def _price_options(
    name: str, meaning: str, columns: str, default: float | None
) -> Callable[[Any], Any]:
    return options(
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

    graph, colors, motif = _read_problem(arguments)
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
        _print_match(timeout.best, "timeout", as_json, lower_bound=timeout.lower_bound)
        if not as_json:
            click.echo(f"No match costs less than {timeout.lower_bound:.10g}.")
        raise
    _print_match(match, "found" if match else "none", as_json, lower_bound=match and match.cost)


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
        note(f"{path}: {len(unused):,} of {len(listed):,} rows do not apply, e.g. {unused[0]}")
    arguments[f"{name}_cost"] = costs


@click.command()
@problem_options
@click.option("--occurrences", is_flag=True, help="Count vertex sets rather than subtrees.")
@click.option("--estimate", is_flag=True, help="Estimate the subtrees of a multiset.")
@click.option("--trials", type=click.IntRange(2), help="Samples for the estimate.")
@seed_option
@threads_option
def count(occurrences: bool, estimate: bool, as_json: bool, **arguments: Any) -> None:
    """Count the exact matches of a motif. The arguments are those of find."""
    if occurrences and estimate:
        raise click.UsageError("--estimate is for subtrees and cannot go with --occurrences")
    from graphmotif.api import counting

    problem = _read_problem(arguments)
    with progress_bar() as progress:
        limits = {"timeout": arguments["timeout"], "progress": progress}
        if estimate:
            guess = counting.estimate_subtrees(*problem, progress=progress, **arguments)
            result = asdict(guess) | {"high": None if guess.high == float("inf") else guess.high}
            text = (
                f"about {guess.value:.4g} subtrees ({guess.confidence:.0%} interval "
                f"{guess.low:.4g} to {guess.high:.4g}, {guess.trials} trials)"
            )
        else:
            if occurrences:
                kind, number = "occurrences", counting.count_occurrences(*problem, **limits)
            else:
                limits["threads"] = arguments["threads"]
                kind, number = "subtrees", counting.count_subtrees(*problem, **limits)
            result, text = {kind: number}, f"{number} {kind.removesuffix('s' * (number == 1))}"
    if as_json:
        print_json(result)
    else:
        click.echo(text)


@click.command("list")
@problem_options
@click.option("--limit", type=NATURAL, help="Stop after this many.")
def list_occurrences(limit: int | None, as_json: bool, **arguments: Any) -> None:
    """List each vertex set that matches a motif, one a line. The arguments are those of find."""
    from graphmotif.api.counting import occurrences

    problem = _read_problem(arguments)
    with progress_bar() as progress:
        matches = occurrences(*problem, progress=progress, **arguments)
        for match in itertools.islice(matches, limit):
            if as_json:
                print_json(_as_dict(match))
            else:
                click.echo("\t".join(f"{v}={color}" for v, color in match.assignment.items()))


def _read_problem(arguments: dict[str, Any]) -> tuple[Any, dict[str, list[str]], list[str]]:
    """Takes the files, the reader's options and the motif out of `arguments`."""
    from graphmotif.readers.identifiers import checked_identifier
    from graphmotif.readers.networks.network_formats import load_network
    from graphmotif.readers.vertex_tables import read_colors

    filters = take_network_options(arguments)
    network = load_network(arguments.pop("network"), **filters)
    colors, report = read_colors(arguments.pop("colors"))
    strangers = sorted(colors.keys() - set(network.proteins))
    if len(strangers) == len(colors):
        raise InputError(
            f"none of its vertices (such as {strangers[0]}) is in the network, which has "
            f"{network.proteins[0]} and the like",
            report.path,
        )
    if strangers:
        report.note(f"{len(strangers):,} vertices have no edge in the network, e.g. {strangers[0]}")
    words = (word.strip() for text in arguments.pop("motif") for word in re.split("[,;]", text))
    motif = [checked_identifier(word, "the motif", None) for word in words if word]
    if unknown := set(motif).difference(*colors.values()):
        report.note(f"no vertex has the colour {', '.join(sorted(unknown))}")
    note_losses([network.report, report])
    graph = network.to_networkx()
    graph.add_nodes_from(strangers)
    return graph, colors, motif


def _as_dict(match: Match) -> dict[str, Any]:
    sets = {key: sorted(getattr(match, key)) for key in ("vertices", "inserted")}
    fields = asdict(match) | sets
    if match.cost is None:
        del fields["cost"]
    return fields


def _print_match(match: Match | None, status: str, as_json: bool, **json_fields: Any) -> None:
    if as_json:
        print_json({"status": status, "match": match and _as_dict(match), **json_fields})
    elif match is not None:
        title = "Match" if status == "found" else "Best match so far, unproven"
        weight = "" if match.weight is None else f", weight {match.weight:g}"
        cost = "" if match.cost is None else f", cost {match.cost:.10g}"
        click.echo(
            f"{title}: {len(match.assignment)} matched, {len(match.inserted)} inserted, "
            f"{len(match.deleted)} deleted{weight}{cost}"
        )
        rows = [(str(vertex), str(color)) for vertex, color in match.assignment.items()]
        rows += sorted((str(vertex), "(inserted)") for vertex in match.inserted)
        rows += [("(deleted)", str(color)) for color in match.deleted]
        click.echo(aligned([("vertex", "colour"), *rows]))
        click.echo("edges: " + ", ".join(f"{tail} - {head}" for tail, head in match.edges))
    elif status == "none":
        click.echo("No match.")


COMMANDS = (find, cheapest, count, list_occurrences)
