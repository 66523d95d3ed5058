"""Matches by evidence between whole proteomes, from homologues whose traits are given."""

import itertools
import math
import random
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from graphmotif import Complex
from graphmotif.conservation import verdicts
from graphmotif.conservation.analysis import analyse
from graphmotif.conservation.model import Model, Pairing
from graphmotif.instances.coloring import Pair, Policy
from graphmotif.readers.proteins.proteome import Proteins
from graphmotif.records import Homologue, Homologues, Node
from graphmotif.sources.synthetic import mutated
from tests.pipeline.test_conservation import node_of, pairs, settings_of
from tests.pipeline.test_deep_search import protein


def clear(pair, **traits):
    return replace(Homologue(pair[0], pair[1:], 1e-50, 200), **traits)


def weak(pair, evalue=3.0, **traits):
    return clear(pair, evalue=evalue, bitscore=25, **traits)


CORE = [clear(pair) for pair in ("Aa", "Bb", "Cc")]


def model_of(cliques, homologues, sequences=None):
    """Small letters are proteins, and those in no clique lie outside the network."""
    graph = nx.relabel_nodes(nx.gnm_random_graph(300, 900, seed=1), "n{}".format)
    for clique in (cliques or "").split():
        graph.add_nodes_from(clique)
        graph.add_edges_from(itertools.combinations(clique, 2))
    return model_in(nx.Graph() if cliques is None else graph, homologues, sequences)


def model_in(graph, homologues, sequences=None):
    names = {name: number for number, name in enumerate(graph)}
    edges = np.array([[names[end] for end in edge] for edge in graph.edges], int).reshape(-1, 2)
    sides = Proteins("species", [], sequences or {}, {}), Proteins("net", list(names), {}, {})
    outside = dict.fromkeys(sorted({one.subject for one in homologues} - names.keys()))
    return Model(Pair.for_evidence(*sides, edges, None, Homologues(homologues, outside)))


def case_of(cliques, homologues, members="ABCD", sequences=None, **section):
    model = model_of(cliques, homologues, sequences)
    return analyse(model, [Complex("c", "c", tuple(members))], settings_of(**section)).cases[0]


def logit(probability):
    return math.log(probability / (1 - probability))


def test_each_member_has_a_plain_status():
    found = [*CORE, weak("Dd"), clear("Ee"), clear("Fa", back_share=0.95), weak("Gn1")]
    sequences = {member: protein(member) for member in "ABCDEFG"}
    case = case_of("abcd", found, "ABCDEFGH", sequences)
    assert {n.member: (n.protein, n.member_status) for n in case.search.match.nodes} == {
        "A": ("a", verdicts.SHARED),
        "B": ("b", verdicts.ORTHOLOGUE),
        "C": ("c", verdicts.ORTHOLOGUE),
        "D": ("d", verdicts.DIVERGED),
        "E": ("e", verdicts.OUTSIDE),
        "F": ("a", verdicts.SHARED),
        "G": (None, verdicts.NONE_DETECTED),
        "H": (None, verdicts.NOT_SEARCHED),
    }
    nodes = case.search.match.nodes
    ends = {frozenset((nodes[a].protein, nodes[b].protein)) for a, b, _ in case.search.match.edges}
    assert ends == set(map(frozenset, itertools.combinations("abcd", 2)))
    assert (case.verdict, verdicts.share_found(nodes)) == (verdicts.CONSERVED, verdicts.MOST)


@pytest.mark.parametrize(
    ("cliques", "evalue", "status"),
    [
        ("abcd", 1e-7, verdicts.ORTHOLOGUE),
        ("abcd", 1.1e-7, verdicts.DIVERGED),
        ("abc d", 1.1e-7, verdicts.ORTHOLOGUE),
        ("abc d", 3, verdicts.NONE_DETECTED),
    ],
)
def test_edges_decide_what_sequences_cannot(cliques, evalue, status):
    assert node_of(case_of(cliques, [*CORE, weak("Dd", evalue)]), "D").member_status == status


def test_an_orthologue_without_an_edge_beats_a_paralogue_with_many():
    found = [*CORE, clear("Dd"), clear("Dx", evalue=1e-30, bitscore=130, back_share=0.4)]
    assert node_of(case_of("abcx d", found), "D").protein == "d"


def test_a_paralogous_complex_is_not_taken_whatever_the_list():
    lid = [
        clear(pair, evalue=1e-10, bitscore=65, back_share=0.2) for pair in ("Aa", "Bb", "Cc", "Dd")
    ]
    case = case_of("abcd", lid)
    assert (case.verdict, case.search.match) == (verdicts.TOO_FEW, None)


def test_only_a_clear_homologue_is_shared():
    for evalue, protein_ in ((1e-3, "a"), (1.1e-3, None)):
        assert node_of(case_of("abc", [*CORE, weak("Da", evalue)]), "D").protein == protein_


def test_copies_of_a_member_need_distinct_proteins():
    model = model_of("abcx", [*CORE, clear("Ax")])
    complex_ = Complex("c", "c", tuple("ABC"), copies={"A": 3})
    (case,) = analyse(model, [complex_], settings_of(stoichiometry=True)).cases
    assert pairs(case.search) == "A- Aa Ax Bb Cc"


def test_all_subunits_without_an_edge_do_not_look_absent():
    for cliques, verdict in (("a b c d", verdicts.NO_SUPPORT), (None, verdicts.NOT_TESTED)):
        case = case_of(cliques, [*CORE, clear("Dd")])
        assert (case.verdict, verdicts.share_found(case.search.match.nodes)) == (verdict, "all")
        assert {node.member_status for node in case.search.match.nodes} == {verdicts.ORTHOLOGUE}
    assert case.significance is None


@pytest.mark.parametrize(
    ("members", "share"),
    [
        ("oo", "all"),
        ("oo-", "most"),
        ("oo--", "few"),
        ("--", "none"),
        ("-?", "none"),
        ("oo?", "most"),
        ("oo-?", None),
    ],
)
def test_the_share_of_subunits(members, share):
    words = {"o": verdicts.DIVERGED, "-": verdicts.NONE_DETECTED, "?": verdicts.NOT_SEARCHED}
    assert verdicts.share_found([Node("missing", member_status=words[m]) for m in members]) == share


@pytest.mark.parametrize(
    ("length", "change", "members", "share"),
    [
        (100, 0.3, "ABCDEF", 1 / 3),
        (100, 0.3, "ABCDE", 1 / 2),
        (100, 0.99, "ABCDEF", 4 / 6),
        (500, 0.3, "ABCDEF", 1 / 3),
        (501, 0.3, "ABCDEF", 4 / 6),
    ],
)
def test_a_ring_of_like_subunits_is_a_module_and_not_the_complex(length, change, members, share):
    sequences = {m: mutated(protein(0, length), change, random.Random(m)) for m in "ABCD"}
    sequences |= {member: protein(member) for member in "EF"}
    case = case_of("abcd", [*CORE, clear("Dd")], members, sequences)
    assert case.search.match.evidence.family_share == pytest.approx(share)
    assert case.verdict == (verdicts.CONSERVED if share >= 0.5 else verdicts.PARTLY_CONSERVED)


def test_the_odds_from_sequences():
    """The formula of docs/conservation.md."""
    traits = {"length": 200, "length_ratio": 0.6, "composition_gap": 2.0}
    found = [clear("Aa", **traits), weak("Ab", math.exp(-6), back_share=0.5), weak("Ba", 1.0)]
    found += [weak("Bb", math.exp(-2), back_share=0.8), weak("Bc", math.exp(-9), back_share=0.79)]
    found += [weak(f"Cn{n}", math.exp(-n)) for n in range(17)]
    found += [clear("Da", evalue=0.0, bitscore=700), clear("Db", evalue=math.exp(-464))]
    model = model_of("abc", found)
    odds = {
        hit.query + hit.subject: model.sequence_odds(hit)
        for hits in model.pair.hits_of.values()
        for hit in hits
    }
    usual = -1.84 + 1.05 * math.log(0.85) - 0.72 * math.log(0.5)
    unusual = -1.84 - 0.25 * math.log(0.5) + 1.05 * math.log(0.6) - 0.72 * math.log(2)
    assert odds["Aa"] == pytest.approx(unusual + 0.36 * 8 + 1.59)
    assert odds["Ab"] == pytest.approx(usual + 0.36 * 6 - 0.61 * 4 + 4.5 * math.log(0.5) - 0.91)
    assert odds["Ba"] == pytest.approx(usual - 0.61 * 2)  # falls short of b, as c is another's
    assert odds["Cn10"] == pytest.approx(usual + 0.36 * (10 - 1 - 4) - 0.61 * 4)
    assert odds["Db"] == pytest.approx(usual + 0.36 * 8 - 0.61 * (700 * math.log(2) - 20 - 464))
    first = model.pair.hits_of["A"][0]
    assert model.gain(first) == pytest.approx(0.5 * (odds["Aa"] + 0.5))


def test_the_probability_and_the_score_of_a_triangle():
    case = case_of("abc", [*CORE[:2], weak("Cc")], "ABC", min_size=3)
    surprise, shared = math.log(1 + 1806 / 4) - 1, (1 / 2) / (4 / 1806)
    usual = -1.84 + 1.05 * math.log(0.85) - 0.72 * math.log(0.5)

    def probability(from_sequences, others):
        edges, partners = math.log1p(others * surprise), math.log1p(shared)
        return 1 / (
            1 + math.exp(-(from_sequences + 0.35 * edges + 0.35 * partners + 0.68 * others / 2))
        )

    strong = faint = 1.0
    for _ in range(3):
        strong, faint = (
            probability(usual + 0.36 * 8 + 1.59, strong + faint),
            probability(usual - 0.36 * math.log(3), 2 * strong),
        )
    strong, faint = (1 / (1 + math.exp(-0.77 - 0.9 * logit(p))) for p in (strong, faint))
    assert [node.probability for node in case.search.match.nodes] == [
        round(p, 3) for p in (strong, strong, faint)
    ]
    evidence = case.search.match.evidence
    odds = -1.15 + 3.3 * (2 * strong + faint) / 3 + 0.25 * math.log(3 / evidence.expected_edges)
    assert logit(evidence.score) == pytest.approx(odds)


@pytest.mark.parametrize(("probability", "is_paired"), [(0.605, True), (0.595, False)])
def test_a_pair_needs_a_probability_of_three_fifths(probability, is_paired):
    usual = -1.84 + 1.05 * math.log(0.85) - 0.72 * math.log(0.5)
    found = [weak("Aa", math.exp((usual - (logit(probability) - 0.77) / 0.9) / 0.36))]
    assert bool(case_of("a", found, "A", min_size=1).search.match) == is_paired


@pytest.mark.parametrize(("size", "protein_"), [(16, "d"), (17, None)])
def test_a_complex_that_is_mostly_undetected_gains_no_weak_pair(size, protein_):
    case = case_of("abcd", [*CORE, weak("Dd", 1e-6)], "ABCDEFGHIJKLMNOPQ"[:size])
    assert (node_of(case, "C").protein, node_of(case, "D").protein) == ("c", protein_)


def test_an_orthologue_from_a_table_is_trusted():
    case = case_of("abcx", [*CORE, clear("Dd", evalue=None), clear("Ed")], "ABCDE")
    assert (node_of(case, "D").protein, node_of(case, "D").probability) == ("d", None)


@settings(max_examples=50)
@given(
    st.dictionaries(
        st.tuples(st.sampled_from("ABC"), st.sampled_from("abcd")), st.floats(-3, 3), min_size=1
    )
)
def test_the_assignment_is_the_best_of_all(odds_of):
    model = model_of("abcd", [clear("".join(pair)) for pair in odds_of])
    query = model.pair.query(Complex("c", "c", tuple("ABC")), Policy.of(settings_of()))
    rows = Pairing(model, query)
    odds = np.array([odds_of[hit[:2]] for hit in rows.hits])
    choices = itertools.permutations(["a", "b", "c", "d", None, None, None], 3)
    most = max(
        sum(odds_of.get(pair, 0) for pair in zip("ABC", one, strict=True)) for one in choices
    )
    chosen = rows._assign(odds, 0.5)
    assert odds[chosen].sum() == pytest.approx(most)
    assert len(set(rows.colors[chosen])) == len(set(rows.vertices[chosen])) == chosen.sum()


def random_study(seed, members):
    """Weak and strong hits fall on random proteins, so no query is conserved."""
    graph = nx.relabel_nodes(nx.powerlaw_cluster_graph(400, 5, 0.3, seed=1), "n{}".format)
    rng, found = random.Random(seed), []
    for member in (f"M{n}" for n in range(members)):
        first, *others = rng.sample([*graph, "outside"], 8)
        found += [Homologue(member, other, rng.uniform(0.02, 2), 25) for other in others]
        found += [Homologue(member, first, 1e-50, 200)] * (rng.random() < 0.6)
    complexes = [
        Complex(str(n), "", tuple(f"M{5 * n + m}" for m in range(5))) for n in range(members // 5)
    ]
    return graph, found, complexes


def test_a_result_depends_neither_on_the_list_nor_on_its_name():
    graph, found, complexes = random_study(1, 150)
    together = analyse(model_in(graph, found), complexes, settings_of()).cases
    assert len({one.significance.p_value for one in together if one.significance}) > 3
    for complex_, case in zip(complexes, together, strict=True):
        own = [one for one in found if one.query in complex_.members]
        renamed = replace(complex_, id="other", members=complex_.members[::-1])
        (alone,) = analyse(model_in(graph, own), [renamed], settings_of(min_size=2)).cases
        assert (alone.search, alone.significance) == (case.search, case.significance)


@pytest.mark.slow
def test_p_values_are_calibrated_although_edges_pick_the_weak_hits():
    graph, found, complexes = random_study(2, 2000)
    section = {"alternatives": 0, "significance": {"draws": 199}}
    cases = analyse(model_in(graph, found), complexes, settings_of(**section)).cases
    p_values = np.array([one.significance.p_value if one.significance else 1 for one in cases])
    assert np.mean([verdicts.joining_edges(one) > 0 for one in cases]) > 0.25
    for level in (0.01, 0.05, 0.2):
        assert np.mean(p_values <= level) <= level + 2.5 * (level / len(cases)) ** 0.5
    assert np.mean(p_values <= 0.2) > 0.05
    assert not any(one.verdict == verdicts.CONSERVED for one in cases)


def test_a_strong_complex_stands_out_among_ten_thousand_whatever_the_draws():
    case = case_of("abcde", [*CORE, clear("Dd"), clear("Ee")], "ABCDE", significance={"draws": 99})
    assert verdicts.q_values_of([case.significance.p_value], 10_000)[0] < 0.01


def test_a_p_value_from_whole_proteomes_is_doubled(monkeypatch):
    monkeypatch.setattr("graphmotif.conservation.chance.RandomQueries._p_value", lambda *_: 0.01)
    assert case_of("abc", CORE).significance.p_value == 0.02


@pytest.mark.parametrize(("belief", "counts"), [(0.051, True), (0.049, False)])
def test_an_unlikely_pair_is_no_context(belief, counts, monkeypatch):
    model = model_of("ab", CORE[:2])
    rows = Pairing(model, model.pair.query(Complex("", "", ("A", "B")), Policy.of(settings_of())))
    monkeypatch.setattr(rows, "_odds", lambda terms: np.array([5, logit(belief)]))
    assert rows.rounds({})[1][0].any() == counts


def test_members_that_share_one_protein_are_not_all_there():
    case = case_of("a", [clear(f"{member}a") for member in "ABCD"])
    assert pairs(case.search) == "Aa Ba Ca Da"
    assert (case.verdict, verdicts.share_found(case.search.match.nodes)) == (
        verdicts.TOO_FEW,
        "few",
    )


def test_members_without_a_sequence_do_not_make_a_module():
    case = case_of("abc", CORE, "ABCDEFG", {member: protein(member) for member in "ABC"})
    assert (case.search.match.evidence.family_share, case.verdict) == (1, verdicts.CONSERVED)


@pytest.mark.parametrize(
    ("has_proteomes", "share", "is_module"),
    [(True, 0.5, False), (True, 0.49, True), (False, 0.4, False), (False, 0.39, True)],
)
def test_a_table_is_held_to_fewer_families(has_proteomes, share, is_module, monkeypatch):
    monkeypatch.setattr(Pair, "has_proteomes", has_proteomes)
    monkeypatch.setattr("graphmotif.conservation.scoring.family_share", lambda *_: share)
    assert case_of("abc", CORE, sequences={"A": "MKV"}).search.match.evidence.is_module == is_module


def test_an_unproven_match_that_keeps_no_pair_is_a_timeout(monkeypatch):
    found = [weak("Aa")]
    assert case_of("a", found).search.status == "none"
    monkeypatch.setattr("graphmotif.conservation.analysis.best_selection", lambda *_: ({}, False))
    assert case_of("a", found).search.status == "timeout"
    start = {model_of("a", found).pair.position["a"]: 0}
    monkeypatch.setattr(
        "graphmotif.conservation.analysis.best_selection", lambda *_: (start, False)
    )
    case = case_of("a", found)
    assert (case.search.status, case.verdict) == ("timeout", verdicts.NOT_TESTED)


def test_a_listed_orthologue_is_all_but_certain():
    model = model_of("a", [clear("Aa", evalue=None)])
    assert model.sequence_odds(model.pair.hits_of["A"][0]) == 6


def test_the_context_is_weighed_three_times(monkeypatch):
    calls, ties = [], Model.ties
    monkeypatch.setattr(Model, "ties", lambda *arguments: calls.append(1) or ties(*arguments))
    case_of("abc", CORE)
    assert len(calls) == 3


@pytest.mark.parametrize(("evalue", "share"), [(0.01, 1 / 2), (0.011, 3 / 4)])
def test_members_are_one_family_up_to_an_e_value_of_a_hundredth(evalue, share, monkeypatch):
    monkeypatch.setattr(
        "graphmotif.homology.deep.DeepSearch._evalue",
        lambda _, query, subject, bits: evalue if len(query) == 3 and subject < 3 else 1,
    )
    case = case_of("abc", CORE, sequences=dict.fromkeys("ABC", "MKV") | {"D": "MKVL"})
    assert case.search.match.evidence.family_share == share
