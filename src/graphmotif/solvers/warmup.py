"""Compiling or loading kernels ahead of the work that is timed or forked."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from functools import cache
from itertools import chain

import numpy as np

from graphmotif.solvers.catalog import SOLVERS
from graphmotif.solvers.control import Control
from graphmotif.solvers.instance import Instance, make_graph, make_palette
from graphmotif.solvers.kernel.types import Graph

WEIGHTS, SIEVE, ASSIGNMENT, CHEAPEST = "weights", "sieve", "assignment", "cheapest"


def in_halves(parts: Iterable[str]) -> dict[str, list[str]]:
    """The same parts in two halves that share few kernels, so that two jobs can compile at once."""
    # "auto-count" uses the kernels of "auto" and of "counting".
    wanted = chain(*(("auto", "counting") if part == "auto-count" else (part,) for part in parts))
    halves: dict[str, list[str]] = {"search": [], "others": []}
    for part in dict.fromkeys(wanted):
        halves["search" if part in ("auto", WEIGHTS) else "others"].append(part)
    return halves


def warm_up(parts: Iterable[str]) -> None:
    """Parts are solver names, "counting", "weights", "sieve", "assignment" or "cheapest".

    Each imports and compiles only what it uses, and only once in a process.
    """
    for part in parts:
        _warm_up(part)


@cache
def _warm_up(part: str) -> None:
    # A path and two vertices to prune. `instance` has one match; `stubborn` has none, so it makes
    # the search branch.
    graph = make_graph(7, [(0, 1), (1, 2), (2, 3), (3, 4)], [1.0] * 4)
    instance = Instance(graph, make_palette([[1], [1], [0], [2], [2], [0], []], [1] * 3), 3)
    stubborn = replace(instance, palette=make_palette([[0], [1], [1], [2], [2], [], []], [1] * 3))
    if part in SOLVERS:
        for question in (instance, stubborn):
            SOLVERS[part].load()(question, Control())
    if part in ("counting", "auto-count"):
        _warm_up_counting(instance)
    if part in ("auto", "auto-count"):
        _find(replace(stubborn, insertions=1), "auto")
    if part in (WEIGHTS, SIEVE):
        for weighted in (False, True):
            _find(replace(instance, weighted=weighted), "sieve" if part == SIEVE else "auto")
    if part == ASSIGNMENT:
        _warm_up_assignment(graph)
    if part == CHEAPEST:
        _warm_up_cheapest()


def _find(instance: Instance, method: str) -> None:
    from graphmotif.solvers.finders import find_solution

    find_solution(instance, Control(), method)


def _warm_up_counting(instance: Instance) -> None:
    from graphmotif.solvers.counting.enumeration import Enumeration, spanning_trees
    from graphmotif.solvers.counting.recurrence import count_colorful

    count_colorful(instance, Control())
    Enumeration(instance, Control()).count()
    spanning_trees(instance.graph, np.array([[1, 2, 3]]), Control())


def _warm_up_assignment(graph: Graph) -> None:
    from graphmotif.solvers.assignment.assigning import best_assignment, make_options
    from graphmotif.solvers.assignment.sampling import assign_each, draw_within_strata, edges_within

    lists = [{0: 1.0, 1: 1.0}]
    best_assignment(graph, lists, Control())
    problems = draw_within_strata(np.arange(1), np.arange(2), np.arange(1), np.zeros((1, 1)))
    edges_within(graph, np.ones(7), assign_each(graph, make_options(lists), problems))


def _warm_up_cheapest() -> None:
    from graphmotif.solvers.cheapest.branch_and_cut import branch_and_cut
    from graphmotif.solvers.cheapest.priced_match import Incumbent
    from graphmotif.solvers.cheapest.priced_question import Prices, Question
    from graphmotif.solvers.cheapest.proving import cheapest_solution

    def cube(dimensions: int) -> Question:
        """Joining every other corner of a cube is hard enough to need each step of an engine."""
        corners = range(2**dimensions)
        edges = [(corner, corner ^ 1 << axis) for corner in corners for axis in range(dimensions)]
        lists = [[] if corner.bit_count() % 2 else [corner // 2] for corner in corners]
        order, size = len(corners), len(corners) // 2
        graph = make_graph(order, edges, np.ones(len(edges)))
        instance = Instance(graph, make_palette(lists, [1] * size), size, order, weighted=True)
        return Question(
            instance, Prices(np.zeros(size), np.zeros(order), np.full(size, np.inf), 0.0)
        )

    cheapest_solution(cube(5), Control())
    branch_and_cut(Incumbent(cube(3)), Control())
