"""Each job is a new process, so on small files it spends most of its time on imports."""

import subprocess
import sys

import pytest

HEAVY = {"Bio", "cryptography", "networkx", "numba", "openpyxl", "pandas", "requests", "scipy"}
FILES = "{'data': sys.argv[1], 'sequences': sys.argv[2]}"


@pytest.mark.parametrize(
    ("module", "call", "table", "unused"),
    [
        ("readers.inputs", f"read_network_input('n', {FILES}, {{}}, 1)", "A B", set()),
        ("readers.inputs", f"read_complexes_input('s', {FILES}, {{}}, 1)", "A B", set()),
        ("readers.homologues.hit_tables", "read_hits(sys.argv[1])", "A B 1e-30 120", {"numpy"}),
        ("readers.vertex_tables", "read_colors(sys.argv[1])", "A red", {"numpy"}),
        ("readers.prepared", "load_proteins", "", {"numpy", "graphmotif.readers.tables.table"}),
        ("config.settings", "load_schema('config')", "", {"numpy", "jsonschema"}),
    ],
)
def test_plain_files_need_no_heavy_library(write, module, call, table, unused):
    script = f"import sys, graphmotif.{module} as module; module.{call}; print(*sys.modules)"
    files = write(table + "\n"), write(">A\nMKV\n>B\nMKL\n", "proteins.fasta")
    loaded = subprocess.check_output([sys.executable, "-c", script, *files], text=True).split()
    fasta_needs = {"Bio", "numpy"} if FILES in call else set()
    assert not ((HEAVY | unused) - fasta_needs) & set(loaded)
