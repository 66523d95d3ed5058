"""A reimplementation of GraMoFoNe's pseudo-Boolean model (Blin et al. 2010) on CP-SAT.

It is not the original, which ran on Sat4j. Variables choose vertices, their colours, arcs and an
order on the vertices; every chosen vertex but one has a chosen neighbour later in the order.
"""

from __future__ import annotations

import math

import numpy as np
from ortools.sat.python import cp_model

from graphmotif.errors import InputError, SearchTimeout
from graphmotif.solvers.control import Control
from graphmotif.solvers.instance import Instance
from graphmotif.solvers.kernel.types import Array
from graphmotif.solvers.reduce import useful_vertices


def best_match(instance: Instance, control: Control) -> Array | None:
    if instance.weighted or instance.components > 1:
        raise InputError("gramofone-pb takes one component and no weights")
    kept = useful_vertices(instance)
    if len(kept) == 0:
        return None
    model, chosen = build_model(instance.restrict(kept), control)
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = control.threads
    solver.parameters.catch_sigint_signal = False
    if control.remaining < math.inf:
        solver.parameters.max_time_in_seconds = max(0.0, control.remaining)
    status = solver.solve(model)
    if status == cp_model.INFEASIBLE:
        return None
    if status == cp_model.UNKNOWN:
        raise SearchTimeout
    vertices = kept[np.array([solver.boolean_value(variable) for variable in chosen])]
    if status != cp_model.OPTIMAL:
        raise SearchTimeout(best=vertices)
    return vertices


def build_model(
    instance: Instance, control: Control
) -> tuple[cp_model.CpModel, list[cp_model.IntVar]]:
    model = cp_model.CpModel()
    vertices = range(instance.order)
    chosen = [model.new_bool_var("") for _ in vertices]
    is_last = [model.new_bool_var("") for _ in vertices]
    place = [model.new_int_var(1, instance.size + instance.insertions, "") for _ in vertices]
    takers: list[list[cp_model.IntVar]] = [[] for _ in instance.multiplicity]
    inserted = []
    for vertex in vertices:
        control.check("building the model")
        roles = []
        for color in instance.colors_of(vertex):
            roles.append(model.new_bool_var(""))
            takers[color].append(roles[-1])
        if instance.insertions:
            roles.append(model.new_bool_var(""))
            inserted.append(roles[-1])
        model.add_exactly_one([*roles, ~chosen[vertex]])
        arcs = []
        for neighbor in instance.neighbors_of(vertex):
            arcs.append(model.new_bool_var(""))
            model.add_implication(arcs[-1], chosen[neighbor])
            model.add(place[neighbor] > place[vertex]).only_enforce_if(arcs[-1])
        model.add_exactly_one([*arcs, is_last[vertex], ~chosen[vertex]])
    model.add_exactly_one(is_last)

    total = cp_model.LinearExpr.sum
    whole = instance.least_matched == instance.motif_size
    for variables, copies in zip(takers, instance.multiplicity.tolist(), strict=True):
        model.add_linear_constraint(total(variables), copies if whole else 0, copies)
    if whole:  # any colour can hold the last vertex; fixing which removes equivalent orders
        rarest = min(range(len(takers)), key=lambda color: len(takers[color]))
        for vertex in vertices:
            if rarest not in instance.colors_of(vertex):
                model.add(is_last[vertex] == 0)
    matched = total([variable for variables in takers for variable in variables])
    model.add_linear_constraint(matched, instance.least_matched, instance.size)
    model.add(total(inserted) <= instance.insertions)
    if instance.insertions or instance.deletions:
        model.maximize((instance.insertions + 1) * matched - total(inserted))
    return model, chosen
