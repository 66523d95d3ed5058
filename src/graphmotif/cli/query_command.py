"""The command query: one complex in other species, without a workflow."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from graphmotif.cli.shared_options import (
    FILE,
    NATURAL,
    OF_HELP,
    POSITIVE,
    in_option,
    json_option,
    network_options,
    note_losses,
    print_json,
    take_network_options,
)
from graphmotif.config.conservation_settings import budget
from graphmotif.errors import InputError, SearchTimeout
from graphmotif.homology.aligners import ALIGNERS

if TYPE_CHECKING:
    from graphmotif.api.answers import Answer, Answers

OUTPUT = click.Path(dir_okay=False)


def _budget(context: click.Context, parameter: click.Parameter, value: str | None) -> str | None:
    try:
        budget(value or 0, 1)
    except InputError as error:
        raise click.BadParameter(str(error)) from None
    return value


def _network(context: click.Context, parameter: click.Parameter, value: str | None) -> Any:
    if value is None or (value.lower() == "none" and not Path(value).exists()):
        return None
    return FILE.convert(value, parameter, context)


@click.command(context_settings={"show_default": True})
@click.argument("network", callback=_network, required=False)
@click.argument("network_fasta", type=FILE, required=False)
@click.argument("fasta", type=FILE, required=False)
@click.option("--complex", metavar="NAME", help="Its name or accession, or a file of its members.")
@click.option("--of", metavar="SPECIES", help=OF_HELP)
@in_option
@click.option("--members", help="Gene names or accessions with commas between, or a file of them.")
@click.option("--name", help="What to call the complex.")
@click.option("--top", type=POSITIVE, default=3, help="The most matches to show.")
@click.option("--html", type=OUTPUT, help="Also save the answer as a page.")
@click.option("--graphml", type=OUTPUT, help="Also save the best match for Cytoscape.")
@click.option("--objective", type=click.Choice(["evidence", "gaps"]), help="A budget implies gaps.")
@click.option("--insertions", callback=_budget, help="For gaps: a number or a share; by default 2.")
@click.option("--deletions", callback=_budget, help="For gaps: the same; by default 25%.")
@click.option("--max-q-value", type=click.FloatRange(0, 1, min_open=True), default=0.05)
@click.option("--exclude", help="Proteins or genes that no match may use, with commas between.")
@click.option("--max-added-degree", type=NATURAL, help="Add no protein with more partners.")
@click.option("--coloring", type=click.Choice(["lists", "best"]), default="lists")
@click.option("--aligner", type=click.Choice(list(ALIGNERS)), help="By default as in a run.")
@click.option("--evalue", type=click.FloatRange(0, min_open=True), default=1e-7)
@click.option("--mapping", type=FILE, help="Links the network's identifiers to its FASTA's.")
@click.option("--members-mapping", type=FILE, help="Links the members' names to their FASTA's.")
@click.option("--hits", "--orthologues", type=FILE, help="Your own table of orthologues or hits.")
@click.option("--hit-columns", help="That table's columns, if they are not recognised.")
@click.option("--min-coverage", type=click.FloatRange(0, 1), default=0.6)
@network_options
@click.option("--mirror", metavar="URL", help="An address that stands for all databases.")
@click.option("--timeout", type=click.FloatRange(0), default=60, help="Seconds for the search.")
@click.option("--threads", type=POSITIVE, help="For the aligner; by default all cores.")
@click.option("--seed", type=NATURAL, default=1, help="Of the random queries.")
@json_option
def query(as_json: bool, html: str | None, graphml: str | None, **arguments: Any) -> None:
    """Say which subunits of one complex another species has, and whether its network joins them.

    \b
    By name, with what is needed downloaded once:
      graphmotif query --complex TFIIH --of human --in yeast --in "fission yeast"
      graphmotif query --members ACTR2,ACTR3,ARPC2 --of human --in my.tsv,my.fasta

    Or from three files, for all the evidence in one network. FASTA holds the members' sequences
    or, with --members, those of their whole species. NETWORK may be none, for the subunits alone.
    """
    from graphmotif.api import querying

    files = [arguments.pop(key) for key in ("network", "network_fasta", "fasta")]
    complex_, of, hosts, mirror = map(arguments.pop, ("complex", "of", "hosts", "mirror"))
    _check_form(files, complex_, of, hosts, arguments["members"])
    filters = take_network_options(arguments)
    arguments |= {"network_options": filters, "on_read": note_losses}
    arguments["progress"] = querying.PrintedProgress()
    result: Answer | Answers
    if hosts:
        result = querying.query_by_name(
            complex_, of=of, hosts=list(hosts), downloads={"mirror": mirror}, **arguments
        )
        answers = list(result.values())
    else:
        result = querying.query(*files, **arguments)
        answers = [result]
    if graphml and any(one.score is not None for one in answers):
        result.save_graphml(graphml)
    if html:
        result.save_html(html)
    if as_json:
        print_json(result.as_dict())
    else:
        click.echo(str(result))
    if any(one.status in ("timeout", "unproven") for one in answers):
        raise SearchTimeout


def _check_form(
    files: list[Any],
    complex_: str | None,
    of: str | None,
    hosts: tuple[str, ...],
    members: str | None,
) -> None:
    if not (complex_ or of or hosts):
        if not files[-1]:
            raise click.UsageError("Give --complex, --of and --in; or NETWORK NETWORK_FASTA FASTA.")
    elif any(files):
        raise click.UsageError(
            "With --complex, --of or --in, files go into those: "
            "--of complexes.tsv,species.fasta --in network.tsv,network.fasta"
        )
    elif not (of and hosts):
        raise click.UsageError("Give both --of and --in, as in --of human --in yeast.")
    elif complex_ and members:
        raise click.UsageError("Give --complex or --members, not both.")
