"""What is known of each member before any match is looked for."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from graphmotif.instances import reasons
from graphmotif.instances.coloring import Pair
from graphmotif.readers.complexes.complex import Complex
from graphmotif.records import Members, Node

HUB_SHARE = 0.01  # of a network's proteins, those with the most partners


def list_members(pair: Pair, complexes: Sequence[Complex]) -> Members:
    degrees = np.diff(pair.graph.start)[: pair.network_size]
    return Members(
        pair.members.name,
        pair.network.name,
        {one.id: list(one.members) for one in complexes},
        {member: _node(pair, one, member) for one in complexes for member in one.members},
        hub_degree=int(np.quantile(degrees, 1 - HUB_SHARE)) + 1 if len(degrees) else 1,
        has_network=pair.network_size > 0,
        synonyms={one.id: list(one.synonyms) for one in complexes if one.synonyms},
    )


def _node(pair: Pair, complex_: Complex, member: str) -> Node:
    gene = pair.members.gene_names.get(member)
    best = next(iter(pair.hits_of_member(complex_, member)), None)
    if best is None:
        why = pair.why_no_homologue(complex_, member) or reasons.MEMBER_NO_HOMOLOGUE
        return Node("missing", member, gene, note=why)
    return Node(
        "missing",
        member,
        gene,
        runner_up=best.subject,
        runner_up_gene=pair.network.gene_names.get(best.subject),
        runner_up_bitscore=best.bitscore if best.is_alignment else None,
    )
