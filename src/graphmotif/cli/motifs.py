"""The commands find, count and list: any motif in any coloured graph."""

from __future__ import annotations

import itertools
import re
from dataclasses import asdict
from typing import TYPE_CHECKING, Any

import click

from graphmotif.cli import common
from graphmotif.cli.common import FILE, NATURAL, POSITIVE, print_json, progress_bar
from graphmotif.errors import InputError, SearchTimeout

if TYPE_CHECKING:
    from graphmotif.api.match import Match

problem_options = common.options(
    click.argument("network", type=FILE),
    click.argument("colors", type=FILE),
    click.argument("motif", nargs=-1, required=True),
    common.network_options,
    click.option("--timeout", type=click.FloatRange(0), help="Give up after this many seconds."),
    common.json_option,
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

    problem = read_problem(arguments)
    weight = "score" if weighted or arguments["max_weight"] is not None else None
    try:
        with progress_bar() as progress:
            match = find_match(*problem, weight=weight, progress=progress, **arguments)
    except SearchTimeout as timeout:
        print_match(timeout.best, "timeout", as_json)
        raise
    print_match(match, "found" if match else "none", as_json)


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

    problem = read_problem(arguments)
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

    problem = read_problem(arguments)
    with progress_bar() as progress:
        matches = occurrences(*problem, progress=progress, **arguments)
        for match in itertools.islice(matches, limit):
            if as_json:
                print_json(_as_dict(match))
            else:
                click.echo("\t".join(f"{v}={color}" for v, color in match.assignment.items()))


def read_problem(arguments: dict[str, Any]) -> tuple[Any, dict[str, list[str]], list[str]]:
    """Takes the files, the reader's options and the motif out of `arguments`."""
    from graphmotif.readers.identifiers import checked_identifier
    from graphmotif.readers.networks.network_formats import load_network
    from graphmotif.readers.vertex_tables import read_colors

    filters = common.take_network_options(arguments)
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
    common.note_losses([network.report, report])
    graph = network.to_networkx()
    graph.add_nodes_from(strangers)
    return graph, colors, motif


def _as_dict(match: Match) -> dict[str, Any]:
    sets = {key: sorted(getattr(match, key)) for key in ("vertices", "inserted")}
    fields = asdict(match) | sets
    if match.cost is None:
        del fields["cost"]
    return fields


def print_match(match: Match | None, status: str, as_json: bool, **json_fields: Any) -> None:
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
        common.print_table([("vertex", "colour"), *rows])
        click.echo("edges: " + ", ".join(f"{tail} - {head}" for tail, head in match.edges))
    elif status == "none":
        click.echo("No match.")


COMMANDS = (find, count, list_occurrences)
