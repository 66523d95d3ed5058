"""`graphmotif run`: starting Snakemake, and showing its work in a few lines.

The command's arguments go in. Progress by stage, warnings, errors and the summary come out, and
everything else goes to a log. Start with `running.py`.
"""
