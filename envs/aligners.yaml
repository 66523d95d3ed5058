# The outside programs, for `--sdm conda`. Jobs keep the Python that runs Snakemake, and
# with it pyhmmer. The aligner diamond-blastp needs both programs.
# Bioconda builds these versions for Linux and macOS, Apple silicon included.
channels: [conda-forge, bioconda, nodefaults]
dependencies:
  - blast=2.16.0
  - diamond=2.2.3
