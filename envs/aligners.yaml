# The outside programs, for `--sdm conda`. Jobs keep the Python that runs Snakemake.
channels: [conda-forge, bioconda, nodefaults]
dependencies:
  - blast=2.12.0
  - diamond=2.1.3
