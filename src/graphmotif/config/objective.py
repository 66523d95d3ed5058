"""The settings of the conservation analysis whose defaults depend on what else a config says."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from graphmotif.errors import InputError
from graphmotif.readers.cells import column_name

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
