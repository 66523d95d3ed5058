# The offline example: synthetic species, generated from the seed.
# For your own data, change the name and the rows of the two sheets.
# README.md in this folder explains every key and column.

name: example                  # results go to results/<name>/
species: config/species.tsv    # whose complexes to look for
networks: config/networks.tsv  # where to look; each species is sought in every network but its own
seed: 1

evalue: 1e-7                   # the largest E-value of a hit in the paper's experiment
search_chunks: 2               # BLAST jobs for each network; raise it for real data

# The paper's experiment: look for exact matches of complexes of these sizes, and time every solver.
min_size: 4
max_size: 25
timeout: 500                   # seconds for one solver on one complex
batch_size: 50                 # the most complexes of one species and network in a job

# Which complexes are conserved in each network, and which of its proteins are their subunits?
conservation:
  enabled: true
  max_q_value: 0.05            # the largest q-value of a conserved complex
  alternatives: 2              # further matches to list, such as paralogous complexes
  exclude: []                  # proteins or genes that no match may use
