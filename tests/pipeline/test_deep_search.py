"""The deep search and its kernels."""

import random

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from graphmotif.homology import alignment, deep
from graphmotif.homology.deep import DeepSearch
from graphmotif.sources.synthetic import mutated

RESIDUES = alignment.LETTERS[:-1]
short = st.lists(st.integers(0, 3), min_size=1, max_size=14)


def protein(seed, length=150, letters=RESIDUES):
    return "".join(random.Random(seed).choices(letters, k=length))


def search(query, subjects, evalue=1e9):
    return {
        subject: (e, bits)
        for subject, e, bits in DeepSearch(subjects).search([query], evalue, 1)[0]
    }


def block_of(subjects, lanes):
    block = np.full((16, lanes), alignment.PADDING, np.uint8)
    for lane, subject in enumerate(subjects):
        block[: len(subject), lane] = subject
    return block


def smith_waterman(query, subject, scores, gap):
    table = np.zeros((len(query) + 1, len(subject) + 1), int)
    for i, j in np.ndindex(len(query), len(subject)):
        paired = table[i, j] + int(scores[query[i], subject[j]])
        table[i + 1, j + 1] = max(0, paired, table[i, j + 1] - gap, table[i + 1, j] - gap)
    return table.max()


@settings(max_examples=60)
@given(
    st.lists(short, min_size=1, max_size=3), st.lists(short, min_size=1, max_size=4), st.randoms()
)
def test_best_scores_are_those_of_smith_waterman_up_to_255(queries, subjects, rng):
    scores = np.full((alignment.PADDING, alignment.PADDING + 1), -128, np.int8)
    scores[:4, :4] = [[rng.choice([-9, -3, 0, 4, 11, 60]) for _ in range(4)] for _ in range(4)]
    ends = np.cumsum([0, *map(len, queries)])
    letters, spans = np.concatenate(queries).astype("u1"), np.column_stack((ends[:-1], ends[1:]))
    found = alignment.best_scores(letters, spans, block_of(subjects, 64), scores, 5)
    expected = [[min(255, smith_waterman(q, s, scores, 5)) for s in subjects] for q in queries]
    assert (found[:, : len(subjects)].astype(int) + 128).tolist() == expected


def sum_over_alignments(query, subject, odds, opening, extension):
    """From each first pair, by trying every next pair."""

    def onward(i, j):
        total = 1.0
        for skipped in range(max(len(query), len(subject))):
            step = (
                opening * extension ** (skipped - 1) * (1 - extension)
                if skipped
                else 1 - 2 * opening
            )
            for k, m in {(i + 1 + skipped, j + 1), (i + 1, j + 1 + skipped)}:
                total += step * onward(k, m) if k < len(query) and m < len(subject) else 0
        return odds[query[i], subject[j]] * total

    return sum(onward(i, j) for i, j in np.ndindex(len(query), len(subject)))


@settings(max_examples=40)
@given(short, short, st.integers(0, 99))
def test_summed_odds_are_those_of_every_alignment(query, subject, seed):
    query, subject = query[:6], subject[:6]
    odds = np.random.default_rng(seed).uniform(0.1, 4, (16, 21, 21)).astype(np.float32)
    sums = alignment.summed_odds(
        np.array(query, "u1"), block_of([[0], subject], 16), odds, 0.1, 0.6
    )
    expected = sum_over_alignments(query, subject, odds[1], 0.1, 0.6)
    assert sums[: len(subject), 1].sum() == pytest.approx(expected, rel=1e-4)


def test_unrelated_sequences_have_about_as_many_hits_as_their_e_values_say():
    rng = random.Random(1)
    weights = deep.AVERAGE_COMPOSITION[:-1]
    proteins = [
        "".join(rng.choices(RESIDUES, weights, k=rng.randint(100, 240))) for _ in range(700)
    ]
    found = DeepSearch(proteins[100:]).search(proteins[:100], 10, 1)
    for level in (0.3, 1, 10):
        assert (
            level / 15
            < np.mean([sum(e <= level for _, e, _ in hits) for hits in found])
            < 1.5 * level
        )


def test_a_shared_bias_in_composition_is_no_hit_and_a_distant_relative_is():
    biased, query = RESIDUES + "KEQ" * 8, protein(1, 300)
    assert search(protein(1, 300, biased), [protein(2, 300, biased)])[0][0] > 1e-3
    relative = mutated(query, 0.75, random.Random(1))
    assert list(search(query, [*(protein(n, 300) for n in range(2, 300)), relative], 1e-3)) == [298]


def test_stored_scores_stay_valid():
    """If these numbers change, so must the version of `aligners.DEEP`."""
    query = protein(0)
    relative = mutated(query[:70] + query[76:], 0.6, random.Random(1))
    subjects = [relative, query, *(protein(n, 60 + n) for n in range(1, 300))]
    found = search(query, subjects)
    assert (found[0], found[1][1], len(found), sum(found)) == ((2.6e-12, 61.1), 127, 128, 19169)


@pytest.mark.parametrize(
    ("lengths", "is_searched"),
    [
        ((100, 250), True),
        ((100, 251), False),
        ((251, 100), False),
        ((2000, 5000), True),
        ((2001, 5001), False),
    ],
)
def test_only_subjects_of_a_like_length_are_searched(lengths, is_searched):
    assert bool(search(protein(1, lengths[0]), [protein(1, lengths[1])])) == is_searched


def test_a_querys_hits_depend_on_no_other_query_nor_on_the_threads():
    queries = [protein(n, 40 + 30 * n) for n in range(8)] + ["M", "XXXX", "UBZJ" * 20]
    database = DeepSearch([protein(n, 1 + 2 * n) for n in range(200)])
    assert database.search(queries, 100, 2) == [database.search([q], 100, 1)[0] for q in queries]


@pytest.mark.parametrize("size", [20, deep.SHORTLIST + 1])
def test_relatives_among_the_subjects_are_those_of_a_search_whatever_is_known(size):
    draw, known = random.Random(size), {}
    ancestors = [protein(n, 60 + 9 * n) for n in range(6)]
    texts = [mutated(ancestors[n % 6], 0.45, draw) for n in range(size)]
    for subjects in (texts[:12], texts[:4] * 2, texts):
        search, places = DeepSearch(subjects), list(range(len(subjects)))
        found = search.search(subjects, 0.01, 1)
        expected = [{hit[0] for hit in hits} - {own} for own, hits in enumerate(found)]
        related = search.related(places, 0.01, known)
        assert [set(others) - {own} for own, others in enumerate(related)] == expected
        assert any(expected)
