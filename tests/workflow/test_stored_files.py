"""Nothing that was downloaded is lost, and no result outlives the content that it came from."""

import json
import os

from graphmotif.files import sha256_of
from graphmotif.sources.synthetic import write_example
from tests.mirror import Mirror
from tests.projects import Project, found


def test_a_download_outlives_reruns_and_pins_and_its_replacement_is_noticed(tmp_path, example):
    project = Project(tmp_path)
    write_example(tmp_path / "data", 1)
    (tmp_path / "hits").mkdir()
    rows = (example.results / "hits/blastp/gamma_alpha.tsv").read_text()
    strangers = "".join(f"other{n}\tALPHA0001\t1e-50\t200\n" for n in range(100))
    (tmp_path / "hits/gamma_alpha.tsv").write_text(rows + strangers)
    project.sheet("species", ("gamma", "data/gamma.complexes.tsv"))
    project.configure(hits_dir="hits", solvers=["auto"], conservation={})
    with Mirror() as mirror:
        mirror.files["/net.tsv"] = (tmp_path / "data/alpha.network.tsv").read_bytes()
        project.sheet("networks", ("alpha", f"{mirror.url}/net.tsv"))
        assert project.run().count("rows name a query that is unknown") == 1
    matched, stored = found(project), project.stamps("resources/downloads/**/*")
    (file,) = tmp_path.glob("resources/downloads/url/*/net.tsv")
    path = str(file.relative_to(tmp_path / "resources/downloads"))

    # From here on the server is gone.
    project.configure(downloads={"checksums": {path: "0" * 64}})
    assert "The file is kept" in project.run(fails=True)
    project.configure(downloads={"checksums": {path: sha256_of(file)}, "mirror": mirror.url})
    os.utime(tmp_path / "data/gamma.complexes.tsv")
    output = project.run()
    assert set(project.jobs()) == {"provenance", "all"}
    assert output.count("rows name a query that is unknown") == 1  # raised in the first run
    project.run("--forceall", "--until", "download")
    assert project.jobs()["download"] == 1
    assert matched and project.stamps("resources/downloads/**/*") == stored

    # The same size and date, and none of the interactions of the matches.
    project.configure(downloads={})
    text = file.read_text()
    for protein in {row["protein"] for row in project.table("matches.tsv")}:
        text = text.replace(f"\n{protein}\t", f"\n{protein.replace('ALPHA', 'OMEGA')}\t")
    file.write_text(text)
    os.utime(file, ns=(stored[file], stored[file]))
    project.run()
    assert not found(project)
    record = json.loads((project.results / "run.json").read_text())
    assert record["inputs"][f"resources/downloads/{path}"] == {"sha256": sha256_of(file)}
    assert "no longer the file that was downloaded" in record["warnings"][0]
    for name in ("summary.txt", "report.html"):
        assert (project.results / name).read_text().count("no longer the file") == 1
