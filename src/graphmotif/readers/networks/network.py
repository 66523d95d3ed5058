"""A simple undirected network of proteins."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from graphmotif.readers.report import ReadReport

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
