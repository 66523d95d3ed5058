# Stage 4: solve the feasible complexes, a batch in each job.

SOLVER_COUNT = 1 + len(plan.config["solvers"]) + len(plan.config["external_solvers"])
SIGNIFICANCE = plan.conservation["significance"]
SECONDS_A_DRAW = SIGNIFICANCE["timeout"] / 10 if SIGNIFICANCE["model"] == "rewiring" else 0.01


rule compile:
    """Compile the solvers in use early and once, so that the first batches do not all do it."""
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
    params:
        parts=plan.kernels(),
    message:
        "Compiling the solvers for this processor ({wildcards.half})"
    script:
        "../scripts/compile.py"


rule compare:
    """Time every solver on a batch of feasible complexes, as the paper does."""
    input:
        batch_inputs(COMPARISON),
    output:
        directory(f"{plan.records(COMPARISON)}/{SOLVED}/{{batch}}"),
    log:
        f"{LOGS}/compare/{{batch}}.log",
    conda:
        TOOLS
    threads: 1
    resources:
        mem_mb=scaled(1000 + plan.config["memory_mb"], 20, files=batch_files(COMPARISON)),
        runtime=batch_minutes(SOLVER_COUNT * plan.config["timeout"], batch_complexes(COMPARISON)),
    params:
        schedule=plan.locate(plan.schedule(COMPARISON)),
        policy=plan.policy(COMPARISON),
        settings=verbatim(plan.pick("solvers", "external_solvers", "timeout", "memory_mb", "seed")),
    message:
        "Timing the solvers ({wildcards.batch})"
    script:
        "../scripts/compare.py"


rule conserve:
    """Find the best match of each complex of a batch, and weigh the evidence for it."""
    input:
        batch_inputs(CONSERVATION),
    output:
        directory(f"{plan.records(CONSERVATION)}/{SOLVED}/{{batch}}"),
    log:
        f"{LOGS}/conserve/{{batch}}.log",
    priority: 2  # more steps follow it than follow `compare`
    conda:
        TOOLS
    threads: 1
    resources:
        mem_mb=scaled(1000 + plan.config["memory_mb"], 20, files=batch_files(CONSERVATION)),
        runtime=batch_minutes(
            plan.conservation["timeout"] + plan.conservation["tie_break_timeout"],
            batch_complexes(CONSERVATION),
        ),
    params:
        schedule=plan.locate(plan.schedule(CONSERVATION)),
        policy=verbatim(plan.policy(CONSERVATION)),
        settings=plan.pick("memory_mb", "seed")
        | plan.pick_conservation("objective", "timeout", "tie_break_timeout")
        | plan.pick_conservation("min_score", "max_added_degree", "alternatives"),
    message:
        "Matching complexes ({wildcards.batch})"
    script:
        "../scripts/conserve.py"


rule significance:
    """Compare each match of a batch with what the same search finds by chance."""
    input:
        batch_inputs(CONSERVATION),
        solved=rules.conserve.output[0],
    output:
        directory(f"{plan.records(CONSERVATION)}/{TESTED}/{{batch}}"),
    log:
        f"{LOGS}/significance/{{batch}}.log",
    priority: 1
    conda:
        TOOLS
    threads: 1
    resources:
        mem_mb=scaled(1000, 50, files=batch_files(CONSERVATION)),
        runtime=batch_minutes(SIGNIFICANCE["draws"] * SECONDS_A_DRAW, batch_complexes(CONSERVATION)),
    params:
        schedule=plan.locate(plan.schedule(CONSERVATION)),
        policy=verbatim(plan.policy(CONSERVATION)),
        settings=SIGNIFICANCE | plan.pick("seed") | plan.pick_conservation("objective"),
    message:
        "Testing the matches of complexes against chance ({wildcards.batch})"
    script:
        "../scripts/significance.py"
