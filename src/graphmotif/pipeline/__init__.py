"""What the Snakemake rules need to know: paths, dependencies and resources."""
