"""From names to files in the cache, and to a study, through the loopback mirror."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path

import pytest

from graphmotif.cli.config_check import check_inputs
from graphmotif.config.by_name import Cache, distinct, network_row, species_row, write_study
from graphmotif.config.settings import settings_from
from graphmotif.errors import DownloadError, InputError
from graphmotif.readers.complexes.complex_search import NoSingleComplex
from graphmotif.readers.inputs import read_complexes_input, read_network_input
from graphmotif.sources.databases import DOWNLOADS, DownloadSettings
from graphmotif.sources.download import download
from graphmotif.sources.stored import download_record
from tests.mirror import Mirror, fill_with_paper_species, fill_with_real_files, status


@pytest.fixture(scope="module")
def served():
    with Mirror() as server:
        fill_with_paper_species(server)
        yield server


@pytest.fixture
def cache(served, tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "my cache"))
    served.requests.clear()
    return Cache(settings=DownloadSettings(mirror=served.url, retries=0))


def test_files_are_downloaded_once_with_progress(cache, served, tmp_path, capsys):
    def ask(cache):
        return (
            cache.network(network_row("yeast")),
            cache.complex("CPX-30001", "Homo sapiens"),
            cache.proteome(9606),
        )

    network, entry, proteome = first = ask(cache)
    assert "4932.protein.physical.links.full.v12.5.txt.gz: 100%" in capsys.readouterr().err
    assert proteome == tmp_path / "my cache/graphmotif/downloads/uniprot/current/9606.fasta"
    assert download_record(network.files["data"])["licence"] == "CC BY 4.0"
    report = read_network_input(network.name, network.files, network.options, 1).reports[0]
    assert report.dropped["not the chosen kind of evidence"] and not report.warnings
    files = {"data": entry.path, "sequences": proteome}
    assert entry.complex in read_complexes_input("", files, entry.options, 1).data
    served.requests.clear()
    assert ask(Cache(settings=cache.settings)) == first and not served.requests


def test_a_cache_stays_with_its_release_and_checks_pins(cache, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    (old := cache.folder / "string/12.0/any.gz").parent.mkdir(parents=True)
    old.write_bytes(b"")
    assert Cache().settings.release("string") == "12.0"
    with pytest.raises(InputError, match="not the pinned"):
        Cache(settings=DownloadSettings(checksums={"string/12.0/any.gz": "0" * 64}))


def test_two_askers_share_one_download(cache, served):
    with ThreadPoolExecutor(4) as pool:
        found = set(pool.map(lambda _: cache.proteome("fly"), range(4)))
    paths = [request.path for request in served.requests]
    assert len(found) == 1 and len(paths) == len(set(paths))


def test_a_cache_that_cannot_be_written(cache, tmp_path):
    (tmp_path / "file").write_text("")
    with pytest.raises(DownloadError, match="could not be written"):
        Cache(tmp_path / "file", cache.settings).proteome("fly")


def test_corum_is_fetched_only_if_it_is_needed(cache, served):
    assert cache.complex("synthetic complex C01", "rat").complex.id == "CPX-50001"
    with pytest.raises(NoSingleComplex):
        cache.complex("nothing", "fly")
    assert not any("corum" in request.path for request in served.requests)
    served.fail("corum", status(403))
    with pytest.raises(NoSingleComplex, match=r"CPX-50001(.|\n)*CORUM was not searched.*403"):
        cache.complex("C01", "rat")
    found = cache.complex("50001", "rat")
    assert found.complex.id == "50001" and "non-commercial" in found.report.notes[-1]


def test_real_complexes(shared, tmp_path):
    with Mirror() as mirror:
        fill_with_real_files(mirror, shared)
        cache = Cache(tmp_path, DownloadSettings(mirror=mirror.url, retries=0))
        cache.complex("TFIIH", "human")
        assert cache.complex("TFIIH", "yeast").complex.id == "CPX-1659"
    tfiih = cache.complex("TFIIH", "human").complex  # From here on the server is gone.
    assert (tfiih.id, len(tfiih.members)) == ("1009", 10)
    for name, first, count in [
        ("APC/C", "CPX-6087", 3),
        ("exosome", "CPX-476", 11),
        ("complex I", "CPX-577", 23),
    ]:
        with pytest.raises(NoSingleComplex, match=first) as caught:
            cache.complex(name, "human")
        assert (caught.value.choices[0].id, len(caught.value.choices)) == (first, count)


@pytest.fixture
def own_files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("b").mkdir()
    for name in ("my.tsv", "b/my.tsv", "yeast", "a, b.tsv"):
        Path(name).write_text("P1\tP2\n")
    Path("my.txt").write_text(">P1\nMKV\n")


@pytest.mark.parametrize(
    ("given", "cells"),
    [
        ("yeast", ["yeast", "string", None, "experiments"]),
        ("IntAct, 4932", ["yeast", "intact", None, "experiments"]),
        ("yeast,none", ["yeast", "none", "uniprot", None]),
        ("yeast,my.tsv", ["yeast", "my.tsv", "uniprot", None]),
        ("yeast,my.txt", ["yeast", "string", "my.txt", "experiments"]),
        ("my.txt,my.tsv", ["my.tsv", "my.tsv", "my.txt", None]),
        (("a, b.tsv", Path("my.txt")), ["a, b.tsv", "a, b.tsv", "my.txt", None]),
        ("my.txt", ["my.txt", "none", "my.txt", None]),
    ],
)
def test_any_part_of_a_species_can_be_a_file(own_files, given, cells):
    assert list(map(network_row(given).get, ["name", "source", "sequences", "evidence"])) == cells


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ("yeast,fly", "two organisms"),
        ("yeast,intact,my.tsv", "two sources or files"),
        ("yeast,corum", "'corum' is unknown here; use string"),
        ("yeast,mine.tsv", "mine.tsv: is no file"),
        ("./yeast", "needs a FASTA or an organism"),
        ("string,my.txt", "string needs an organism"),
        ("", "needs a FASTA or an organism"),
    ],
)
def test_parts_that_make_no_species(own_files, given, message):
    with pytest.raises(InputError, match=message):
        network_row(given)


def test_files_of_one_name_are_told_apart_and_a_study_finds_them(own_files, tmp_path, monkeypatch):
    hosts = ["my.tsv,my.txt", "b/my.tsv,my.txt", "my.txt,my.tsv"]
    assert [row["name"] for row in distinct(map(network_row, hosts))] == ["my.tsv", "b/my.tsv"]
    assert species_row("human,corum")["sequences"] == "uniprot"
    with pytest.raises(InputError, match="has only sequences; add a file of complexes"):
        write_study("study", "my.txt", "yeast")
    write_study("study", "human,my.tsv", [*hosts, "fly"])
    monkeypatch.chdir("study")
    settings = settings_from(["config/config.yaml"], [])
    assert settings.species["human"].files["data"] == str(tmp_path / "my.tsv")
    assert len(settings.pairs) == 3


def test_a_study_is_read_as_a_run_reads_it(cache, tmp_path, monkeypatch):
    written = write_study(
        tmp_path / "my study", "human", ["yeast", 559292, "D. melanogaster", 9606]
    )
    assert [path.name for path in written] == ["config.yaml", "species.tsv", "networks.tsv"]
    monkeypatch.chdir(tmp_path / "my study")
    settings = settings_from(["config/config.yaml"], [])
    assert settings.pairs == [("human", "yeast"), ("human", "fly")]
    assert settings.config["conservation"]["enabled"]
    for path, remote in settings.remotes.items():
        download(
            remote, Path(DOWNLOADS, path), replace(settings.downloads, mirror=cache.settings.mirror)
        )
    text = "\n".join(check_inputs(settings))
    assert text.count("interactions rest on experiments in this species") == 3
    assert "not downloaded" not in text and "transferred" not in text


@pytest.mark.parametrize(
    ("of", "hosts", "options", "message"),
    [
        ("human", ["yeast", "yeti"], {}, "'yeti' is not a model organism"),
        ("yeast", [4932], {}, "another one to look in"),
        ("yeast", [], {}, "another one to look in"),
        ("yeast", "fly", {"complex_source": "corum"}, "corum has nothing for yeast"),
        ("yeast", "fly", {"network_source": "a.tsv"}, "use string, biogrid, intact"),
        ("yeast", "fly", {"evidence": "best"}, "'best' is unknown"),
        ([562, "E. coli"], "fly", {}, "562 and 83333 are both E. coli"),
    ],
)
def test_a_bad_study_writes_nothing(of, hosts, options, message, tmp_path):
    with pytest.raises(InputError, match=message):
        write_study(tmp_path, of, hosts, **options)
    assert not list(tmp_path.iterdir())


def test_a_study_overwrites_nothing(tmp_path):
    (own := tmp_path / "config/networks.tsv").parent.mkdir()
    own.write_text("mine")
    with pytest.raises(InputError, match=r"networks\.tsv would be overwritten"):
        write_study(tmp_path, "human", "yeast")
    assert list(own.parent.iterdir()) == [own] and own.read_text() == "mine"
    with pytest.raises(InputError, match="cannot be written"):
        write_study(own, "human", "yeast")
