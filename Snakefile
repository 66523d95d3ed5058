include: "workflow/Snakefile"


rule default:
    """The same as `all`, for plain `snakemake` in a checkout."""
    default_target: True
    input:
        rules.all.input,
    message:
        "All results are written"
