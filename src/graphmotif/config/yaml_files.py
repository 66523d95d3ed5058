"""Reading YAML config files in any encoding, and merging them."""

from __future__ import annotations

import difflib
from collections.abc import Mapping
from typing import Any

import yaml

from graphmotif.errors import InputError
from graphmotif.files import StrPath
from graphmotif.readers.cells import column_name
from graphmotif.readers.text import read_text

DEFAULT_CONFIG = "config/config.yaml"


class _Loader(yaml.BaseLoader):
    """Leaves every value as text, for the schema to type, and refuses a key that is given twice."""

    def construct_mapping(self, node: Any, deep: bool = False) -> dict[Any, Any]:
        keys = [key.value for key, _ in node.value]
        for position, (key, _) in enumerate(node.value):
            if key.value in keys[:position]:
                problem = f"{key.value!r} is given twice"
                raise yaml.MarkedYAMLError(problem=problem, problem_mark=key.start_mark)
        return super().construct_mapping(node, deep)


def read_config(path: StrPath) -> dict[str, Any]:
    try:
        values = yaml.load(read_text(path), _Loader)
    except yaml.YAMLError as error:
        mark = getattr(error, "problem_mark", None)
        cause = getattr(error, "problem", None) or str(error)
        hint = "; indent with spaces, not tabs" if "'\\t'" in cause else ""
        raise InputError(f"not valid YAML: {cause}{hint}", path, mark and mark.line + 1) from None
    if not isinstance(values, dict):
        raise InputError("a config file must hold lines of the form `key: value`", path)
    return values


def over_default(values: Mapping[str, Any]) -> dict[str, Any]:
    """Settings that name no sheets are changes to the default config; others stand alone.

    Snakemake would merge every config into the default one, and the example would leak into it.
    """
    if any(difflib.get_close_matches(column_name(key), ["species", "networks"]) for key in values):
        return dict(values)
    return merged(read_config(DEFAULT_CONFIG), values)


def merged(base: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    result = dict(base)
    for key, value in changes.items():
        both_nested = isinstance(value, Mapping) and isinstance(result.get(key), Mapping)
        result[key] = merged(result[key], value) if both_nested else value
    return result
