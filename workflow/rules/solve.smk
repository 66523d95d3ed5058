# Stage 4: solve the feasible complexes, a batch in each job.

BATCH = "{species}/{network}/solved-{first}-{last}"
SOLVER_COUNT = 1 + len(plan.config["solvers"]) + len(plan.config["external_solvers"])
SIGNIFICANCE = plan.conservation["significance"]
SECONDS_A_DRAW = SIGNIFICANCE["timeout"] / 10 if SIGNIFICANCE["model"] == "rewiring" else 0.01


rule compile:
    """Compile the solvers early and once, so that the first batches do not all do it."""
    output:
        touch(f"{WORK}/compiled-{{half}}"),
    log:
        f"{LOGS}/compile-{{half}}.log",
    priority: 1
    localrule: True
    conda:
        TOOLS
    threads: 1
    resources:
        mem_mb=1000,
        runtime=minutes(10),
    message:
        "Compiling the solvers for this processor ({wildcards.half})"
    script:
        "../scripts/compile.py"


rule compare:
    """Time every solver on a batch of feasible complexes, as the paper does."""
    input:
        unpack(batch_files(COMPARISON)),
        compiled=ancient(expand(rules.compile.output, half=["search", "others"])),
    output:
        f"{plan.records(COMPARISON)}/{BATCH}.json",
    log:
        f"{LOGS}/compare/{BATCH}.log",
    conda:
        TOOLS
    threads: 1
    resources:
        mem_mb=scaled(1000 + plan.config["memory_mb"], 20),
        runtime=batch_minutes(SOLVER_COUNT * plan.config["timeout"]),
    params:
        policy=plan.policy(COMPARISON),
        settings=verbatim(plan.pick("solvers", "external_solvers", "timeout", "memory_mb", "seed")),
    message:
        "Timing the solvers on {wildcards.species} complexes {wildcards.first} to {wildcards.last} in the network {wildcards.network}"
    script:
        "../scripts/compare.py"


rule conserve:
    """Find the best match of each complex of a batch, and weigh the evidence for it."""
    input:
        unpack(batch_files(CONSERVATION)),
        compiled=ancient(expand(rules.compile.output, half="search")),
    output:
        f"{plan.records(CONSERVATION)}/{BATCH}.json",
    log:
        f"{LOGS}/conserve/{BATCH}.log",
    conda:
        TOOLS
    threads: 1
    resources:
        mem_mb=scaled(1000 + plan.config["memory_mb"], 20),
        runtime=batch_minutes(plan.conservation["timeout"] + plan.conservation["tie_break_timeout"]),
    params:
        policy=verbatim(plan.policy(CONSERVATION)),
        settings=plan.pick("memory_mb", "seed")
        | plan.pick_conservation("objective", "timeout", "tie_break_timeout")
        | plan.pick_conservation("min_score", "max_added_degree", "alternatives"),
    message:
        "Matching {wildcards.species} complexes {wildcards.first} to {wildcards.last} in the network {wildcards.network}"
    script:
        "../scripts/conserve.py"


rule significance:
    """Compare each match of a batch with what the same search finds by chance."""
    input:
        unpack(batch_files(CONSERVATION)),
        matches=rules.conserve.output[0],
    output:
        f"{plan.records(CONSERVATION)}/{{species}}/{{network}}/tested-{{first}}-{{last}}.json",
    log:
        f"{LOGS}/significance/{BATCH}.log",
    conda:
        TOOLS
    threads: 1
    resources:
        mem_mb=scaled(1000, 50),
        runtime=batch_minutes(SIGNIFICANCE["draws"] * SECONDS_A_DRAW),
    params:
        policy=verbatim(plan.policy(CONSERVATION)),
        settings=SIGNIFICANCE | plan.pick("seed") | plan.pick_conservation("objective"),
    message:
        "Testing the matches of {wildcards.species} complexes {wildcards.first} to {wildcards.last} in the network {wildcards.network} against chance"
    script:
        "../scripts/significance.py"
