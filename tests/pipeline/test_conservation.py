"""The evidence analysis, on small networks in which the right answer is plain."""

import itertools
import math
import random
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
from scipy.stats import false_discovery_control

from graphmotif import Complex, InputError
from graphmotif.config.conservation_settings import with_implied_settings
from graphmotif.config.schema import validated
from graphmotif.conservation import chance, verdicts
from graphmotif.conservation.analysis import further_subunits, search
from graphmotif.conservation.chance import RANDOM_MEMBERS, RANDOM_PROTEINS, RandomQueries
from graphmotif.conservation.model import Model
from graphmotif.instances.coloring import Pair, Policy
from graphmotif.instances.screening import screen
from graphmotif.readers.homologues.hit_tables import Hit
from graphmotif.readers.proteins.proteome import Proteins
from graphmotif.records import (
    Case,
    ConservationCase,
    Evidence,
    Node,
    ProteinMatch,
    Screening,
    Search,
    Significance,
)

ORTHOLOGUES = "Aa400 Bb400 Cc400 Dd400"


def settings_of(**section):
    given = {"name": "n", "species": "", "networks": "", "conservation": section}
    checked = validated(given, "config", None)
    return with_implied_settings(checked, given) | {"seed": 1}


def model_of(graph, hits, exclude=(), scores=None):
    names = list(graph)
    edges = np.array([[names.index(end) for end in edge] for edge in graph.edges])
    scores = scores and np.array([scores.get("".join(sorted(e)), 0.5) for e in graph.edges])
    sides = Proteins("species", [], {}, {}), Proteins("net", names, {}, {})
    return Model(Pair(*sides, edges, scores, hits, exclude))


def analyse(cliques, hits, members="ABCD", scores=None, **section):
    """Proteins are small letters and members capitals; the hub h also has 150 other partners."""
    graph = nx.relabel_nodes(nx.gnm_random_graph(300, 900, seed=1), "n{}".format)
    graph.add_edges_from(("h", f"n{number}") for number in range(150))
    for clique in cliques.split():
        graph.add_edges_from(itertools.combinations(clique, 2))
    rows = [Hit(hit[0], hit[1], 1e-30, float(hit[2:])) for hit in hits.split()]
    for number, hit in enumerate(rows):
        graph.add_edge(hit.subject, f"n{200 + number}")
    settings = settings_of(**section)
    model, policy = model_of(graph, rows, settings["exclude"], scores), Policy.of(settings)
    complex_ = Complex("c", "c", tuple(members))
    query, screening = model.pair.query(complex_, policy), screen(model.pair, complex_, policy)
    found = search(model, query, settings)
    test = found.match and RandomQueries(model, 999, 1).test(query, found.match)
    case = ConservationCase(screening.case, found, test)
    return verdicts.conclude([screening], [case], 0.05, settings["min_score"])[0]


def pairs(found):
    """As "Aa" for a matched member, "A-" for a missing one and "+x" for an added protein."""
    return " ".join(sorted((n.member or "+") + (n.protein or "-") for n in found.match.nodes))


def node_of(case, member):
    return next(node for node in case.search.match.nodes if node.member == member)


def test_each_protein_has_its_evidence():
    case = analyse("abcd", ORTHOLOGUES + " Ax300 Eb500")
    assert (case.verdict, case.search.status) == (verdicts.CONSERVED, "found")
    a, b = node_of(case, "A"), node_of(case, "B")
    assert (a.rank, a.reciprocal, a.edges, a.degree, a.part) == (1, True, 3, 4, 1)
    assert (a.runner_up, a.runner_up_bitscore) == ("x", 300)
    assert (b.protein, b.reciprocal, b.runner_up) == ("b", False, None)
    evidence = case.search.match.evidence
    assert (evidence.edges, evidence.reciprocal_share) == (6, 0.75)
    assert evidence.cohesion == pytest.approx(12 / 17)
    assert case.significance.p_value == case.q_value < 0.001
    enrichment = math.log(6 / evidence.expected_edges)
    odds = -1.8 + 3.3 * 0.75 + 0.7 * math.log(12 / 17) + 0.25 * enrichment
    assert evidence.score == pytest.approx(1 / (1 + math.exp(-odds)))


def test_a_pair_from_a_table_has_its_own_calibration():
    odds = -1.84 + 0.36 * 8 + 1.59 + 1.05 * math.log(0.85) - 0.72 * math.log(0.5)
    probability = node_of(analyse("", "Aa400"), "A").probability
    assert probability == round(1 / (1 + math.exp(0.08 - 0.76 * odds)), 3)


def test_a_reciprocal_hit_is_the_best_of_both_its_member_and_its_protein():
    hits = [Hit("A", "a", 0, 400), Hit("A", "b", 0, 300), Hit("B", "a", 0, 350)]
    assert list(map(model_of(nx.path_graph("ab"), hits).is_reciprocal, hits)) == [
        True,
        False,
        False,
    ]


def test_the_gains_of_hits_and_edges():
    """The formulas of docs/conservation.md."""
    hits = [Hit("A", "a", 0, 120), Hit("A", "b", 0, 100), Hit("B", "b", 0, 125)]
    graph = nx.Graph(["ab", "bc", "cd", "de"])
    model = model_of(graph, hits, scores={"ab": 0.9})
    ratios = 3 * math.log(100 / 120) + 1.5 * math.log(100 / 125) + 0.5 * math.log(100 / 150)
    assert model.gain(hits[1]) == pytest.approx(1 + ratios)
    best, others = 0.5 + 7 / 8, 0.5 + 3 / 8
    surprise = math.log(1 + 2 * (best + 3 * others) / (best * (best + others)))
    assert model.rewards.weights[0] == pytest.approx(0.2 * best * (surprise - 1))


@pytest.mark.parametrize(("gain", "protein"), [(-1.99, "d"), (-2.01, None)])
def test_a_hit_that_loses_two_is_never_taken(gain, protein):
    rival = 400 * math.exp((1 - gain) / 1.5)
    case = analyse("abcd", f"{ORTHOLOGUES} Ed{rival}", max_added_degree=0)
    assert node_of(case, "D").protein == protein


def verdict(matched=4, size=10, score=0.25, p_values=(0.05,), unsearched=0):
    nodes = [Node("matched", str(n), protein=str(n)) for n in range(matched)]
    nodes += [Node("missing", member_status="not searched")] * unsearched
    found = Search("found", match=ProteinMatch(nodes, [], Evidence(score, 1, 1, 1, 1)))
    cases = [
        ConservationCase(Case("s", "n", str(n), "", size), found, Significance(p, ""))
        for n, p in enumerate(p_values)
    ]
    screenings, defaults = [Screening(one.case, 0, 0, "") for one in cases], settings_of()
    return verdicts.conclude(screenings, cases, defaults["max_q_value"], defaults["min_score"])[
        0
    ].verdict


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        ({}, verdicts.CONSERVED),
        ({"p_values": [0.051]}, verdicts.NO_SUPPORT),
        ({"p_values": [0.03, 0.9]}, verdicts.NO_SUPPORT),
        ({"score": 0.249}, verdicts.PARTLY_CONSERVED),
        ({"matched": 39, "size": 100}, verdicts.PARTLY_CONSERVED),
        ({"matched": 39, "size": 100, "p_values": [0.5]}, verdicts.TOO_FEW),
        ({"matched": 3, "size": 4}, verdicts.CONSERVED),
        ({"matched": 2, "size": 4}, verdicts.TOO_FEW),
        ({"matched": 2, "size": 2}, verdicts.CONSERVED),
        ({"matched": 2, "size": 4, "unsearched": 1}, verdicts.NOT_TESTED),
    ],
)
def test_each_rule_of_the_verdict(change, expected):
    assert verdict(**change) == expected


def test_the_worse_of_the_reported_match_and_the_short_search_is_tested():
    graph = nx.gnm_random_graph(200, 400, seed=1)
    graph.add_edges_from(itertools.combinations("abcd", 2))
    model = model_of(nx.relabel_nodes(graph, str), [Hit(p.upper(), p, 0, 400) for p in "abcd"])
    query = model.pair.query(Complex("c", "c", tuple("ABCD")), Policy.of(settings_of()))
    match, test = search(model, query, settings_of()).match, RandomQueries(model, 99, 1).test
    assert test(query, match).p_value < 0.01
    assert test(query, replace(match, nodes=match.nodes[:1])).p_value == 1


def p_value(tail, tails, draws=4999, objective="evidence"):
    """With the number of draws that it took."""
    queries, stream, counts = RandomQueries(None, draws, 1, objective), itertools.cycle(tails), []
    queries._tails = lambda count: counts.append(count) or np.fromiter(stream, float, count)
    return queries._p_value(tail, int), sum(counts)


def test_drawing_stops_after_twenty_as_good_or_beyond_doubt():
    assert p_value(0.1, [0.1, 1, 1, 1]) == (20 / 77, 150)
    assert p_value(0.1, [0.1] + [1] * 999) == (6 / 5000, 4999)
    # Past the best random query, p falls by the factor e for each e^2.
    assert p_value(math.exp(-19), [math.exp(-1)]) == (pytest.approx(math.exp(-9) / 1551), 1550)
    assert p_value(math.exp(-21), [math.exp(-1)]) == (pytest.approx(math.exp(-10) / 751), 750)
    assert p_value(0.0, [0.5], 99)[0] > 0
    assert p_value(1e-30, [0.5], 99, "gaps") == (0.01, 99)


def test_p_values_fall_more_slowly_where_random_queries_do():
    drawn = np.exp(-np.array([1.0] * 30 + [6.0] * 20))
    assert chance.beyond(drawn, math.exp(-16)) == pytest.approx(math.exp(-10 / (2 * 5)))


@pytest.mark.parametrize("section", [{}, {"insertions": 1}])
def test_a_hub_is_no_support_under_either_objective(section):
    case = analyse("ah bh ch dh", ORTHOLOGUES, **section)
    assert case.verdict == verdicts.NO_SUPPORT
    assert pairs(case.search) == "+h " * len(section) + "Aa Bb Cc Dd"


def test_a_member_is_left_out_rather_than_given_a_distant_paralogue():
    case = analyse("abcd", "Aa400 Bb400 Cc400 Dd50 Ed900", max_added_degree=0)
    assert pairs(case.search) == "Aa Bb Cc D-"
    assert node_of(case, "D").note == "only distant homologues"


def test_a_clear_orthologue_is_kept_though_the_network_fails_to_join_it():
    case = analyse("abc", ORTHOLOGUES)
    assert (pairs(case.search), case.verdict) == ("Aa Bb Cc Dd", verdicts.CONSERVED)
    assert (node_of(case, "D").edges, node_of(case, "D").part) == (0, 2)


def test_edges_and_their_confidences_choose_between_close_paralogues():
    assert node_of(analyse("abcx", ORTHOLOGUES + " Dx380"), "D").rank == 2
    for best, other in ("dx", "xd"):
        scores = {f"a{best}": 0.9, f"a{other}": 0.1}
        case = analyse("abc ad ax", ORTHOLOGUES + " Dx400", scores=scores)
        assert node_of(case, "D").protein == best


@pytest.mark.parametrize(
    ("section", "expected"),
    [
        ({}, "+x Aa Bb Cc Dd E-"),
        ({"max_added_degree": 4}, "Aa Bb Cc Dd E-"),
        ({"exclude": ["X"]}, "Aa Bb Cc Dd E-"),
        ({"exclude": ["d"]}, "+x Aa Bb Cc D- E-"),
    ],
)
def test_a_subunit_that_only_the_network_reveals_is_added_and_a_hub_is_not(section, expected):
    assert pairs(analyse("abcdxh", ORTHOLOGUES, "ABCDE", **section).search) == expected


def test_the_cap_on_degrees_holds_for_gaps_too():
    network = "abc ch hd cx xy yd"
    assert pairs(analyse(network, ORTHOLOGUES, insertions=2).search) == "+h Aa Bb Cc Dd"
    capped = analyse(network, ORTHOLOGUES, insertions=2, max_added_degree=2)
    assert pairs(capped.search) == "+x +y Aa Bb Cc Dd"


def test_a_paralogous_complex_is_an_alternative():
    hits = ORTHOLOGUES + " Aw350 Bx350 Cy350"
    (other,) = analyse("abcd wxyd", hits).search.alternatives
    assert pairs(other) == "Aw Bx Cy Dd"
    assert analyse("abcd wxyd", hits, alternatives=0).search.alternatives == []


def test_a_small_part_of_a_large_complex_is_only_partly_conserved():
    case = analyse("abcd", ORTHOLOGUES, "ABCDEFGIJKL")
    assert case.verdict == verdicts.PARTLY_CONSERVED


@pytest.mark.parametrize(("members", "null"), [(300, RANDOM_MEMBERS), (5, RANDOM_PROTEINS)])
@pytest.mark.slow
def test_p_values_are_calibrated_although_the_search_picks_among_paralogues(members, null):
    """Hits fall on random proteins, so no query is conserved."""
    graph = nx.relabel_nodes(nx.powerlaw_cluster_graph(400, 5, 0.3, seed=1), str)
    rng, settings, p_values, naive = random.Random(1), settings_of(alternatives=0), [], []
    for number in range(300):
        if number == 0 or null == RANDOM_PROTEINS:
            names = [f"M{n}" for n in range(members)]
            lists = {name: rng.sample(list(graph), rng.randint(3, 8)) for name in names}
            hits = [Hit(m, p, 1e-30, rng.uniform(280, 300)) for m in names for p in lists[m]]
            model = model_of(graph, hits)
            queries = RandomQueries(model, 199, 1)
        complex_ = Complex(str(number), "", tuple(rng.sample(names, 5)))
        query = model.pair.query(complex_, Policy.of(settings))
        match = search(model, query, settings).match
        result = queries.test(query, match)
        assert result.null_model == null
        p_values.append(result.p_value)
        naive.append(match.evidence.edges > 4 * match.evidence.expected_edges)
    assert np.mean(naive) > 0.5  # judged by their edges alone, most would look conserved
    for level in (0.02, 0.05, 0.2, 0.5):
        deviation = (level * (1 - level) / len(p_values)) ** 0.5
        assert level / 3 < np.mean(np.array(p_values) <= level) <= level + 2.5 * deviation


def test_a_p_value_depends_neither_on_earlier_tests_nor_on_skipping_searches(monkeypatch):
    graph = nx.relabel_nodes(nx.gnm_random_graph(400, 1200, seed=1), str)
    rng, settings = random.Random(1), settings_of(alternatives=0)
    names = [f"M{number}" for number in range(200)]
    hits = [Hit(name, one, 1e-30, 300) for name in names for one in rng.sample(list(graph), 3)]
    model, tested = model_of(graph, hits), []
    for _ in range(30):
        complex_ = Complex("c", "", tuple(rng.sample(names, 5)))
        query = model.pair.query(complex_, Policy.of(settings))
        tested.append((query, search(model, query, settings).match))
    shared = RandomQueries(model, 499, 1)
    results = [shared.test(*one) for one in tested]
    assert {one.null_model for one in results} == {RANDOM_MEMBERS}
    assert sum(one.p_value < 1 for one in results) >= 10
    monkeypatch.setattr(chance, "LARGEST_LOOKED_UP", 0)
    assert results == [RandomQueries(model_of(graph, hits), 499, 1).test(*one) for one in tested]


@pytest.mark.parametrize(("count", "tests"), [(1, 1), (1, 7), (40, 0), (40, 40), (40, 300)])
def test_q_values_are_those_of_scipy(count, tests):
    p_values = (np.random.default_rng(1).integers(1, 31, count) / 30) ** 4
    expected = false_discovery_control([*p_values, *[1] * (tests - count)])
    assert verdicts.q_values_of(p_values.tolist(), tests) == np.ravel(expected)[:count].tolist()


def test_the_correction_is_by_pair_and_counts_complexes_without_a_match():
    def case(species, p):
        test = p and Significance(p, RANDOM_MEMBERS)
        return ConservationCase(Case(species, "n", str(p), "", 4), Search("none"), test)

    cases = [case("s", 0.001), case("s", None), case("s", 0.02), case("t", 0.02)]
    screenings = [Screening(one.case, 0, 0, "") for one in cases]
    q_values = [one.q_value for one in verdicts.conclude(screenings, cases, 0.05, 0)]
    assert q_values == pytest.approx([0.003, None, 0.03, 0.02])


@pytest.mark.parametrize("status", ["timeout", "error"])
def test_a_search_that_did_not_end_gives_no_verdict(status):
    case = ConservationCase(Case("s", "n", "c", "", 4), Search(status))
    assert verdicts.verdict_of(case, 0.05, 0) == verdicts.NOT_TESTED


@pytest.mark.parametrize(
    ("section", "objective", "null"),
    [
        ({}, "evidence", "queries"),
        ({"Deletions": "25%"}, "gaps", "queries"),
        ({"insertions": 2, "objective": "evidence"}, "evidence", "queries"),
        ({"insertions": 2, "significance": {"enabled": True}}, "gaps", "rewiring"),
        ({"significance": {"enabled": True}}, "evidence", "queries"),
    ],
)
def test_a_budget_without_an_objective_asks_for_gaps(section, objective, null):
    settings = settings_of(**section)
    assert (settings["objective"], settings["significance"]["model"]) == (objective, null)


def test_rewiring_is_refused_for_evidence():
    with pytest.raises(InputError, match="needs the objective gaps"):
        settings_of(significance={"model": "rewiring"})


@pytest.mark.parametrize(
    ("items", "drawn", "stratum"), [(200, 2, 50), (300, 20, 100), (2000, 2, 200)]
)
def test_random_proteins_come_from_a_stratum_of_like_degree(items, drawn, stratum):
    draw = chance._stratified(np.arange(items), np.zeros(drawn), np.random.default_rng(1))
    assert set(draw(2000).ravel().tolist()) == set(range(stratum))


@pytest.mark.parametrize(
    ("strangers", "elsewhere", "is_added"),
    [(3, 900, True), (4, 900, False), (0, 92, True), (0, 90, False)],
)
def test_an_added_protein_is_at_home_in_the_match_and_unlikely_by_chance(
    strangers, elsewhere, is_added
):
    """With 91 edges elsewhere, three edges end in a match of 9 edge ends 1 in 10,000 times."""
    graph = nx.complete_graph("abcx")
    graph.add_edges_from(("x", f"s{n}") for n in range(strangers))
    nx.add_path(graph, map(str, range(elsewhere + 1)))
    assert further_subunits(model_of(graph, []), [0, 1, 2], 1, None) == [3] * is_added


def test_an_alternative_prefers_any_new_protein_that_gains_to_one_of_the_best_match():
    for gain, expected in ((0.0011, "Aw Bx Cy Dz"), (0.0009, "Aw Bx Cy Dd")):
        weaker = 400 * math.exp((gain - 1) / 3)
        hits = f"{ORTHOLOGUES} Aw350 Bx350 Cy350 Dz{weaker}"
        graph = nx.Graph([*itertools.combinations("abcd", 2), "wx", "xy", "yd", "yz"])
        model = model_of(graph, [Hit(h[0], h[1], 0, float(h[2:])) for h in hits.split()])
        model.rewards.weights[:] = 0
        query = model.pair.query(Complex("c", "c", tuple("ABCD")), Policy.of(settings_of()))
        assert pairs(search(model, query, settings_of()).alternatives[0]) == expected


@pytest.mark.parametrize(("evalue", "limit"), [(1e-7, None), (9e-8, 9e-8), (1e-3, None)])
def test_only_an_e_value_stricter_than_usual_limits_the_pairs(evalue, limit):
    given = {"name": "n", "species": "", "networks": "", "evalue": evalue}
    assert with_implied_settings(validated(given, "config", None), given)["evalue"] == limit
