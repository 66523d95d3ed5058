"""Synthetic graphs in which every vertex has a colour of the motif, but matches are rare."""

from __future__ import annotations

import numpy as np


def rare_match_problem(
    order: int, size: int, has_match: bool
) -> tuple[np.ndarray, np.ndarray, list[int]]:
    """Edges, colours and a motif of `size` colours, from 4, with exactly one match or with none.

    The vertices lie in size + 1 layers, and random edges stay in a layer or reach the next one,
    for a mean degree of up to 20. The first colour fills the first layer, the last colour the
    last, and the others are spread at random between. So a match would need one vertex too many.

    One path has a vertex in each layer but the middle one, in the motif's colours. The edge that
    closes this gap makes it a match. Its vertices have no other edges away from the middle, so no
    other path is as short, but they keep their other neighbours, which lead nowhere.
    """
    random = np.random.default_rng(size)
    layer_count, middle = size + 1, size // 2
    layers = np.arange(order) % layer_count
    colors = random.integers(1, size - 1, order)
    colors[layers == 0], colors[layers == size] = 0, size - 1
    path = np.delete(np.arange(layer_count), middle)
    colors[path] = np.arange(size)

    pairs = random.integers(order, size=(10 * order * layer_count**2 // (3 * size + 1), 2))
    pairs = pairs[np.abs(layers[pairs[:, 0]] - layers[pairs[:, 1]]) <= 1]
    from_middle = np.abs(layers[pairs] - middle)
    leaves_path_outwards = np.isin(pairs, path) & (from_middle < from_middle[:, ::-1])
    pairs = pairs[~leaves_path_outwards.any(axis=1)]
    path_edges = np.column_stack((path[:-1], path[1:]))
    if not has_match:
        path_edges = np.delete(path_edges, middle - 1, axis=0)

    new_number = random.permutation(order)  # so that no search meets the path first by design
    edges = np.sort(new_number[np.concatenate((pairs, path_edges))], axis=1)
    edges = np.unique(edges[edges[:, 0] < edges[:, 1]], axis=0)
    return edges, colors[np.argsort(new_number)], list(range(size))
