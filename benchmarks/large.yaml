# The paper's experiment on two large scored networks, described in docs/benchmarks.md.
# Name the folder of the data with --config data_dir=DIR.
name: large
species: benchmarks/snapshot_species.tsv
networks: benchmarks/large_networks.tsv
aligner: diamond
timeout: 10
