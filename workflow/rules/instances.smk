# Stage 3: colour, prune, keep the feasible complexes, and divide them among jobs.


rule screen:
    """Colour the network by each complex of some pairs, prune it, and keep the feasible ones."""
    input:
        holding(screen_sources),
    output:
        directory(f"{plan.bundled}/screened/{{analysis}}/{{bundle}}"),
    log:
        f"{LOGS}/screen/{{analysis}}/{{bundle}}.log",
    priority: 2  # so that all batches are known early
    localrule: True
    conda:
        TOOLS
    threads: 1
    resources:
        mem_mb=scaled(600, 20, files=located(screen_sources)),
        runtime=minutes(10, 0.5),
    params:
        pairs=located(screen_sources),
        policy=lambda wildcards: plan.policy(wildcards.analysis),
    message:
        "Colouring and pruning for the {wildcards.analysis} ({wildcards.bundle})"
    script:
        "../scripts/screen.py"


checkpoint schedule:
    """Divide the feasible complexes into batches of about equal work."""
    input:
        holding(schedule_sources),
        # No batch is planned before these, and none is solved again because of them.
        expand(f"{WORK}/compiled-{{half}}", half=["search", "others"]),
    output:
        plan.schedule("{analysis}"),
    log:
        f"{LOGS}/schedule/{{analysis}}.log",
    priority: 2
    localrule: True
    conda:
        TOOLS
    threads: 1
    resources:
        mem_mb=500,
        runtime=minutes(10),
    params:
        pairs=located(schedule_sources),
        sizes=lambda wildcards: plan.batching(wildcards.analysis),
    message:
        "Dividing the complexes of the {wildcards.analysis} among jobs"
    script:
        "../scripts/schedule.py"
