"""A simple undirected network of proteins."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from graphmotif.readers.read_report import ReadReport

if TYPE_CHECKING:
    import networkx as nx
    from numpy.typing import NDArray


@dataclass(eq=False)
class Network:
    """`edges` holds sorted, distinct pairs u < v of positions in the sorted `proteins`.

    `scores` is the highest score of each pair, NaN for a pair without one, None if none has one.
    """

    proteins: list[str]
    edges: NDArray[np.int32]
    scores: NDArray[np.float64] | None
    gene_names: dict[str, str]
    report: ReadReport

    @classmethod
    def empty(cls, report: ReadReport) -> Network:
        return cls([], np.empty((0, 2), np.int32), None, {}, report)

    def renamed(self, names: Mapping[str, str]) -> Network:
        """Each of these proteins hands its edges to the one that its name stands for."""
        proteins = [protein for protein in self.proteins if protein not in names]
        position = {protein: number for number, protein in enumerate(proteins)}
        moved = np.array([position[names.get(one, one)] for one in self.proteins], np.int32)
        ends = np.sort(moved[self.edges], axis=1)
        is_kept = ends[:, 0] < ends[:, 1]
        edges, which = np.unique(ends[is_kept], axis=0, return_inverse=True)
        scores = None
        if self.scores is not None:
            scores = np.full(len(edges), np.nan)
            np.fmax.at(scores, which.ravel(), self.scores[is_kept])
        self.report.totals = {"proteins": len(proteins), "edges": len(edges)}
        gene_names = {key: gene for key, gene in self.gene_names.items() if key not in names}
        return Network(proteins, edges, scores, gene_names, self.report)

    def to_networkx(self) -> nx.Graph:
        """Scores go in the edge attribute "score", and the report in `graph.graph["report"]`."""
        import networkx as nx

        graph = nx.Graph(report=self.report.as_dict())
        names = self.proteins
        graph.add_nodes_from(names)
        scores = [math.nan] * len(self.edges) if self.scores is None else self.scores.tolist()
        graph.add_edges_from(
            (names[u], names[v], {} if math.isnan(score) else {"score": score})
            for (u, v), score in zip(self.edges.tolist(), scores, strict=True)
        )
        nx.set_node_attributes(graph, self.gene_names, "gene_name")
        return graph
