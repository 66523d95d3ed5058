"""Finding which proteins of a network are homologous to the members of complexes.

Sequences go in, or a user's own hit table. One table of hits for each species and network comes
out. Start with `pair_table.py`; `chunks.py` splits the search, `stores.py` keeps its hits, and
`aligners.py` names the aligners of `programs.py`, `diamond_blastp.py` and `phmmer.py`.
`supplied.py` reads a user's table, and `table_checks.py` asks whether it fits.

Matches by evidence have a search of their own, between whole proteomes. It starts in
`for_evidence.py`, takes its steps in `proteomes.py`, and finds weak hits with `deep.py`.
"""
