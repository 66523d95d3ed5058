"""Turning the arguments of `graphmotif run` into a Snakemake command."""

from __future__ import annotations

import argparse
import hashlib
import json
import os
import sys
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

import yaml

from graphmotif.config.files import DEFAULT_CONFIG, merged, read_config
from graphmotif.config.settings import Settings, load_settings
from graphmotif.errors import InputError
from graphmotif.files import write_text
from graphmotif.layout import shipped

CONFIG_COPIES = Path(".snakemake/configs")


def settings_from(paths: Sequence[str], changes: Iterable[str]) -> Settings:
    """Config files in order, then `key=value` changes, as Snakemake would combine them."""
    values: dict[str, Any] = {}
    for path in paths:
        values = merged(values, read_config(path))
    for change in changes:
        key, is_pair, text = change.partition("=")
        if not is_pair:
            raise InputError(f"--config takes key=value, not {change!r}")
        try:
            value = yaml.load(text, yaml.BaseLoader) if text.startswith(("{", "[")) else text
        except yaml.YAMLError:
            raise InputError(f"--config {change!r} is not valid YAML") from None
        values = merged(values, {key: value})
    return load_settings(values, ", ".join(paths) or DEFAULT_CONFIG)


def snakemake_command(arguments: list[str]) -> list[str]:
    parser = argparse.ArgumentParser(add_help=False, allow_abbrev=False)
    parser.add_argument("--configfile", "--configfiles", nargs="+", action="extend", default=[])
    parser.add_argument("--cores", "-c", "--jobs", "-j", "--profile", nargs="?", const="all")
    known = parser.parse_known_args(arguments)[0]
    copies = {path: _readable_copy(path) for path in known.configfile}
    copies |= {f"--configfile={path}": f"--configfile={copy}" for path, copy in copies.items()}
    has_cores = known.cores or "SNAKEMAKE_PROFILE" in os.environ
    return [
        *(sys.executable, "-m", "snakemake"),
        *([] if has_cores else ["--cores", "all"]),
        "--rerun-incomplete",  # what a killed job left is never worth keeping
        *("--snakefile", str(shipped("workflow/Snakefile"))),
        *(copies.get(argument, argument) for argument in arguments),
    ]


def _readable_copy(path: str) -> str:
    """Snakemake reads only UTF-8, and drops all but the last of a repeated key without a word."""
    text = json.dumps(read_config(path))
    copy = CONFIG_COPIES / f"{hashlib.sha256(text.encode()).hexdigest()[:16]}.json"
    write_text(copy, text)
    return str(copy.resolve())
