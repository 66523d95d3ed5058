"""The two answers, for a species without a network and for a shorter list."""

import json

import graphmotif
from tests.projects import own_files, small_project

MEASURES = ["complex", "verdict", "subunits", "score", "p_value"]


def test_a_short_list_and_a_species_without_a_network(tmp_path, example):
    project = small_project(tmp_path, solvers=["auto"], min_size=2, conservation={"enabled": True})
    listed = tmp_path / "data/gamma.complexes.tsv"
    _, header, *rows = listed.read_text().splitlines()
    wanted = ["C02", "C29", "C31", "C32", "C33"]
    listed.write_text("\n".join([header, *(f"my {row}" for row in rows if row[:3] in wanted)]))
    project.sheet("networks", own_files("alpha", "network"), ("new", "", "beta.fasta"))
    assert "new has no network" in project.run()
    ours, whole = (graphmotif.read_results(one.results) for one in (project, example))

    for table, columns in (
        ("conservation_summary", MEASURES),
        ("conservation", ["member", "protein", "probability"]),
    ):
        short = (
            ours[table].query("network == 'alpha'").assign(complex=lambda t: t["complex"].str[3:])
        )
        full = whole[table].query(
            f"species == 'gamma' and network == 'alpha' and complex in {wanted}"
        )
        assert short[columns].reset_index(drop=True).equals(full[columns].reset_index(drop=True))

    summary = ours["conservation_summary"].query("network == 'new'").set_index("complex")
    assert summary.loc["my C32", ["subunits", "verdict"]].tolist() == ["all", "not tested"]
    assert summary.loc["my C33", ["subunits", "verdict"]].tolist() == ["none", "too few homologues"]
    assert summary["p_value"].isna().all() and set(ours["complexes"]["network"]) == {"alpha"}
    members = ours["conservation"].query("network == 'new' and complex == 'my C32'")
    assert (
        members["gene"].tolist()
        == members["member_gene"].tolist()
        == [f"cpx32{x}" for x in "abcde"]
    )
    assert set(members["member_status"]) == {"orthologue"}
    assert not json.loads((project.results / "run.json").read_text())["warnings"]
