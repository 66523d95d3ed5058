"""The `graphmotif` command.

Arguments and users' files go in; text or JSON and an exit status come out. Start with `main` below.
`motif_commands.py` has the commands on any graph, `query_command.py` the one on a complex, and
`workflow_commands.py` those on the workflow, of which `check` does its work in `config_check.py`.
Commands import what they need when they run, so that help is instant.
"""

from __future__ import annotations

import io
import sys
from typing import Any

import click

from graphmotif import __version__
from graphmotif.cli import motif_commands, query_command, workflow_commands
from graphmotif.errors import GraphMotifError, SearchTimeout

TIMEOUT_STATUS, INTERRUPT_STATUS = 3, 130


class _Commands(click.Group):
    def invoke(self, context: click.Context) -> Any:
        if isinstance(sys.stdout, io.TextIOWrapper):
            sys.stdout.reconfigure(encoding="utf-8")
        try:
            return super().invoke(context)
        except SearchTimeout:
            click.echo("Timed out: the answer is not known.", err=True)
            context.exit(TIMEOUT_STATUS)
        except KeyboardInterrupt:
            click.echo("Interrupted.", err=True)
            context.exit(INTERRUPT_STATUS)
        except BrokenPipeError:
            raise  # click ends quietly, as `graphmotif list | head` should
        except (GraphMotifError, OSError) as error:
            raise click.ClickException(str(error)) from None


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="graphmotif")
def main() -> None:
    """Find and count protein complexes of one species in the interaction network of another.

    Exit status: 0 for an answer, "no match" included; 1 for bad data; 2 for bad usage;
    3 for a timeout.
    """


for command in (*motif_commands.COMMANDS, query_command.query, *workflow_commands.COMMANDS):
    main.add_command(command)
