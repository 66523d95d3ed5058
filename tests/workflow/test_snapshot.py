import re
import shutil

from graphmotif.tsv import read_tsv
from tests.projects import ROOT, Project, key


def test_the_papers_experiment_on_real_data(tmp_path, shared):
    project = Project(tmp_path, "snapshot")
    shutil.copytree(ROOT / "benchmarks", tmp_path / "benchmarks")
    data = shared / "data"
    project.run(
        "--configfile",
        "benchmarks/snapshot.yaml",
        "--config",
        f"data_dir={data}",
        f"hits_dir={data / 'hits'}",
    )

    known = {key(row): row for row in read_tsv(shared / "cases/paper_experiment.tsv")}
    complexes, runs = project.table("complexes.tsv"), project.table("runs.tsv")
    assert sum(4 <= int(row["size"]) <= 25 for row in complexes) == 3634
    assert {key(row) for row in complexes if row["feasible"] == "true"} == set(known)
    assert len(runs) == 6 * 101
    for row in runs:
        subtrees = known[key(row)]["subtrees"]
        assert row["size"] == known[key(row)]["size"]
        assert row["status"] == ("none" if subtrees == "0" else "found")
        assert row["count"] == (subtrees if row["solver"].endswith("count") else "")
    page = (project.results / "report.html").read_text()
    shown = re.sub(r"<script.*?</script>", "", page, flags=re.DOTALL)
    assert '"isSynthetic":false' in page and not re.search(r"\b[Ss]ynthetic", shown)
