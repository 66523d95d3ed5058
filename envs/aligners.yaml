# The outside programs, for `--sdm conda`. Jobs keep the Python that runs Snakemake.
# Bioconda builds these versions for Linux and macOS, Apple silicon included.
channels: [conda-forge, bioconda, nodefaults]
dependencies:
  - blast=2.16.0
  - diamond=2.2.3
