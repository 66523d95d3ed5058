import pytest

from graphmotif.errors import InputError
from graphmotif.readers.complexes.complex_search import NoSingleComplex, find_complex

CORUM = """ComplexID\tComplexName\tOrganism\tSynonyms\tsubunits(UniProt IDs)\tsubunits(Gene name)
1\tAlpha transcription factor complex\tHuman\tNone\tP00001;P00002\tA;B
2\tAlpha complex\tHuman\t"Al/P; first\nof all"\tP00001;P00002;P00003\tA;B;C
3\tAlpha core complex\tHuman\tGamma\tP00001\tA
4\tBeta\tHuman\tNone\tP00001;P00004\tA;D
5\tBeta\tHuman\tNone\tP00001;P00005;P00011;P00012;P00013;P00014\tA;E;W;X;Y;Z
6\tGamma\tHuman\tNone\tP00006\tF
7\tChain complex II\tHuman\tDelta inhibitor\tP00007\tG
8\tMouse thing\tMouse\tNone\tP00008\tH
"""
PORTAL = """#Complex ac\tRecommended name\tAliases for complex\tExpanded participant list
CPX-1\t"Odd complex\tFirst|Second name\tP00001(1)|P00002(2)
CPX-12\tOther complex\t-\tP00003(1)
"""


@pytest.mark.parametrize(
    ("text", "name", "expected"),
    [
        *((CORUM, name, "2") for name in ("ALPHA", "the alpha complex", "AlP", "al-p")),
        *((CORUM, name, "1") for name in ("1", "CORUM:1", " corum 1 ")),
        (CORUM, "gamma", "6"),
        *((PORTAL, name, "CPX-1") for name in ("cpx1", "CPX-1", "odd", "second name")),
        ("complex\tmembers\nMy ring\tA;B\nOther\tC;D\n", "my ring", "My ring"),
    ],
    ids=lambda value: value[:12],
)
def test_one_complex_fits(write, text, name, expected):
    found = find_complex(write(text), name)
    assert found.complex.id == expected
    assert f"was taken to be {expected}" in found.report.notes[-1]


@pytest.mark.parametrize(
    ("name", "choices", "message"),
    [
        (
            "beta",
            "45",
            r"2 complexes are called 'beta'.*\n  4  Beta \(2 members, with D\)\n.*E, W, X, Y\)",
        ),
        ("delta", "7", "no complex is called 'delta'; if it is one of these"),
        ("core alpha", "3", "Alpha core complex"),
        ("gamna", "36", "Gamma"),  # a likeness of 0.8
        ("bexa", "", "or name its members"),  # and of 0.75
        ("betta", "54", "Beta"),
        ("complex I", "", "no complex is called"),
        ("None", "", "no complex is called"),
        ("8", "", "has no complex '8' of this organism"),
    ],
)
def test_the_choices_are_listed(write, name, choices, message):
    with pytest.raises(NoSingleComplex, match=message) as caught:
        find_complex(write(CORUM), name, organism="human")
    assert "".join(one.id for one in caught.value.choices) == choices
    assert caught.value.is_ambiguous == (name == "beta")


def test_a_long_list_is_cut_and_an_empty_name_refused(write):
    path = write("complex\tmembers\n" + "".join(f"ring {n}\tA{n};B{n}\n" for n in range(27)))
    with pytest.raises(NoSingleComplex, match="and 2 more") as caught:
        find_complex(path, "ring")
    assert len(caught.value.choices) == 27
    with pytest.raises(InputError, match="names no complex"):
        find_complex(path, " - ")
