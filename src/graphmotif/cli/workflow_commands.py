"""The commands init, check, run and compile: working with the packaged workflow."""

from __future__ import annotations

import shutil
import sys
from pathlib import Path

import click

from graphmotif.cli.shared_options import (
    FILE,
    OF_HELP,
    in_option,
    sheet_option,
)
from graphmotif.errors import InputError
from graphmotif.layout import shipped

CONFIG_SUFFIXES = (".yaml", ".yml", ".json")


@click.command()
@click.argument("folder", type=click.Path(file_okay=False, path_type=Path), default=".")
@click.option("--of", multiple=True, metavar="SPECIES", help=OF_HELP)
@in_option
def init(folder: Path, of: tuple[str, ...], hosts: tuple[str, ...]) -> None:
    """Write a commented config, sheets and profiles into FOLDER, by default the current one.

    With --of and --in, each of which may be repeated, the config is a study of all complexes of
    those species in these. Without them it is the synthetic example.
    """
    if bool(of) != bool(hosts):
        raise click.UsageError("Give both --of and --in, as in --of human --in yeast.")
    parts = ("config", "profiles")
    if taken := [str(folder / part) for part in parts if (folder / part).exists()]:
        raise InputError(f"{' and '.join(taken)} would be overwritten; choose another folder")
    what = "runs the synthetic example; config/README.md shows how to use your own data"
    if of:
        from graphmotif.config.by_name import write_study

        write_study(folder, list(of), list(hosts))
        what = "downloads what the sheets name and runs the study"
    for part in parts:
        for source in filter(Path.is_file, shipped(part).rglob("*")):
            target = folder / part / source.relative_to(shipped(part))
            if not target.exists():
                target.parent.mkdir(parents=True, exist_ok=True)
                shutil.copyfile(source, target)  # without the modes of a read-only install
    place = "Here" if folder == Path() else f"In {folder}"
    click.echo(
        f"Wrote {folder / 'config'} and {folder / 'profiles'}. {place}, `graphmotif run` {what}."
    )


@click.command()
@click.argument("files", nargs=-1, type=FILE)
@click.option("--config", "changes", multiple=True, metavar="KEY=VALUE", help="Change a setting.")
@click.option(
    "--kind",
    help="network, complexes, fasta, mapping, hits, orthologues or colors, if not recognised.",
)
@click.option("--format", help="The file's format, if not the one recognised.")
@click.option("--organism", help="Keep the rows of this organism or taxon.")
@click.option("--columns", help="The columns to read, by name or number, as in 1,3,5.")
@sheet_option
def check(files: tuple[str, ...], changes: tuple[str, ...], **options: str | None) -> None:
    """Report what is read from data files, or from all inputs of a config, and what is dropped.

    Without FILES, config/config.yaml is checked. Nothing is downloaded.
    """
    from graphmotif.cli.config_check import check_inputs
    from graphmotif.config.settings import DEFAULT_CONFIG, settings_from
    from graphmotif.readers.detect import check_file
    from graphmotif.readers.networks.network_formats import recognise_graph_file

    for path in files or (DEFAULT_CONFIG,):
        if path.lower().endswith(CONFIG_SUFFIXES) and not (files and recognise_graph_file(path)):
            for text in check_inputs(settings_from([path], changes)):
                click.echo(text)
        else:
            click.echo(check_file(path, **options).describe())


@click.command(context_settings={"ignore_unknown_options": True, "allow_interspersed_args": False})
@click.argument("arguments", nargs=-1, type=click.UNPROCESSED)
def run(arguments: tuple[str, ...]) -> None:
    """Run the workflow in this folder. ARGUMENTS go to Snakemake.

    All cores are used unless --cores or a profile says otherwise. Progress, warnings, errors and
    the summary are shown, and the rest goes to a log; --show-log shows all of it instead.
    """
    from graphmotif.pipeline.launcher import run_workflow

    sys.exit(run_workflow(list(arguments)))


@click.command("compile")
def compile_kernels() -> None:
    """Compile the kernels for this processor now rather than on first use."""
    from concurrent.futures import ProcessPoolExecutor

    from graphmotif.solvers.catalog import SOLVERS
    from graphmotif.solvers.warmup import ASSIGNMENT, CHEAPEST, SIEVE, WEIGHTS, in_halves, warm_up

    halves = in_halves([*SOLVERS, WEIGHTS, ASSIGNMENT, SIEVE]).values()
    with ProcessPoolExecutor(len(halves)) as pool:
        list(pool.map(warm_up, [*halves, [CHEAPEST]]))
    click.echo("The kernels are compiled.")


COMMANDS = (init, check, run, compile_kernels)
