"""Options and output that several commands share."""

from __future__ import annotations

import json
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

import click

if TYPE_CHECKING:
    from graphmotif.readers.read_report import ReadReport
    from graphmotif.solvers.control import Progress

FILE = click.Path(exists=True, dir_okay=False)
NATURAL, POSITIVE = click.IntRange(0), click.IntRange(1)
PROGRESS_DELAY = 1.0  # seconds of work before anything is shown


def options(*decorators: Callable[[Any], Any]) -> Callable[[Any], Any]:
    def apply(command: Any) -> Any:
        for decorator in reversed(decorators):
            command = decorator(command)
        return command

    return apply


sheet_option = click.option("--sheet", help="A workbook's sheet, by name or number.")
NETWORK_KEYS = (
    "format",
    "min_score",
    "organism",
    "columns",
    "sheet",
    "physical_only",
    "merge_isoforms",
    "evidence",
)
network_options = options(
    click.option("--format", help="The network's format, if not the one recognised."),
    click.option("--min-score", type=float, help="Drop interactions with a lower score."),
    click.option("--organism", help="Keep the interactions of this organism or taxon."),
    click.option("--columns", help="The partners' columns and perhaps the score's, as in 1,3,5."),
    sheet_option,
    click.option(
        "--physical-only/--no-physical-only",
        default=True,
        help="Drop links that are no contact between two proteins, as by default, or keep them.",
    ),
    click.option(
        "--merge-isoforms/--no-merge-isoforms",
        default=None,
        help="Read P12345-2 as P12345. query does so by default, the others for databases' files.",
    ),
    click.option(
        "--evidence",
        type=click.Choice(["experiments", "species", "all"], case_sensitive=False),
        help="For STRING and MITAB: experiments in this species, all evidence from it, or also "
        "what was transferred from others.",
    ),
)
OF_HELP = (
    "The species of the complex, by name or taxon. A source, a file of complexes or a FASTA may "
    "join it or take its place, with commas between."
)
in_option = click.option(
    "--in",
    "hosts",
    multiple=True,
    metavar="SPECIES",
    help="A species to look in; repeat it for more. As --of, with a network in place of complexes.",
)
json_option = click.option("--json", "as_json", is_flag=True, help="Print JSON.")


def take_network_options(arguments: dict[str, Any]) -> dict[str, Any]:
    """Removes the `network_options` from a command's arguments, and returns those that are set."""
    return {key: value for key in NETWORK_KEYS if (value := arguments.pop(key)) is not None}


def print_json(value: Any) -> None:
    click.echo(json.dumps(value, ensure_ascii=False))


def note(text: str) -> None:
    click.echo(text, err=True)


def note_losses(reports: Iterable[ReadReport]) -> None:
    for report in reports:
        lacks_sequences = report.coverage and report.coverage.share < 1
        if report.dropped or report.notes or report.warnings or lacks_sequences:
            note(report.describe())


@contextmanager
def progress_bar() -> Iterator[Progress]:
    """Shown on standard error once work turns out to be long; seldom, if that is no terminal."""
    from tqdm import tqdm

    layout = "{desc}: {percentage:3.0f}% |{bar:20}| {elapsed}"
    interval = 0.2 if sys.stderr.isatty() else 5
    with tqdm(total=1, leave=False, delay=PROGRESS_DELAY, mininterval=interval, miniters=0) as bar:

        def show(activity: str, done: float | None) -> None:
            bar.desc, bar.n = activity, done or 0
            bar.bar_format = "{desc}: {elapsed}" if done is None else layout
            bar.update(0)

        yield show
