"""The counts that the reference data documents for its files."""

import pytest

from graphmotif.readers.complexes.complex_formats import read_complexes
from graphmotif.readers.detect import check_file
from graphmotif.readers.networks.network_formats import load_network
from tests.readers.samples import identify

CORUM = "corum3.0_allComplexes.txt.gz"
STRING_FASTA = "4932.protein.sequences.v12.0.fa.gz"
HUMAN_FASTA = "human_swissprot2014.fasta.gz"


def sequences_found(shared, identifiers, fasta, mapping=None):
    path = shared / "data/sequences" / fasta
    return len(identify(identifiers, path, mapping, 0.5)[0])


@pytest.mark.parametrize(
    ("name", "rows", "proteins", "edges", "fasta", "with_sequence"),
    [
        ("yeast_intact2013", 41_440, 5_739, 36_226, "yeast_uniprot.fasta.gz", 5_738),
        ("fly_dip", 21_975, 7_048, 21_791, "fly_dip.fasta.gz", 7_048),
        ("human_intact2013", 37_956, 8_777, 28_366, HUMAN_FASTA, 8_535),
        ("fly_mentha2017", 41_377, 9_085, 41_377, "fly_genes.fasta.gz", 5_733),
    ],
)
def test_networks(shared, name, rows, proteins, edges, fasta, with_sequence):
    network = load_network(shared / f"data/networks/{name}.tsv.gz")
    assert network.report.rows_read == rows
    assert (len(network.proteins), len(network.edges)) == (proteins, edges)
    assert sequences_found(shared, network.proteins, fasta) == with_sequence


def test_biogrids_rna_rows_are_dropped(shared):
    network = load_network(shared / "data/formats/biogrid.tab3.txt")
    assert network.report.dropped["a partner is not a protein"] == 2
    assert "Q08909" not in network.proteins


def test_string_at_high_confidence(shared):
    path = shared / "data/networks/4932.protein.physical.links.v12.0.txt.gz"
    network = load_network(path, min_score=700, organism="yeast")
    assert network.report.rows_read == 352_606
    assert (len(network.proteins), len(network.edges)) == (3_384, 43_030)


@pytest.mark.parametrize(
    ("name", "organism", "count", "size_4_to_25", "proteins", "fasta", "with_sequence"),
    [
        ("CYC2008_complex.tab.gz", None, 408, 144, 1_627, STRING_FASTA, 1_627),
        ("fly_go2021.tsv.gz", None, 592, 275, 2_833, "fly_genes.fasta.gz", 2_184),
        (CORUM, 9606, 2_916, 909, 3_673, HUMAN_FASTA, 3_622),
        (CORUM, "mouse", 678, 158, 1_251, "mouse_swissprot2014.fasta.gz", 1_193),
        (CORUM, "Rat", 448, 132, 710, "rat_swissprot2014.fasta.gz", 593),
        (CORUM, "Bos taurus", 75, 36, 268, "bovine_swissprot2014.fasta.gz", 230),
        # Six proteins more than documented: each stands alone in brackets, so it is a member.
        ("complexportal_559292.tsv.gz", 4932, 620, 231, 1_856, "yeast_uniprot.fasta.gz", 1_855),
    ],
)
def test_complexes(shared, name, organism, count, size_4_to_25, proteins, fasta, with_sequence):
    complexes = read_complexes(shared / "data/complexes" / name, organism).values()
    # The documented counts leave out sets of alternatives.
    members = [[m for m in c.members if m not in c.alternatives] for c in complexes]
    assert len(members) == count
    assert sum(4 <= len(group) <= 25 for group in members) == size_4_to_25
    distinct = {member for group in members for member in group}
    assert len(distinct) == proteins
    assert sequences_found(shared, distinct, fasta) == with_sequence


@pytest.mark.parametrize(
    ("name", "format", "rows"),
    [
        ("biogrid.tab3.txt", "biogrid", 50),
        ("biogrid_3.1.92.mitab.txt", "mitab", 300),
        ("intact.mitab25.txt", "mitab", 199),
        ("intact.mitab27.txt", "mitab", 200),
        ("string.protein.links.v12.0.txt.gz", "string", 199),
        ("string.protein.physical.links.full.v12.0.txt", "string", 300),
        ("string.protein.aliases.v12.0.txt", "string-aliases", 300),
        ("string.protein.info.v12.0.txt", "string-info", 300),
        ("corum_coreComplexes.txt", "corum", 300),
        ("complexportal_9606.complextab.tsv", "complex-portal", 200),
        ("CYC2008_complex.tab", "cyc2008", 300),
        ("uniprot.fasta", "fasta", 50),
        ("uniprot_idmapping.dat", "uniprot-idmapping", 20),
        ("uniprot_idmapping_web.tsv", "uniprot-web", 300),
        ("galFiltered.sif", "sif", 359),
        ("msigdb_reactome.gmt", "gmt", 100),
    ],
)
def test_format_samples(shared, name, format, rows):
    report = check_file(shared / "data/formats" / name)
    assert (report.format, report.rows_read) == (format, rows)
