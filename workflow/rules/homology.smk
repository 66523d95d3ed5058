# Stage 2: find the homologues of members in each network.


rule search:
    """Search a share of all members' sequences against the proteins of one network."""
    input:
        network=plan.network_file("{network}", "proteins.json"),
        complexes=lambda wildcards: [
            plan.species_file(name, "complexes.json") for name in plan.searchers(wildcards.network)
        ],
        members=lambda wildcards: [
            plan.species_file(name, "proteins.json") for name in plan.searchers(wildcards.network)
        ],
        # No time goes into searching until every input has passed its checks.
        checked=lambda wildcards: plan.checked(searched_pairs(wildcards)),
    output:
        f"{WORK}/search/{{aligner}}/{{network}}/{{chunk}}.json",
    log:
        f"{LOGS}/search/{{aligner}}/{{network}}/{{chunk}}.log",
    priority: 1  # so that the experiment's short jobs can run beside the later ones
    conda:
        TOOLS
    threads: lambda wildcards: 8 if ALIGNERS[wildcards.aligner].is_one_job else 1
    resources:
        mem_mb=scaled(1000, 50),
        runtime=minutes(10, 30 / plan.config["search_chunks"]),
    params:
        stores=plan.locate(HIT_STORES),
        aligner="{aligner}",
        evalue=plan.config["evalue"],
        min_size=plan.min_size,
        chunks=lambda wildcards: len(plan.chunks(wildcards.aligner, wildcards.network)),
    message:
        "Searching the network {wildcards.network} for homologues with {wildcards.aligner}, part {wildcards.chunk}"
    script:
        "../scripts/search.py"


rule collect_hits:
    """Collect the hits of some pairs of a species and a network, from the search or users' tables."""
    input:
        holding(hit_sources),
        lambda wildcards: list(map(plan.inputs.stamp, supplied_tables(wildcards).values())),
    output:
        directory(f"{plan.bundled}/hits/{{aligner}}/{{bundle}}"),
    log:
        f"{LOGS}/collect_hits/{{aligner}}/{{bundle}}.log",
    priority: 1
    localrule: True
    conda:
        TOOLS
    threads: 1
    resources:
        mem_mb=scaled(300, 20, files=supplied_tables),
        runtime=minutes(5),
    params:
        pairs=located(hit_sources),
        tables=supplied_tables,
        settings=verbatim(plan.hit_settings()),
    message:
        "Listing the homologues of members in the network ({wildcards.bundle})"
    script:
        "../scripts/collect_hits.py"


rule pair_hits:
    """Put each pair's table of hits among the results."""
    input:
        holding(collected_hits),
    output:
        plan.hit_tables(["{aligner}"], plan.hit_pairs) or f"{RESULTS}/hits/{{aligner}}/none",
    log:
        f"{LOGS}/pair_hits/{{aligner}}.log",
    localrule: True
    conda:
        TOOLS
    threads: 1
    resources:
        mem_mb=300,
        runtime=minutes(5),
    params:
        # With `input` it is not recorded, which Snakemake would do anew for each table.
        tables=lambda wildcards, input: plan.located(collected_hits(wildcards)),
    message:
        "Writing the tables of hits"
    script:
        "../scripts/pair_hits.py"


rule homologues:
    """For matches by evidence: search the members of some pairs in a whole proteome, and back."""
    input:
        holding(homologue_sources),
        lambda wildcards: plan.checked(plan.homologue_bundles[wildcards.bundle]),
    output:
        directory(f"{plan.bundled}/homologues/{{bundle}}"),
    log:
        f"{LOGS}/homologues/{{bundle}}.log",
    conda:
        TOOLS
    threads: lambda wildcards: plan.bundler.search_threads(plan.homologue_bundles[wildcards.bundle])
    resources:
        mem_mb=scaled(2000, 100, limit=16000, files=located(homologue_sources)),
        runtime=minutes(10, 10),
    params:
        pairs=located(homologue_sources),
        stores=plan.locate(HIT_STORES),
        aligner=plan.proteome_aligner,
        evalue=plan.conservation["evalue"],
        min_size=plan.conservation["min_size"],
    message:
        "Searching whole proteomes for the subunits of complexes ({wildcards.bundle})"
    script:
        "../scripts/homologues.py"
