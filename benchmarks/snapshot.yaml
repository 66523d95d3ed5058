# The paper's experiment on a snapshot of real data, described in docs/benchmarks.md.
# Name its folder with --config data_dir=DIR, and add hits_dir=DIR/hits to skip BLAST.
name: snapshot
species: benchmarks/snapshot_species.tsv
networks: benchmarks/snapshot_networks.tsv
