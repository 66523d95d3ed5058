"""Checks that no better match exists than the one `find` returns, by an independent model.

    python -m benchmarks.cross_check FOLDER [SECONDS]

The model is an integer programme with separator cuts, solved by HiGHS. It shares no code with the
search, and its only reduction is to drop vertices that are far from all colours.
"""

from __future__ import annotations

import sys
import time
from collections import Counter, defaultdict
from pathlib import Path

import networkx as nx
import numpy as np
from scipy import optimize, sparse

from benchmarks.cases import load_cases
from graphmotif import find

INFEASIBLE, SOLVED = 2, 0  # statuses of scipy.optimize.milp


def better_match_exists(
    graph: nx.Graph, colors: dict, matched: int, insertions: int, seconds: float
) -> bool | None:
    """Is there a match of at least `matched` members within `insertions`? None if time ran out."""
    deadline = time.monotonic() + seconds
    colored = {vertex for vertex in colors if vertex in graph}
    near = set(colored)
    for _ in range((insertions + 1) // 2):
        near |= nx.node_boundary(graph, near)
    pairs = [(vertex, color) for vertex in colored for color in colors[vertex]]
    column = {key: number for number, key in enumerate([*near, *pairs])}
    takers = defaultdict(dict)
    for pair in pairs:
        takers[pair[1]][pair] = 1
    # Each row is its coefficients, and the most that they may add up to.
    rows = [(taker, 1) for taker in takers.values()]
    rows += [({(v, color): 1 for color in colors[v]} | {v: -1}, 0) for v in colored]
    rows.append((dict.fromkeys(pairs, -1), -matched))
    rows.append((dict.fromkeys(near, 1) | dict.fromkeys(pairs, -1), insertions))

    def cut_off(piece: set, elsewhere: set) -> None:
        """If a piece cannot hold the match, using it means using one of its neighbours."""
        exits = dict.fromkeys(nx.node_boundary(graph, piece, near), -1)
        inside = [(vertex, color) for vertex in piece & colored for color in colors[vertex]]
        palette = {color for _, color in inside}
        if min(len(palette), len(piece & colored)) < matched:
            rows.extend((exits | {p: 1 for p in inside if p[1] == c}, 0) for c in palette)
            rows.extend((exits | {vertex: 1}, 0) for vertex in piece if elsewhere)
        elif elsewhere:
            rows.extend((exits | {vertex: 1, min(elsewhere): 1}, 1) for vertex in piece)

    for piece in [*nx.connected_components(graph.subgraph(colored)), *({v} for v in colored)]:
        cut_off(piece, set())
    while (left := deadline - time.monotonic()) > 0:
        entries = [
            (r, column[k], value) for r, (row, _) in enumerate(rows) for k, value in row.items()
        ]
        at_row, at_column, values = zip(*entries, strict=True)
        matrix = sparse.csr_array((values, (at_row, at_column)), shape=(len(rows), len(column)))
        result = optimize.milp(
            np.zeros(len(column)),
            integrality=1,
            bounds=(0, 1),
            constraints=(matrix, -np.inf, [most for _, most in rows]),
            options={"time_limit": left},
        )
        if result.status != SOLVED:
            return False if result.status == INFEASIBLE else None
        chosen = {vertex for vertex in near if result.x[column[vertex]] > 0.5}
        pieces = list(nx.connected_components(graph.subgraph(chosen)))
        if len(pieces) == 1:
            return True
        for piece in pieces:
            cut_off(piece, chosen - piece)
            widened = nx.node_connected_component(graph.subgraph(piece | colored), min(piece))
            cut_off(widened, chosen - widened)
    return None


def check(case: dict, problem: tuple, seconds: float) -> str:
    graph, colors, motif = problem
    match = find(*problem, insertions=case["insertions"], deletions=case["deletions"])
    matched = len(match.assignment) if match else len(motif) - case["deletions"] - 1
    questions = [(matched + 1, case["insertions"])]
    if match and match.inserted:
        questions.append((matched, len(match.inserted) - 1))
    for question in questions:
        answer = better_match_exists(graph, colors, *question, seconds)
        if answer is not False:
            return "unfinished" if answer is None else f"CONTRADICTED: {case['name']}"
    return "confirmed"


if __name__ == "__main__":
    limit = float(sys.argv[2]) if sys.argv[2:] else 5
    verdicts: Counter[str] = Counter()
    for loaded in load_cases(Path(sys.argv[1]), "large"):
        verdicts[check(*loaded, limit)] += 1
        print(dict(verdicts), flush=True)
