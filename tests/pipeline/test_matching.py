"""From hits to colours, feasibility and the match that is reported."""

import numpy as np
import pytest

from graphmotif import Complex, SearchTimeout
from graphmotif.instances import protein_matches, reasons
from graphmotif.instances.coloring import Pair, Policy
from graphmotif.instances.screening import screen
from graphmotif.readers.homologues.hit_tables import Hit
from graphmotif.readers.proteins.proteome import Proteins
from graphmotif.records import Search

LISTS = {"coloring": "lists", "min_size": 1}


def make_pair(edges, hits, scores=None, unsearched=()):
    """Edges as "pq" and hits as "Ap90": member, protein, bit score. Member Z has no sequence."""
    names = sorted(set(edges.replace(" ", "")))
    members = Proteins("species", [], dict.fromkeys("ABCD", "M"), {})
    pairs = np.array([[names.index(end) for end in edge] for edge in edges.split()])
    rows = [Hit(hit[0], hit[1], 1e-9, float(hit[2:])) for hit in hits.split()]
    network = Proteins("net", names, {}, {})
    return Pair(members, network, pairs, scores and np.array(scores), rows, (), unsearched)


def best(pair, members, policy, **details):
    query = pair.query(Complex("c", "c", tuple(members), **details), policy)
    outcome = protein_matches.best_match(pair, query, 10, 10, 1)
    return outcome, outcome.match and {(node.member, node.protein) for node in outcome.match.nodes}


def test_the_best_hit_colours_a_protein_and_ties_go_to_the_smallest_member():
    query = make_pair("pq", "Bp50 Ap50 Aq10 Bq11").query(Complex("c", "c", ("B", "A")), Policy())
    assert [query.members[query.instance.colors_of(v)[0]] for v in (0, 1)] == ["A", "B"]


@pytest.mark.parametrize(
    ("members", "policy", "reason"),
    [
        ("AB", {}, reasons.TOO_SMALL),
        ("", {}, reasons.TOO_SMALL),
        ("AB", {"min_size": 1, "max_size": 1}, reasons.TOO_LARGE),
        ("AZ", LISTS, reasons.NO_SEQUENCE),
        ("AD", LISTS, reasons.NO_HOMOLOGUE),
        ("AC", {"min_size": 1}, reasons.OUTSCORED),
        ("AB", LISTS, reasons.NO_COMPONENT),
        ("AC", LISTS, reasons.NO_COMPONENT),  # one protein cannot stand for both
        ("AB", LISTS | {"insertions": 1}, ""),
        ("ABZ", LISTS | {"insertions": 1, "deletions": "34%"}, ""),
    ],
)
def test_why_a_complex_drops_out(members, policy, reason):
    pair = make_pair("px xq", "Ap90 Bq90 Cp20")
    assert screen(pair, Complex("c", "c", tuple(members)), Policy(**policy)).reason == reason


@pytest.mark.parametrize(
    ("members", "reason"), [("AD", reasons.NOT_SEARCHED), ("ACD", reasons.NO_HOMOLOGUE)]
)
def test_never_searched_is_the_reason_unless_searched_members_rule_a_complex_out(members, reason):
    pair, complex_ = make_pair("pq", "Ap90", unsearched="D"), Complex("c", "c", tuple(members))
    assert screen(pair, complex_, Policy(**LISTS)).reason == reason


@pytest.mark.parametrize(
    ("members", "insertions", "expected"),
    [("AB", 0, (5, 2)), ("AB", 1, (5, 5)), ("ABC", 0, (6, 0)), ("D", 0, (0, 0))],
)
def test_vertices_are_counted_after_colouring_and_after_pruning(members, insertions, expected):
    pair = make_pair("pq rx xs ty uy", "Ap90 Bq90 Ar90 Bs90 At90 Cu90")
    found = screen(pair, Complex("c", "c", tuple(members)), Policy("best", insertions, min_size=1))
    assert (found.colored, found.after_pruning) == expected


def test_gaps_are_named():
    outcome, nodes = best(
        make_pair("px xq", "Ap90 Bq90"), "ABD", Policy(**LISTS, insertions=1, deletions=1)
    )
    assert nodes == {("A", "p"), ("B", "q"), (None, "x"), ("D", None)}
    assert outcome.status == "found"
    assert outcome.counts() == {"matched": 2, "inserted": 1, "missing": 1}


def test_confidence_breaks_ties_and_then_homology():
    hits = "Ap90 Bp10 Aq10 Bq20 Br80"
    assert best(make_pair("pq pr", hits, [0.9, 0.2]), "AB", Policy(**LISTS))[1] == {
        ("A", "p"),
        ("B", "q"),
    }
    assert best(make_pair("pq pr", hits), "AB", Policy(**LISTS))[1] == {("A", "p"), ("B", "r")}


def test_a_tie_break_that_runs_out_keeps_the_match_with_the_fewest_gaps():
    pair = make_pair("pq pr", "Ap90 Bq20 Br80", [0.9, 0.2])
    query = pair.query(Complex("c", "c", ("A", "B")), Policy(**LISTS))
    outcome = protein_matches.best_match(pair, query, 10, 1e-9, 1)
    assert (outcome.status, outcome.counts()["matched"]) == ("unproven", 2)
    assert outcome.detail.startswith("fewest gaps proven")


def test_alternatives_and_stoichiometry():
    pair = make_pair("pq qr", "Ap90 Cq90 Ar50")
    details = {"alternatives": {"[B,C]": ("B", "C")}, "copies": {"A": 2}}
    nodes = best(pair, ["A", "[B,C]"], Policy(**LISTS, stoichiometry=True), **details)[1]
    assert nodes == {("A", "p"), ("A", "r"), ("[B,C]", "q")}


def test_a_timeout_keeps_the_best_so_far_and_marks_it(monkeypatch):
    solve = protein_matches.find_solution

    def run_out(instance, control):
        raise SearchTimeout(best=solve(instance, control))

    monkeypatch.setattr(protein_matches, "find_solution", run_out)
    outcome, nodes = best(make_pair("pq", "Ap90 Bq90"), "AB", Policy(**LISTS))
    assert (outcome.status, len(nodes)) == ("unproven", 2)
    assert best(make_pair("pq", "Ap90"), "AB", Policy(**LISTS))[0] == Search("timeout")
