"""What the public functions return for one occurrence of a motif."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Match:
    """A verified occurrence of a motif.

    Attributes:
        vertices: the matched and the inserted vertices.
        edges: a spanning tree of them, the lightest if there are weights; a forest where
            `components` allows one.
        assignment: the colour that each matched vertex takes.
        inserted: the vertices that take no colour.
        deleted: the colours of the motif that no vertex takes, with repeats.
        weight: the total weight of `edges`, or None if no weights were given.
        cost: the sum that `find_cheapest` minimises; None from other functions.
    """

    vertices: frozenset[Hashable]
    edges: tuple[tuple[Hashable, Hashable], ...]
    assignment: Mapping[Hashable, Hashable] = field(hash=False)
    inserted: frozenset[Hashable]
    deleted: tuple[Hashable, ...]
    weight: float | None
    cost: float | None = None
