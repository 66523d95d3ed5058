"""Real instances with independently computed answers."""

from benchmarks.cases import load_cases
from graphmotif import count_occurrences, count_subtrees, find
from tests.reference import score


def test_exact_cases(shared):
    cases = list(load_cases(shared, "exact"))
    assert len(cases) == 681
    for case, problem in cases:
        assert score(find(*problem), *problem) == ((0, 0, 1) if case["found"] else None), case[
            "name"
        ]
        for key, count in (("subtrees", count_subtrees), ("occurrences", count_occurrences)):
            assert case[key] is None or count(*problem) == case[key], case["name"]


def test_cases_with_gaps(shared):
    cases = list(load_cases(shared, "gaps"))
    assert len(cases) == 300
    for case, problem in cases:
        match = find(*problem, insertions=case["insertions"], deletions=case["deletions"])
        assert score(match, *problem) == (case["best"] and (*case["best"], 1)), case["name"]
