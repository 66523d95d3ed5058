"""From the taxon in a sheet to the files of each source."""

import pytest

from graphmotif.config.datasets import resolve_row
from graphmotif.config.settings import settings_from
from graphmotif.errors import DownloadError, InputError
from graphmotif.readers.organisms import MODEL_ORGANISMS, find_organism, taxon_of
from graphmotif.sources.databases import DownloadSettings
from graphmotif.sources.download import download
from tests.projects import ROOT


def resolve(taxon, source, releases=None, **row):
    kind = "species" if source in ("complexportal", "corum") else "networks"
    row |= {"name": "x", "taxon": taxon, "source": source}
    return resolve_row(kind, row, {}, DownloadSettings(releases or {}))


@pytest.mark.parametrize(
    ("spellings", "in_string", "elsewhere"),
    [
        (
            ["yeast", 4932, 559292, "Saccharomyces cerevisiae (strain ATCC 204508 / S288c)"],
            4932,
            559292,
        ),
        (["fission yeast", 4896, 284812, "S. pombe 972h-", "taxid:4896"], 284812, 284812),
        (["E. coli", "E.coli K-12", "Escherichia coli str. K-12 substr. MG1655"], 511145, 83333),
        ([83333, 511145, 316407, 595496], 511145, 83333),
        (["Bacillus subtilis", "B. subtilis subsp. subtilis str. 168"], 224308, 224308),
        (["Homo sapiens (Human)", "H. sapiens"], 9606, 9606),
        ([83334], 83334, 83334),
    ],
)
def test_each_source_is_asked_for_its_own_number(spellings, in_string, elsewhere):
    for taxon in spellings:
        assert all(f"/{in_string}." in path for path in resolve(taxon, "string").files.values())
        assert resolve(taxon, "complexportal").files["data"].endswith(f"/{elsewhere}.tsv")
        for source in ("complexportal", "intact", "biogrid"):
            dataset = resolve(taxon, source)
            assert dataset.files["sequences"].endswith(f"/{elsewhere}.fasta")
            assert dataset.options["organism"] == elsewhere


def test_the_taxon_of_a_name():
    names = ("E. coli", "E. coli K-12", "E. coli O157:H7", "")
    assert list(map(taxon_of, names)) == [562, 83333, None, None]


def test_numbers_that_led_to_files_still_lead_to_them():
    portal = resolve(562, "complexportal")
    assert [remote.path for remote in portal.remotes] == [
        "complexportal/current/562.tsv",
        "uniprot/current/562.fasta",
    ]
    assert portal.taxon == resolve("E. coli K-12", "string").taxon  # so it is not searched there
    assert "/511145." in resolve(562, "string").files["data"]
    for release, taxon in [("11.5", 4896), ("12.0", 284812)]:
        assert f"/{taxon}." in resolve(4896, "string", {"string": release}).files["data"]


@pytest.mark.parametrize(
    ("taxon", "source", "message"),
    [
        ("E. coli O157:H7", "complexportal", "not a strain of Escherichia coli.*NCBI taxon number"),
        ("E. coli K-12 DH10B", "string", "not a strain.*say 'E. coli' for 83333"),
        ("Saccharomyces cerevisiae W303", "intact", "not a strain"),
        ("Human herpesvirus", "string", "not a model organism.*fission yeast.*NCBI taxon number"),
        ("fly", "corum", "corum has nothing for fly.*complexportal may"),
    ],
)
def test_what_is_not_known_is_refused(taxon, source, message):
    with pytest.raises(InputError, match=message):
        resolve(taxon, source)


@pytest.mark.parametrize(
    ("organism", "label", "fits"),
    [
        (83333, "Escherichia coli O157:H7", False),
        (83333, "Escherichia coli", True),
        ("yeast", "S. cerevisiae W303", True),
        ("human", "Human herpesvirus 1", False),
        ("Zea mays", "Zea mays B73", True),
    ],
)
def test_rows_that_have_only_a_name(organism, label, fits):
    assert find_organism(organism).matches(label) == fits


@pytest.mark.parametrize(
    ("source", "role", "other"),
    [("complexportal", 0, "corum"), ("string", 0, "intact"), ("intact", 1, "string")],
)
def test_a_source_without_the_species_names_another(source, role, other, mirror, settings, target):
    remote = resolve(12345, source).remotes[role]
    if remote.source == "uniprot":
        mirror.serve(remote, b"")
    with pytest.raises(
        DownloadError, match=f"{remote.source} has nothing for the taxon 12345.* {other} "
    ):
        download(remote, target, settings)


def test_the_evidence_chooses_the_file_of_string(monkeypatch):
    plain = "resources/downloads/string/12.5/9606.protein.physical.links.v12.5.txt.gz"
    for row in ({}, {"evidence": "all"}):
        assert resolve(9606, "string", **row).files["data"] == plain
    assert "links.full." in resolve(9606, "string", evidence="species").files["data"]
    monkeypatch.chdir(ROOT)
    for network in settings_from(["config/paper.yaml"], []).networks.values():
        assert network.options["evidence"] == "experiments"


def test_the_manual_has_the_numbers_of_the_table():
    manual = (ROOT / "docs/sources.md").read_text()
    for model in MODEL_ORGANISMS:
        numbers = [find_organism(model.name).taxon_in(one) for one in ("string", "uniprot")]
        if model.strain:
            assert f"| `{model.name}` | {model.species} | {numbers[0]} | {numbers[1]} |" in manual
        else:
            assert f"`{model.name}` {model.species}" in manual and set(numbers) == {model.species}
