"""The command query: one complex in one network, without a workflow."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import click

from graphmotif.cli import common
from graphmotif.cli.common import FILE
from graphmotif.config.budgets import budget
from graphmotif.errors import InputError, SearchTimeout
from graphmotif.homology.aligners import ALIGNERS

OUTPUT = click.Path(dir_okay=False)


def _budget(context: click.Context, parameter: click.Parameter, value: str | None) -> str | None:
    try:
        budget(value or 0, 1)
    except InputError as error:
        raise click.BadParameter(str(error)) from None
    return value


def _network(context: click.Context, parameter: click.Parameter, value: str) -> Any:
    is_none = value.lower() == "none" and not Path(value).exists()
    return None if is_none else FILE.convert(value, parameter, context)


@click.command(context_settings={"show_default": True})
@click.argument("network", callback=_network)
@click.argument("network_fasta", type=FILE)
@click.argument("fasta", type=FILE)
@click.option("--members", help="Gene names or accessions with commas between, or a file of them.")
@click.option("--name", help="What to call the complex.")
@click.option("--top", type=common.POSITIVE, default=3, help="The most matches to show.")
@click.option("--html", type=OUTPUT, help="Also save the answer as a page.")
@click.option("--graphml", type=OUTPUT, help="Also save the best match for Cytoscape.")
@click.option("--objective", type=click.Choice(["evidence", "gaps"]), help="A budget implies gaps.")
@click.option("--insertions", callback=_budget, help="For gaps: a number or a share; by default 2.")
@click.option("--deletions", callback=_budget, help="For gaps: the same; by default 25%.")
@click.option("--max-q-value", type=click.FloatRange(0, 1, min_open=True), default=0.05)
@click.option("--exclude", help="Proteins or genes that no match may use, with commas between.")
@click.option("--max-added-degree", type=common.NATURAL, help="Add no protein with more partners.")
@click.option("--coloring", type=click.Choice(["lists", "best"]), default="lists")
@click.option("--aligner", type=click.Choice(list(ALIGNERS)), help="By default as in a run.")
@click.option("--evalue", type=click.FloatRange(0, min_open=True), default=1e-7)
@click.option("--mapping", type=FILE, help="Links the network's identifiers to its FASTA's.")
@click.option("--members-mapping", type=FILE, help="Links the members' names to their FASTA's.")
@click.option("--hits", "--orthologues", type=FILE, help="Your own table of orthologues or hits.")
@click.option("--hit-columns", help="That table's columns, if they are not recognised.")
@click.option("--min-coverage", type=click.FloatRange(0, 1), default=0.6)
@common.network_options
@click.option("--timeout", type=click.FloatRange(0), default=60, help="Seconds for the search.")
@click.option("--threads", type=common.POSITIVE, help="For the aligner; by default all cores.")
@click.option("--seed", type=common.NATURAL, default=1, help="Of the random queries.")
@common.json_option
def query(as_json: bool, html: str | None, graphml: str | None, **arguments: Any) -> None:
    """Say whether one complex is conserved in a network, and why.

    FASTA holds the members' sequences or, with --members, those of their whole species. NETWORK
    may be none, for the subunits alone.
    """
    from graphmotif.one_complex import asking

    options = common.take_network_options(arguments)
    answer = asking.query(network_options=options, on_read=common.note_losses, **arguments)
    if graphml and answer.score is not None:
        answer.save_graphml(graphml)
    if html:
        answer.save_html(html)
    if as_json:
        common.print_json(answer.as_dict())
    else:
        click.echo(str(answer))
    if answer.status in ("timeout", "unproven"):
        raise SearchTimeout
