# Stage 3: colour, prune, and keep the feasible complexes.


checkpoint screen:
    """Colour the network by each complex, prune it, and keep the feasible complexes."""
    input:
        unpack(lambda wildcards: plan.pair_files(**wildcards)),
    output:
        screening=plan.screening("{analysis}", "{species}", "{network}"),
        members=plan.members("{analysis}", "{species}", "{network}"),
    log:
        f"{LOGS}/screen/{{analysis}}/{{species}}/{{network}}.log",
    priority: 2  # so that all batches are known early
    localrule: True
    conda:
        TOOLS
    threads: 1
    resources:
        mem_mb=scaled(600, 20),
        runtime=minutes(10, 0.5),
    params:
        policy=lambda wildcards: plan.policy(wildcards.analysis),
    message:
        "Colouring and pruning the network {wildcards.network} for the complexes of {wildcards.species} ({wildcards.analysis})"
    script:
        "../scripts/screen.py"
