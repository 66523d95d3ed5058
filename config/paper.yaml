# The paper's six species and three networks, from today's public databases.
#
# The paper's own files, collected by the authors of Torque, are no longer available, so its
# counts will not be reproduced exactly. The downloads were never tried against the real databases.
# Each network keeps only interactions from experiments in its own species. Interactions that were
# copied from another species would make complexes look conserved.
# CORUM may be used for non-commercial purposes only.

name: paper
species: config/paper_species.tsv
networks: config/paper_networks.tsv

# BLASTp's scores at a fraction of its cost. Without BLAST+ and DIAMOND: --config aligner=pyhmmer
aligner: diamond-blastp

conservation:
  enabled: true
