"""DIAMOND against BLASTp: processor time, and the share of BLASTp's pairs that it finds.

python -m benchmarks.aligners MEMBERS.fasta NETWORK NETWORK.fasta
"""

from __future__ import annotations

import os
import sys

from graphmotif.homology.pair_table import align
from graphmotif.readers.fasta import read_fasta
from graphmotif.readers.inputs import Proteins, read_network_input

if __name__ == "__main__":
    sequences = {record.id: record.sequence for record in read_fasta(sys.argv[1])[0]}
    members = Proteins("members", list(sequences), sequences, {})
    files = {"data": sys.argv[2], "sequences": sys.argv[3]}
    network = read_network_input("network", files, {}, 0).proteins
    seconds, pairs = {}, {}
    for aligner in ("blastp", "diamond"):
        before = os.times().children_user
        pairs[aligner] = {hit[:2] for hit in align(members, network, aligner, 1e-7, 1)}
        seconds[aligner] = os.times().children_user - before
        print(f"{aligner}: {len(pairs[aligner]):,} pairs in {seconds[aligner]:.1f} CPU seconds")
    recall = len(pairs["blastp"] & pairs["diamond"]) / len(pairs["blastp"])
    print(
        f"DIAMOND is {seconds['blastp'] / seconds['diamond']:.1f} times faster, recall {recall:.1%}"
    )
