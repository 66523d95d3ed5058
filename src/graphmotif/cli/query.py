"""The command query: one complex in one network, without a workflow."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import click

from graphmotif.cli import common
from graphmotif.cli.common import FILE
from graphmotif.config.budgets import budget
from graphmotif.errors import InputError, SearchTimeout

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
    record = _search(**arguments)
    if graphml and "nodes" in record:
        from graphmotif.tables.matches import write_graphml

        write_graphml(graphml, [record])
    if as_json:
        common.print_json(record)
    elif "nodes" in record:
        _print_match(record)
    elif record["status"] == "none":
        click.echo("No match" + (f": {record['reason']}." if record["reason"] else "."))
    if record["status"] in ("timeout", "unproven"):
        raise SearchTimeout


def _search(**given: Any) -> dict[str, Any]:
    from graphmotif.experiment.matches import best_match
    from graphmotif.homology.hits import align
    from graphmotif.instances.coloring import Pair, Policy
    from graphmotif.instances.inputs import read_complex_fasta, read_network_input
    from graphmotif.instances.screening import why_infeasible
    from graphmotif.solvers.control import usable_cores

    files = {
        "data": given["network"],
        "sequences": given["network_fasta"],
        "mapping": given["mapping"],
    }
    filters = {key: given[key] for key in ("format", "min_score", "organism")}
    name = Path(given["network"]).name
    network, proteins, reports = read_network_input(name, files, filters, given["min_coverage"])
    complex_, members, report = read_complex_fasta(given["complex_fasta"])
    common.note_losses([*reports, report])

    threads = given["threads"] or usable_cores()
    hits = align(members, proteins, given["aligner"], given["evalue"], threads)
    pair = Pair(members, proteins, network.edges, network.scores, hits)
    policy = Policy(given["coloring"], given["insertions"], given["deletions"], 1, None)
    outcome = best_match(pair, pair.query(complex_, policy), given["timeout"], given["timeout"], 1)
    return {
        "species": members.name,
        "network": name,
        "complex": complex_.id,
        "name": complex_.name,
        "size": len(complex_.members),
        "reason": why_infeasible(pair, complex_, policy),
    } | outcome


def _print_match(record: dict[str, Any]) -> None:
    click.echo(
        f"{record['matched']} of {record['size']} members matched, {record['inserted']} inserted, "
        f"{record['missing']} missing"
        + (f" (unproven: {record['detail']})" if record["detail"] else "")
    )
    nodes = record["nodes"]
    rows = [["-" if node.get(key) is None else str(node[key]) for key in COLUMNS] for node in nodes]
    common.print_table([COLUMNS, *rows])
    names = [node.get("gene") or node.get("protein") for node in nodes]
    click.echo(
        "interactions: " + ", ".join(f"{names[a]} - {names[b]}" for a, b, _ in record["edges"])
    )
