import json

from graphmotif.files import sha256_of
from tests.mirror import Mirror, cut, fill_with_paper_species, status, web_page
from tests.projects import Project, found


def test_the_paper_config_runs_from_an_unreliable_mirror(tmp_path, needs):
    needs("blastp", "diamond")
    project = Project(tmp_path, "paper")
    with Mirror() as mirror:
        truth = fill_with_paper_species(mirror)
        mirror.fail("9606.protein.physical", status(429), status(500), cut())
        mirror.fail("download_current_file", web_page())
        arguments = [
            *("--configfile", "config/paper.yaml", "--config", "search_chunks=1", "solvers=auto"),
            f"downloads={{mirror: '{mirror.url}', backoff_seconds: 0}}",
            "conservation={enabled: false}",
        ]
        output = project.run("--keep-going", *arguments, fails=True)
        without_corum = found(project)
        assert "the reply is a web page" in output and "11 of 15 pairs are missing" in output
        for name in ("summary.txt", "report.html", "run.json"):
            assert "of rat could not be downloaded: rat in" in (project.results / name).read_text()
        assert "incomplete" not in project.run(*arguments)
    expected = {
        pair
        for source, species in [("complexportal", "yeast fly"), ("corum", "human mouse rat bovine")]
        for pair, fate in truth[source].items()
        if pair[0] in species.split() and pair[1] in ("yeast", "fly", "human")
        if fate.planted == "conserved"
    }
    assert found(project) == expected
    assert without_corum == {pair for pair in expected if pair[0] in ("yeast", "fly")}
    assert len({pair[:2] for pair in expected}) == 15
    assert all(row["gene"] for row in project.table("matches.tsv"))

    assert "transferred" not in (project.results / "summary.txt").read_text()

    path = "resources/downloads/string/12.5/9606.protein.physical.links.full.v12.5.txt.gz"
    record = json.loads((project.results / "run.json").read_text())["inputs"][path]
    assert (record["release"], record["licence"]) == ("12.5", "CC BY 4.0")
    assert record["sha256"] == sha256_of(tmp_path / path)
