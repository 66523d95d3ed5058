# Stage 5: gather the tables, the report and the record of the run.


rule comparison_tables:
    """Check that the solvers agree, and write the experiment's tables and Figure 2."""
    input:
        screenings=screenings(COMPARISON),
        batches=batches(COMPARISON),
    output:
        complexes=f"{RESULTS}/complexes.tsv",
        runs=report(f"{RESULTS}/runs.tsv", caption="../report/runs.rst", category="Running times"),
        matches=f"{RESULTS}/matches.tsv",
        figure_tsv=f"{RESULTS}/figure2.tsv",
        figure_md=f"{RESULTS}/figure2.md",
        figure_tex=f"{RESULTS}/figure2.tex",
        data=plan.gathered(COMPARISON),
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
    message:
        "Writing the tables of exact matches and running times"
    script:
        "../scripts/comparison_tables.py"


rule conservation_tables:
    """Correct the p-values for the number of tests, give the verdicts, and write their tables."""
    input:
        screenings=screenings(CONSERVATION),
        batches=batches(CONSERVATION),
        members=[plan.members(CONSERVATION, *pair) for pair in settings.pairs],
        networks=[plan.network_file(network, "proteins.json") for network in settings.networks],
    output:
        members=f"{RESULTS}/conservation.tsv",
        summary=f"{RESULTS}/conservation_summary.tsv",
        alternatives=f"{RESULTS}/conservation_alternatives.tsv",
        data=plan.gathered(CONSERVATION),
    log:
        f"{LOGS}/conservation_tables.log",
    localrule: True
    conda:
        TOOLS
    threads: 1
    resources:
        mem_mb=scaled(400, 20),
        runtime=minutes(5),
    params:
        settings=verbatim(
            plan.pick_conservation("max_q_value", "min_score", "exclude", "objective")
        ),
    message:
        "Writing the conservation tables"
    script:
        "../scripts/conservation_tables.py"


rule report:
    """Write the HTML report, the workbook, the plot, the GraphML export and the summary."""
    input:
        **{analysis: plan.gathered(analysis) for analysis in plan.analyses},
        members=[plan.members(plan.analyses[-1], *pair) for pair in settings.pairs],
        reports=plan.provenance_files()["reports"],
        chunks=ancient(plan.provenance_files()["chunks"]),
        homologues=plan.all_homologues(),
        species_proteomes=[plan.species_file(key, "proteome.json") for key in settings.species],
        target_proteomes=[plan.network_file(key, "proteome.json") for key in settings.networks],
        warned=files_with_warnings,
    output:
        html=report(f"{RESULTS}/report.html", caption="../report/report.rst", category="Report"),
        png=report(f"{RESULTS}/figure2.png", caption="../report/runs.rst", category="Running times"),
        svg=f"{RESULTS}/figure2.svg",
        workbook=f"{RESULTS}/results.xlsx",
        graphml=f"{RESULTS}/matches.graphml",
        summary=f"{RESULTS}/summary.txt",
        warnings=f"{WORK}/warnings.json",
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
        config=verbatim(plan.pick("name", "seed", "evalue", "min_size", "max_size", "conservation")),
        synthetic=plan.synthetic,
        species=verbatim([species.name for species in settings.species.values()]),
        networks=verbatim([network.name for network in settings.networks.values()]),
        missing_pairs=verbatim(plain(plan.lost)),
        warnings=verbatim(incompleteness(plan.lost) + plan.aligner_warnings()),
    message:
        "Writing the report"
    script:
        "../scripts/report.py"


rule provenance:
    """Record the versions, settings and checksums of the run. It is the last file written.

    Tables that an earlier run wrote and this one does not are moved aside first.
    """
    input:
        unpack(verbatim(plan.provenance_files())),
        warnings=rules.report.output.warnings,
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
        missing_pairs=verbatim(plain(plan.lost)),
        switched_off=(
            []
            if CONSERVATION in plan.analyses
            else list(map(str, rules.conservation_tables.output))
        ),
        hit_tables=list(map(plan.locate, plan.hit_tables(plan.all_pairs))),
    message:
        "Recording versions, settings and sources"
    script:
        "../scripts/provenance.py"
