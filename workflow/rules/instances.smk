"""Stage 3: colour, prune, and keep the feasible complexes."""


checkpoint screen:
    localrule: True
    input:
        unpack(lambda wildcards: plan.pair_files(**wildcards)),
    output:
        plan.screening("{analysis}", "{species}", "{network}"),
    params:
        policy=lambda wildcards: plan.policy(wildcards.analysis),
    log:
        f"{LOGS}/screen/{{analysis}}/{{species}}/{{network}}.log",
    threads: 1
    resources:
        mem_mb=scaled(600, 20),
        runtime=minutes(10, 0.5),
    conda:
        TOOLS
    script:
        "../scripts/screen.py"
