# Stage 1: obtain networks, complexes and sequences, and normalise them.

from graphmotif.pipeline.stamps import STAMPS
from graphmotif.sources.databases import DOWNLOADS
from graphmotif.sources.synthetic import NETWORKS, SPECIES

UNCHECKED = plan.unchecked()


rule download:
    """Fetch one file from a database or an address, unless it is stored already.

    The file itself is no output, because Snakemake deletes the outputs of a job that it reruns.
    """
    output:
        f"{STAMPS}/downloads/{{remote}}.sha256",
    log:
        "resources/logs/{remote}.log",
    localrule: True  # compute nodes often cannot reach the internet
    conda:
        TOOLS
    threads: 1
    resources:
        mem_mb=500,
        runtime=minutes(240),
    params:
        folder=plan.locate(DOWNLOADS),
    message:
        "Downloading {wildcards.remote}"
    script:
        "../scripts/download.py"


rule example:
    """Generate the synthetic species, with complexes planted in their networks."""
    output:
        expand("resources/example/seed-{{seed}}/{name}.complexes.tsv", name=SPECIES),
        expand("resources/example/seed-{{seed}}/{name}.fasta", name=SPECIES),
        expand("resources/example/seed-{{seed}}/{name}.network.tsv", name=NETWORKS),
        truth="resources/example/seed-{seed}/truth.tsv",
    log:
        "resources/logs/example-{seed}.log",
    localrule: True
    conda:
        TOOLS
    threads: 1
    resources:
        mem_mb=500,
        runtime=minutes(5),
    message:
        "Generating the synthetic example"
    script:
        "../scripts/example.py"


rule prepare_network:
    """Read a network and find the sequences of its proteins."""
    input:
        lambda wildcards: plan.inputs.stamps(settings.networks[wildcards.network]),
    output:
        edges=plan.network_file("{network}", "edges.npz"),
        proteins=plan.network_file("{network}", "proteins.json"),
        proteome=plan.network_file("{network}", "proteome.json"),
        report=plan.network_file("{network}", "report.json"),
    log:
        f"{LOGS}/prepare_network/{{network}}.log",
    group:
        "prepare"
    conda:
        TOOLS
    threads: 1
    resources:
        mem_mb=scaled(1000, 10, limit=16000, files=network_files),
        runtime=minutes(5, 0.05, network_files),
    params:
        files=network_files,
        name=lambda wildcards: settings.networks[wildcards.network].name,
        options=lambda wildcards: settings.networks[wildcards.network].options,
        min_coverage=plan.config["min_coverage"],
    message:
        "Reading the network {wildcards.network}"
    script:
        "../scripts/prepare_network.py"


rule prepare_complexes:
    """Read a species' complexes and find the sequences of their members."""
    input:
        lambda wildcards: plan.inputs.stamps(settings.species[wildcards.species]),
    output:
        complexes=plan.species_file("{species}", "complexes.json"),
        proteins=plan.species_file("{species}", "proteins.json"),
        proteome=plan.species_file("{species}", "proteome.json"),
        report=plan.species_file("{species}", "report.json"),
    log:
        f"{LOGS}/prepare_complexes/{{species}}.log",
    group:
        "prepare"
    conda:
        TOOLS
    threads: 1
    resources:
        mem_mb=scaled(500, 10, files=species_files),
        runtime=minutes(5, 0.05, species_files),
    params:
        files=species_files,
        name=lambda wildcards: settings.species[wildcards.species].name,
        options=lambda wildcards: settings.species[wildcards.species].options,
        min_coverage=plan.config["min_coverage"],
    message:
        "Reading the complexes of {wildcards.species}"
    script:
        "../scripts/prepare_complexes.py"


rule input_report:
    """Say for each input what was read, what was dropped and why."""
    input:
        plan.outputs_holding(plan.input_reports()),
    output:
        report(f"{RESULTS}/inputs.txt", caption="../report/inputs.rst", category="Inputs"),
        list(UNCHECKED),
    log:
        f"{LOGS}/input_report.log",
    priority: 2
    localrule: True
    conda:
        TOOLS
    threads: 1
    resources:
        mem_mb=300,
        runtime=minutes(5),
    params:
        reports=verbatim(plan.located(plan.input_reports())),
        # With `output` it is not recorded, and so its change reruns nothing.
        marks=lambda wildcards, output: list(UNCHECKED.values()),
    message:
        "Writing what was read from the inputs"
    script:
        "../scripts/input_report.py"
