"""The settings of the conservation analysis that depend on others, or on a complex's size."""

from __future__ import annotations

import math
from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from graphmotif.errors import InputError
from graphmotif.readers.tables.cells import column_name

USUAL_EVALUE = 1e-7
DRAWS = {"queries": 4999, "rewiring": 999}


def with_implied_settings(config: Mapping[str, Any], given: Mapping[str, Any]) -> dict[str, Any]:
    """The section `conservation`. `config` has its defaults filled in, and `given` is as written.

    A config that sets a budget asks for the fewest gaps. If it also switches significance on
    itself, it asks for rewired networks. An `evalue` stricter than usual holds for all pairs.
    """
    section = config["conservation"]
    evalue = section["evalue"] or (config["evalue"] if config["evalue"] < USUAL_EVALUE else None)
    written = _keys_of(given).get("conservation")
    has_budget = not {"insertions", "deletions"}.isdisjoint(_keys_of(written))
    objective = section["objective"] or ("gaps" if has_budget else "evidence")

    test = dict(section["significance"])
    is_switched_on = "enabled" in _keys_of(_keys_of(written).get("significance"))
    test["model"] = test["model"] or (
        "rewiring" if objective == "gaps" and is_switched_on else "queries"
    )
    test["draws"] = test["draws"] or DRAWS[test["model"]]
    if (objective, test["model"]) == ("evidence", "rewiring"):
        raise InputError("conservation.significance.model rewiring needs the objective gaps")
    return {**section, "objective": objective, "significance": test, "evalue": evalue}


def _keys_of(values: object) -> dict[str, Any]:
    if not isinstance(values, Mapping):
        return {}
    return {column_name(str(key)): value for key, value in values.items()}


def budget(setting: float | str, size: int) -> int:
    """`2` is two; `25%` and `0.25` are a quarter of the size, rounded down."""
    text = str(setting).strip().replace(",", ".")
    try:
        number = Fraction(text.removesuffix("%").strip())
    except (ValueError, ZeroDivisionError):
        number = Fraction(-1)
    if text.endswith("%") and number >= 0:
        return math.floor(number / 100 * size)
    if 0 < number < 1:
        return math.floor(number * size)
    if number >= 0 and number.denominator == 1:
        return int(number)
    raise InputError(f"{setting!r} is no budget; give a whole number, or a share such as 25%")
