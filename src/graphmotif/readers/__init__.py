"""Reading users' files, however they were saved.

A path goes in. A network, complexes, sequences or hits come out, each with a `ReadReport` of what
was kept, dropped and guessed. Start with `inputs.py`, which reads one row of a sheet; `prepared.py`
stores the result for later jobs, and `detect.py` tells what kind of input a file is.

`networks/`, `complexes/`, `proteins/` and `homologues/` each read one kind of file. All of them get
their rows from `tables/`, and share the rules in `identifiers.py` and `organisms.py`.
"""
