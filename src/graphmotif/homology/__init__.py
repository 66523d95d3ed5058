"""Finding which proteins of a network are homologous to the members of complexes.

Sequences go in, or a user's own table. The hits of each species in each network come out. Start
with `network_hits.py`; `stores.py` keeps hits, and `aligners.py` names the aligners of
`programs.py`, `diamond_blastp.py` and `phmmer.py`. `supplied.py` reads a user's table, and
`table_checks.py` asks whether it fits.

Matches by evidence have a search of their own in `proteome_search.py`, which finds weak hits with
`deep.py`.
"""
