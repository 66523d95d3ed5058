"""A species' sequences, and the names that its proteins go by.

A FASTA file and a mapping table go in. Out come each protein's sequence and spellings, and a
`Proteome` with one sequence for each gene. Start with `species_files.py`; `name_index.py` says
which protein a name means in any file.
"""
