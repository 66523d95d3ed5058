# Stage 4: solve the feasible complexes, a batch in each job.

BATCH = "{species}/{network}/solved-{first}-{last}"
SOLVER_COUNT = 1 + len(plan.config["solvers"]) + len(plan.config["external_solvers"])
SIGNIFICANCE = plan.conservation["significance"]


# Fills the kernel cache early and once, so that the first batches do not all compile the same code.
rule compile:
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
    script:
        "../scripts/compile.py"


rule compare:
    input:
        unpack(batch_files("comparison")),
        compiled=ancient(expand(rules.compile.output, half=["search", "others"])),
    output:
        f"{WORK}/comparison/{BATCH}.json",
    log:
        f"{LOGS}/compare/{BATCH}.log",
    conda:
        TOOLS
    threads: 1
    resources:
        mem_mb=scaled(1000 + plan.config["memory_mb"], 20),
        runtime=batch_minutes(SOLVER_COUNT * plan.config["timeout"]),
    params:
        policy=plan.policy("comparison"),
        settings=verbatim(plan.pick("solvers", "external_solvers", "timeout", "memory_mb", "seed")),
    script:
        "../scripts/compare.py"


rule conserve:
    input:
        unpack(batch_files("conservation")),
        compiled=ancient(expand(rules.compile.output, half="search")),
    output:
        f"{WORK}/conservation/{BATCH}.json",
    log:
        f"{LOGS}/conserve/{BATCH}.log",
    conda:
        TOOLS
    threads: 1
    resources:
        mem_mb=scaled(1000 + plan.config["memory_mb"], 20),
        runtime=batch_minutes(plan.conservation["timeout"] + plan.conservation["tie_break_timeout"]),
    params:
        policy=plan.policy("conservation"),
        settings=plan.pick("memory_mb", "seed")
        | {key: plan.conservation[key] for key in ("timeout", "tie_break_timeout")},
    script:
        "../scripts/conserve.py"


rule significance:
    input:
        unpack(batch_files("conservation")),
        matches=rules.conserve.output[0],
    output:
        f"{WORK}/conservation/{{species}}/{{network}}/tested-{{first}}-{{last}}.json",
    log:
        f"{LOGS}/significance/{BATCH}.log",
    conda:
        TOOLS
    threads: 1
    resources:
        mem_mb=scaled(1000, 50),
        runtime=batch_minutes(SIGNIFICANCE["draws"] * SIGNIFICANCE["timeout"] / 10),
    params:
        policy=plan.policy("conservation"),
        settings=SIGNIFICANCE | plan.pick("seed"),
    script:
        "../scripts/significance.py"
