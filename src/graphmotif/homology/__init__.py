"""Which network proteins are homologous to which members of complexes."""
