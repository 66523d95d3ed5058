# Stage 5: gather the tables, the report and the record of the run.


rule comparison_tables:
    input:
        screenings=screenings("comparison"),
        batches=batches("comparison"),
    output:
        complexes=f"{RESULTS}/complexes.tsv",
        runs=report(f"{RESULTS}/runs.tsv", caption="../report/runs.rst", category="Running times"),
        matches=f"{RESULTS}/matches.tsv",
        figure_tsv=f"{RESULTS}/figure2.tsv",
        figure_md=f"{RESULTS}/figure2.md",
        figure_tex=f"{RESULTS}/figure2.tex",
        data=f"{WORK}/comparison.json",
    log:
        f"{LOGS}/comparison_tables.log",
    localrule: True
    conda:
        TOOLS
    threads: 1
    resources:
        mem_mb=scaled(300, 20),
        runtime=minutes(5),
    params:
        synthetic=plan.synthetic,
    script:
        "../scripts/comparison_tables.py"


rule conservation_tables:
    input:
        screenings=screenings("conservation"),
        batches=batches("conservation"),
    output:
        members=f"{RESULTS}/conservation.tsv",
        summary=f"{RESULTS}/conservation_summary.tsv",
        data=f"{WORK}/conservation.json",
    log:
        f"{LOGS}/conservation_tables.log",
    localrule: True
    conda:
        TOOLS
    threads: 1
    resources:
        mem_mb=scaled(400, 20),
        runtime=minutes(5),
    script:
        "../scripts/conservation_tables.py"


rule report:
    input:
        **{analysis: f"{WORK}/{analysis}.json" for analysis in plan.analyses},
    output:
        html=report(f"{RESULTS}/report.html", caption="../report/report.rst", category="Report"),
        png=report(f"{RESULTS}/figure2.png", caption="../report/runs.rst", category="Running times"),
        svg=f"{RESULTS}/figure2.svg",
        graphml=f"{RESULTS}/matches.graphml",
        summary=f"{RESULTS}/summary.txt",
    log:
        f"{LOGS}/report.log",
    localrule: True
    conda:
        TOOLS
    threads: 1
    resources:
        mem_mb=scaled(500, 30),
        runtime=minutes(5),
    params:
        name=verbatim(plan.config["name"]),
        synthetic=plan.synthetic,
        networks=verbatim([network.name for network in settings.networks.values()]),
        policies={analysis: plan.policy(analysis) for analysis in plan.analyses},
    script:
        "../scripts/report.py"


rule provenance:
    input:
        unpack(verbatim(plan.provenance_files())),
        rules.report.output.summary,
    output:
        f"{RESULTS}/run.json",
    log:
        f"{LOGS}/provenance.log",
    localrule: True
    conda:
        TOOLS
    threads: 1
    resources:
        mem_mb=scaled(300, 10),
        runtime=minutes(5),
    params:
        config=verbatim(plan.public_config()),
        synthetic=plan.synthetic,
    script:
        "../scripts/provenance.py"
