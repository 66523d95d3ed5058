"""Everything in a result folder: tables, Figure 2, the report and the record of the run.

The records of all jobs go in, and files come out. Start with `result_tables.py`, which lists every
table, then `run_report.py`. `findings.py` puts each result into words, `legend.py` gives each
answer its colour, and `page.py` fills the report's `templates/`.
"""
