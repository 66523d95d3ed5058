# The paper's six species and three networks, from today's public databases.
#
# The paper's own files, collected by the authors of Torque, are no longer to be had, so its
# counts will not be reproduced exactly. The download addresses were never tried live.
# The networks hold experiments in their own species only, so that no verdict assumes what it tests.
# CORUM may be used for non-commercial purposes only.

name: paper
species: config/paper_species.tsv
networks: config/paper_networks.tsv

# BLASTp's scores at a fraction of its cost. Without BLAST+ and DIAMOND: --config aligner=pyhmmer
aligner: diamond-blastp

conservation:
  enabled: true
