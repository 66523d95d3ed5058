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
        checked=ancient(rules.input_report.output[0]),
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


rule pair_hits:
    """Collect one species' hits in one network, from the search or from the user's table."""
    input:
        unpack(hit_sources),
    output:
        hits=plan.hit_table("{aligner}", "{species}", "{network}"),
        report=plan.hit_report("{aligner}", "{species}", "{network}"),
    log:
        f"{LOGS}/pair_hits/{{aligner}}/{{species}}_{{network}}.log",
    localrule: True
    conda:
        TOOLS
    threads: 1
    resources:
        mem_mb=scaled(300, 20, files=supplied_files),
        runtime=minutes(5),
    params:
        supplied=supplied_files,
        settings=verbatim(plan.hit_settings()),
    message:
        "Listing the homologues of {wildcards.species} proteins in the network {wildcards.network}"
    script:
        "../scripts/pair_hits.py"


rule homologues:
    """For matches by evidence: search one species' members in a whole proteome, and back."""
    input:
        unpack(homologue_sources),
        checked=ancient(rules.input_report.output[0]),
    output:
        plan.homologues("{species}", "{network}"),
    log:
        f"{LOGS}/homologues/{{species}}_{{network}}.log",
    conda:
        TOOLS
    threads: search_threads
    resources:
        mem_mb=scaled(2000, 100, files=supplied_files),
        runtime=minutes(10, 10),
    params:
        stores=plan.locate(HIT_STORES),
        aligner=plan.proteome_aligner,
        evalue=plan.conservation["evalue"],
        min_size=plan.conservation["min_size"],
        supplied=supplied_files,
        table=lambda wildcards: plan.hit_settings() if supplied_files(wildcards) else {},
    message:
        "Searching all proteins of {wildcards.network} for the subunits of {wildcards.species} complexes"
    script:
        "../scripts/homologues.py"
