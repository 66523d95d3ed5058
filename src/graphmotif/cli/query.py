"""The command query: one complex in one network, without a workflow."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from graphmotif.cli import common
from graphmotif.cli.common import FILE
from graphmotif.config.budgets import budget
from graphmotif.errors import InputError, SearchTimeout

if TYPE_CHECKING:
    from graphmotif.records import ProteinMatch, Screening, Search

COLUMNS = ("role", "member", "member_gene", "protein", "gene", "evalue")


def _budget(context: click.Context, parameter: click.Parameter, value: str) -> str:
    try:
        budget(value, 1)
    except InputError as error:
        raise click.BadParameter(str(error)) from None
    return value


@click.command(context_settings={"show_default": True})
@click.argument("network", type=FILE)
@click.argument("network_fasta", type=FILE)
@click.argument("complex_fasta", type=FILE)
@click.option("--insertions", default="2", callback=_budget, help="A number or a share.")
@click.option("--deletions", default="25%", callback=_budget, help="A number or a share.")
@click.option("--coloring", type=click.Choice(["lists", "best"]), default="lists")
@click.option("--aligner", type=click.Choice(["blastp", "diamond"]), default="blastp")
@click.option("--evalue", type=click.FloatRange(0, min_open=True), default=1e-7)
@click.option("--mapping", type=FILE, help="Links the network's identifiers to its FASTA's.")
@click.option("--min-coverage", type=click.FloatRange(0, 1), default=0.6)
@common.network_options
@click.option("--timeout", type=click.FloatRange(0), default=60, help="Seconds for the search.")
@click.option("--threads", type=common.POSITIVE, help="For the aligner; by default all cores.")
@click.option("--graphml", type=click.Path(dir_okay=False), help="Also save the match here.")
@common.json_option
def query(as_json: bool, graphml: str | None, **arguments: Any) -> None:
    """Find a complex in a network, given the sequences of both."""
    screening, search = _search(**arguments)
    if graphml and search.match:
        from graphmotif.results.graphml_export import write_graphml

        write_graphml(graphml, [(screening.case, search)])
    if as_json:
        from graphmotif.records import plain

        about = {"reason": screening.reason, "status": search.status, "detail": search.detail}
        common.print_json(
            vars(screening.case) | about | search.counts() | (plain(search.match) or {})
        )
    elif search.match:
        _print_match(search.match, screening.case.size, search.detail)
    elif search.status == "none":
        click.echo("No match" + (f": {screening.reason}." if screening.reason else "."))
    if search.status in ("timeout", "unproven"):
        raise SearchTimeout


def _search(**given: Any) -> tuple[Screening, Search]:
    from graphmotif.homology.pair_table import align
    from graphmotif.instances.coloring import Pair, Policy
    from graphmotif.instances.screening import screen
    from graphmotif.matches.fewest_gaps import best_match
    from graphmotif.readers.inputs import read_complex_fasta, read_network_input
    from graphmotif.solvers.control import usable_cores

    files = {
        "data": given["network"],
        "sequences": given["network_fasta"],
        "mapping": given["mapping"],
    }
    filters = common.take_network_options(given)
    name = Path(given["network"]).name
    network = read_network_input(name, files, filters, given["min_coverage"])
    complex_, members, report = read_complex_fasta(given["complex_fasta"])
    common.note_losses([*network.reports, report])

    threads = given["threads"] or usable_cores()
    hits = align(members, network.proteins, given["aligner"], given["evalue"], threads)
    pair = Pair(members, network.proteins, network.data.edges, network.data.scores, hits)
    policy = Policy(given["coloring"], given["insertions"], given["deletions"], 1, None)
    search = best_match(pair, pair.query(complex_, policy), given["timeout"], given["timeout"], 1)
    return screen(pair, complex_, policy), search


def _print_match(match: ProteinMatch, size: int, doubt: str) -> None:
    click.echo(
        f"{match.count('matched')} of {size} members matched, {match.count('inserted')} inserted, "
        f"{match.count('missing')} missing" + (f" (unproven: {doubt})" if doubt else "")
    )
    cells = ([getattr(node, column) for column in COLUMNS] for node in match.nodes)
    common.print_table([COLUMNS, *(["-" if c is None else str(c) for c in row] for row in cells)])
    names = [node.label for node in match.nodes]
    click.echo("interactions: " + ", ".join(f"{names[a]} - {names[b]}" for a, b, _ in match.edges))
