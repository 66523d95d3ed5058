"""Graph Motif solvers. They know graphs, colours and motifs, and nothing of proteins or files."""
