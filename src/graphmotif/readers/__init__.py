"""Reading users' files, however they were saved.

A path goes in. A network, complexes, sequences or hits come out, each with a `ReadReport` of what
was kept, dropped and guessed. Start with `inputs.py`, which reads one row of a sheet, then
`networks/loading.py` and `complexes/loading.py`. All of them rest on `table.py` and `text.py`,
and `name_index.py` says which protein a name means in any of them.
"""
