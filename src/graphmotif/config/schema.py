"""Checking values against the JSON schemas in workflow/schemas, with helpful messages."""

from __future__ import annotations

import copy
import difflib
import functools
from collections.abc import Iterable, Mapping
from typing import Any

import yaml

from graphmotif.errors import InputError
from graphmotif.files import StrPath
from graphmotif.layout import shipped
from graphmotif.readers.tables.cells import column_name, is_number, parse_number

SCHEMA_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)  # libyaml is far quicker
TRUTH = {"true": True, "yes": True, "on": True, "1": True}
TRUTH |= {"false": False, "no": False, "off": False, "0": False}
NOTHING = {"", "null", "none", "~"}


@functools.cache
def load_schema(name: str) -> dict[str, Any]:
    path = shipped(f"workflow/schemas/{name}.schema.yaml")
    return dict(yaml.load(path.read_text(encoding="utf-8"), SCHEMA_LOADER))


def validated(
    values: Mapping[str, Any], schema_name: str, path: StrPath | None, line: int | None = None
) -> dict[str, Any]:
    """A copy with defaults filled in and text turned into the types that the schema asks for.

    Sheets and `--config` give text only, and YAML takes `1e-7` for text too.
    """
    import jsonschema  # slow to import

    schema = load_schema(schema_name)
    try:
        result = _convert(values, schema, "")
    except InputError as error:
        raise InputError(str(error), path, line) from None
    problem = jsonschema.exceptions.best_match(
        jsonschema.Draft202012Validator(schema).iter_errors(result)
    )
    if problem is not None:
        key = ".".join(map(str, problem.absolute_path))
        raise InputError(f"{key}: {problem.message}" if key else problem.message, path, line)
    return dict(result)


def nearest(word: str, known: Iterable[str]) -> str:
    return difflib.get_close_matches(word, list(known), 1, 0)[0]


def _convert(value: Any, schema: Mapping[str, Any], prefix: str) -> Any:
    kinds = schema["type"] if isinstance(schema["type"], list) else [schema["type"]]
    if "object" in kinds:
        value = {} if value in (None, "") else value
        return _convert_object(value, schema, prefix) if isinstance(value, Mapping) else value
    if "array" in kinds:
        items = value.replace(",", " ").split() if isinstance(value, str) else value
        is_list = isinstance(items, list)
        return [_convert(item, schema["items"], prefix) for item in items] if is_list else value
    if value is None or isinstance(value, list | Mapping):
        return value
    text = str(value).strip()
    if "null" in kinds and text.lower() in NOTHING:
        return None
    if "boolean" in kinds:
        return TRUTH.get(text.lower(), value)
    if ("integer" in kinds or "number" in kinds) and is_number(text):
        number = int(text) if text.isdecimal() else parse_number(text)
        return int(number) if "integer" in kinds and number == int(number) else number
    return text.lower() if "enum" in schema else text


def _convert_object(
    values: Mapping[Any, Any], schema: Mapping[str, Any], prefix: str
) -> dict[str, Any]:
    if "properties" not in schema:
        inner = schema["additionalProperties"]
        return {str(key): _convert(value, inner, prefix) for key, value in values.items()}
    known = schema["properties"]
    given = {
        key: copy.deepcopy(rule["default"]) for key, rule in known.items() if "default" in rule
    }
    for written, value in values.items():
        key = column_name(str(written))
        if key not in known:
            meant = prefix + nearest(key, known)
            hint = " Free text belongs in 'notes'." if "notes" in known else ""
            raise InputError(f"{prefix + str(written)!r} is unknown; did you mean {meant!r}?{hint}")
        given[key] = value
    return {key: _convert(value, known[key], f"{prefix}{key}.") for key, value in given.items()}
