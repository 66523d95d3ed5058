"""The sheets on which the workbook opens: complexes against species, and their legend."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

import pandas as pd

from graphmotif.conservation.statuses import STATUSES
from graphmotif.results import legend
from graphmotif.results.findings import Finding
from graphmotif.results.methods import Run
from graphmotif.results.variants import variant_groups


def front_sheets(findings: Sequence[Finding], run: Run) -> dict[str, pd.DataFrame]:
    in_range = [one for one in findings if one.is_in_range]
    left_out = {(one.case.species, one.case.complex) for one in findings if not one.is_in_range}
    explained = pd.DataFrame(_legend(run, len(left_out)), columns=["column", "value", "text"])
    return {"overview": _overview(in_range, run.networks), "legend": explained}


def _overview(findings: Sequence[Finding], networks: Sequence[str]) -> pd.DataFrame:
    """A row for each complex, those with the most support first."""
    of_complex: dict[tuple[str, str], list[Finding]] = defaultdict(list)
    for one in findings:
        of_complex[one.case.species, one.case.complex].append(one)
    first_variant = {
        one.case: group[0].case.complex for group in variant_groups(findings) for one in group[1:]
    }
    rows = []
    for answers in sorted(of_complex.values(), key=_support, reverse=True):
        case = answers[0].case
        row: dict[str, Any] = vars(case) | {"name": case.name or case.complex}
        for one in answers:
            cells = {
                "subunits": legend.OF_SHARES[legend.share_of(one)],
                "found": one.subunits_found if one.has_statuses else one.matched or None,
                "verdict": legend.OF_VERDICTS[one.verdict],
                "proteins": ", ".join(sorted({n.label for n in one.nodes if n.role == "matched"})),
                "same as": first_variant.get(one.case),
            }
            row |= {f"{one.case.network}: {key}": value for key, value in cells.items()}
        rows.append(row)

    def of_networks(*keys: str) -> list[str]:
        return [f"{network}: {key}" for network in networks for key in keys]

    columns = ["name", "species", "size", *of_networks("subunits", "found", "verdict")]
    columns += ["complex", *of_networks("proteins", "same as")]
    return pd.DataFrame([list(map(row.get, columns)) for row in rows], None, columns, object)


def _support(answers: Sequence[Finding]) -> tuple[float, ...]:
    """The networks that support it, the share of its subunits found, and its size."""
    size = answers[0].case.size
    supported = sum(legend.OF_VERDICTS[one.verdict].strength == 1 for one in answers)
    return supported, sum(one.matched for one in answers) / size, size


def _legend(run: Run, left_out: int) -> Iterator[tuple[str, Any, str]]:
    yield (
        "",
        "",
        "The overview has a row for each complex and columns for each species in which it was "
        f"looked for. Complexes outside the size range are only in the other sheets: {left_out:,}.",
    )
    yield from (("subunits", look, look.meaning) for look in legend.shares_in(run).values())
    yield "found", "", "The number of subunits that have a protein, out of the complex's size."
    yield from (("verdict", look, look.meaning) for look in legend.verdicts_in(run).values())
    yield "proteins", "", "The gene names of the proteins that stand for its subunits."
    yield "same as", "", "Another variant of the complex, which ends in the same proteins there."
    for status in STATUSES if run.has_statuses else ():
        look = legend.OF_MEMBERS[status]
        yield "member_status", look, look.meaning
