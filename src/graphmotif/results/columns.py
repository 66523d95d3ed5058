"""The columns of each result table, in order, with their pandas types."""

from __future__ import annotations

TEXT, WHOLE, REAL, FLAG = "string", "Int64", "float64", "boolean"
COUNT = "object"  # Python integers or None: counts of subtrees outgrow 64 bits

Columns = dict[str, str]

_CASE: Columns = {"species": TEXT, "network": TEXT, "complex": TEXT}
_NODES: Columns = _CASE | {
    "role": TEXT,
    "member": TEXT,
    "member_gene": TEXT,
    "protein": TEXT,
    "gene": TEXT,
    "evalue": REAL,
    "bitscore": REAL,
    "status": TEXT,
    "name": TEXT,
}
_NODES_WITH_EVIDENCE: Columns = _NODES | {
    "rank": WHOLE,
    "reciprocal": FLAG,
    "edges": WHOLE,
    "degree": WHOLE,
    "part": WHOLE,
    "runner_up": TEXT,
    "runner_up_gene": TEXT,
    "runner_up_bitscore": REAL,
    "note": TEXT,
}

# By file name without `.tsv`. New columns go last, so that programs that count columns still work.
TABLES: dict[str, Columns] = {
    "complexes": _CASE
    | {
        "size": WHOLE,
        "feasible": FLAG,
        "reason": TEXT,
        "name": TEXT,
        "colored": WHOLE,
        "after_pruning": WHOLE,
    },
    "runs": _CASE
    | {
        "size": WHOLE,
        "solver": TEXT,
        "status": TEXT,
        "seconds": REAL,
        "count": COUNT,
        "implementation": TEXT,
        "host": TEXT,
        "processor": TEXT,
        "detail": TEXT,
    },
    "matches": _NODES,
    "figure2": {
        "size": WHOLE,
        "solver": TEXT,
        "implementation": TEXT,
        "data": TEXT,
        "instances": WHOLE,
        "timeouts": WHOLE,
        "errors": WHOLE,
        "mean_seconds": REAL,
        "published_seconds": TEXT,  # such as "<0.1"
    },
    "conservation_summary": _CASE
    | {
        "size": WHOLE,
        "status": TEXT,
        "matched": WHOLE,
        "inserted": WHOLE,
        "missing": WHOLE,
        "p_value": REAL,
        "q_value": REAL,
        "observed": COUNT,
        "expected": REAL,
        "null_timeouts": WHOLE,
        "reason": TEXT,
        "detail": TEXT,
        "name": TEXT,
        "verdict": TEXT,
        "score": REAL,
        "reciprocal_share": REAL,
        "cohesion": REAL,
        "edges": REAL,
        "expected_edges": REAL,
        "null_model": TEXT,
        "alternatives": WHOLE,
        "subunits": TEXT,
        "subunits_found": WHOLE,
        "family_share": REAL,
    },
    "conservation": _NODES_WITH_EVIDENCE
    | {"verdict": TEXT, "member_status": TEXT, "probability": REAL, "member_protein": TEXT},
    "conservation_alternatives": _NODES_WITH_EVIDENCE | {"alternative": WHOLE, "score": REAL},
}
