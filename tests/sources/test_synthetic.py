import csv
import itertools
import shutil
import statistics
import subprocess

import networkx as nx
import pytest

from graphmotif.sources.synthetic import NETWORKS, SPECIES, write_example

HARD_CASES = ("only hub", "split", "diverged", "random", "faint", "outside", "paralogous")


def read_table(path):
    comment, *lines = path.read_text().splitlines()
    assert comment.startswith("# Synthetic")
    return list(csv.DictReader(lines, delimiter="\t"))


def read_network(path):
    return nx.Graph((row["protein_a"], row["protein_b"]) for row in read_table(path))


def contents(folder, seed):
    write_example(folder, seed)
    return {path.name: path.read_text() for path in folder.iterdir()}


def test_the_seed_decides_the_files(tmp_path):
    files = contents(tmp_path / "a", 1)
    assert files == contents(tmp_path / "b", 1)
    assert files["gamma.fasta"] != contents(tmp_path / "c", 2)["gamma.fasta"]
    assert set(files) == {
        "truth.tsv",
        *(f"{name}.{kind}" for name in SPECIES for kind in ("fasta", "complexes.tsv")),
        *(f"{name}.network.tsv" for name in NETWORKS),
    }
    assert files["alpha.fasta"].startswith(">ALPHA0001 GN=bkg1 synthetic\nM")


def test_networks_are_simple_and_have_hubs(tmp_path):
    write_example(tmp_path, 1)
    for name in NETWORKS:
        network = read_network(tmp_path / f"{name}.network.tsv")
        degrees = [degree for _, degree in network.degree]
        assert len(network) > 300
        assert max(degrees) > 8 * statistics.median(degrees)
        assert network.number_of_edges() == len(read_table(tmp_path / f"{name}.network.tsv"))
        assert nx.number_of_selfloops(network) == 0


def blast_members(folder, complexes, network):
    """Bit scores by query and subject, for all species' members against one species."""
    members = {member for listed in complexes.values() for member in listed}
    records = "".join((folder / f"{name}.fasta").read_text() for name in SPECIES).split(">")[1:]
    queries = "".join(f">{record}" for record in records if record.split()[0] in members)
    options = {"cwd": folder, "check": True, "capture_output": True, "text": True}
    subprocess.run(["makeblastdb", "-dbtype", "prot", "-in", f"{network}.fasta"], **options)
    search = ["blastp", "-db", f"{network}.fasta", "-evalue", "1e-7"]
    hits = subprocess.run(
        [*search, "-outfmt", "6 qseqid sseqid bitscore"], input=queries, **options
    )
    return [(query, subject, float(bits)) for query, subject, bits in _rows(hits.stdout)]


def _rows(text):
    return (line.split("\t") for line in text.splitlines())


def best_hit_colours(hits, members, graph):
    by_rising_score = sorted(hits, key=lambda hit: hit[2])
    return {
        subject: query
        for query, subject, _ in by_rising_score
        if query in members and subject in graph
    }


def fewest_insertions(graph, colours):
    """Try every choice of one protein per colour, with up to two proteins added to it."""
    classes = [[v for v in colours if colours[v] == c] for c in set(colours.values())]
    for count in range(3):
        for chosen in itertools.product(*classes):
            if count == 0 and nx.is_connected(graph.subgraph(chosen)):
                return 0
            if count and _can_be_joined(graph, set(chosen), count):
                return count
    return None


def _can_be_joined(graph, chosen, additions):
    parts = list(nx.connected_components(graph.subgraph(chosen)))
    if additions == 0 or len(parts) == 1:
        return len(parts) == 1
    # Each part needs a new neighbour, so it is enough to try those of one.
    candidates = min((nx.node_boundary(graph, part) for part in parts), key=len)
    return any(_can_be_joined(graph, chosen | {added}, additions - 1) for added in candidates)


def observed_fate(graph, colours, size):
    if not colours:
        return "absent", "", ""
    deletions = size - len(set(colours.values()))
    insertions = fewest_insertions(graph, colours)
    components = nx.connected_components(graph.subgraph(colours))
    if size < 4:
        planted = "small"
    elif not any(len({colours[vertex] for vertex in part}) == size for part in components):
        planted = "gapped"
    else:
        planted = "broken" if insertions else "conserved"
    return planted, str(insertions), str(deletions)


@pytest.mark.skipif(not shutil.which("blastp"), reason="needs BLAST+")
@pytest.mark.parametrize("network", NETWORKS)
def test_the_truth_holds_under_blastp_and_brute_force(tmp_path, network):
    write_example(tmp_path, 1)
    graph = read_network(tmp_path / f"{network}.network.tsv")
    complexes = {
        (name, row["complex_id"]): row["members"].split(";")
        for name in SPECIES
        if name != network
        for row in read_table(tmp_path / f"{name}.complexes.tsv")
    }
    hits = blast_members(tmp_path, complexes, network)
    truth = {
        (row["species"], row["complex"]): (row["planted"], row["insertions"], row["deletions"])
        for row in read_table(tmp_path / "truth.tsv")
        if row["network"] == network
    }
    assert truth.keys() == complexes.keys()
    for key, (planted, *gaps) in truth.items():
        members = complexes[key]
        seen = observed_fate(graph, best_hit_colours(hits, members, graph), len(members))
        assert seen[0] == ("gapped" if planted in HARD_CASES else planted)
        assert planted in ("random", "outside", "paralogous") or list(seen[1:]) == gaps
    kinds = {planted for planted, _, _ in truth.values()}
    assert kinds == {"conserved", "broken", "gapped", "absent", "small", *HARD_CASES}
