"""Steps that the tests of several readers share."""

from graphmotif.readers.proteins.fasta import read_fasta
from graphmotif.readers.proteins.species_files import SpeciesFiles, check_coverage


def identify(names, fasta, mapping=None, min_coverage=0, known_gene_names=None):
    """The sequences and gene names of a network's proteins, and the FASTA's report."""
    names, gene_names = list(names), known_gene_names or {}
    records, report = read_fasta(fasta)
    species = SpeciesFiles(records, mapping, names)
    found = species.find(names, gene_names)
    check_coverage(report, species, names, found, "network.tsv", min_coverage)
    return *species.identities(names, found, gene_names)[:2], report
