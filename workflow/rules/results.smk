# Stage 5: gather the tables, the report and the record of the run.


rule comparison_tables:
    """Check that the solvers agree, and write the experiment's tables and Figure 2."""
    input:
        plan.outputs_holding(gathered_files(COMPARISON)["screenings"]),
        schedule=plan.schedule(COMPARISON),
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
        mem_mb=scaled(300, 20, files=with_batches(COMPARISON)),
        runtime=minutes(5),
    params:
        screenings=verbatim(plan.located(gathered_files(COMPARISON)["screenings"])),
        batches=plan.locate(plan.batch_folders(COMPARISON)[-1]),
        synthetic=plan.synthetic,
    message:
        "Writing the tables of exact matches and running times"
    script:
        "../scripts/comparison_tables.py"


rule conservation_tables:
    """Correct the p-values for the number of tests, give the verdicts, and write their tables."""
    input:
        plan.outputs_holding(gathered_files(CONSERVATION)),
        schedule=plan.schedule(CONSERVATION),
        batches=batches(CONSERVATION),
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
        mem_mb=scaled(400, 20, files=with_batches(CONSERVATION)),
        runtime=minutes(5),
    params:
        files=verbatim(plan.located(gathered_files(CONSERVATION))),
        batches=plan.locate(plan.batch_folders(CONSERVATION)[-1]),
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
        holding(reported_files),
        before=before_batches,
        after=from_batches,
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
    threads: 2
    resources:
        mem_mb=scaled(500, 30, files=located(reported_files)),
        runtime=minutes(5),
    params:
        files=located(reported_files),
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
        holding(lambda wildcards: plan.provenance_files()),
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
        files=located(lambda wildcards: plan.provenance_files()),
        config=verbatim(plan.public_config()),
        synthetic=plan.synthetic,
        missing_pairs=verbatim(plain(plan.lost)),
        switched_off=(
            []
            if CONSERVATION in plan.analyses
            else list(map(str, rules.conservation_tables.output))
        ),
        hit_tables=verbatim(plan.located(plan.hit_tables(plan.aligners, plan.all_pairs))),
        bundles=lambda wildcards: plan.bundles_in_use(),
    message:
        "Recording versions, settings and sources"
    script:
        "../scripts/provenance.py"
