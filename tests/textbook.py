"""Findings written out by hand, for testing the report without a run."""

from dataclasses import replace

from graphmotif.config.settings import settings_from
from graphmotif.conservation import verdicts
from graphmotif.instances import reasons
from graphmotif.readers.proteins.proteome import Proteome
from graphmotif.records import Case, Evidence, Members, Node, ProteinMatch, Search
from graphmotif.results.findings import BEST_MATCH, Finding
from graphmotif.results.methods import Run

CORE = "MKWCHYFDERNQSTPGAVIL" * 2
CONFIG = settings_from([], []).config


def found(gene, protein=None, status=verdicts.ORTHOLOGUE, evalue=1e-50):
    """Identifiers are the genes with an h or a y before them."""
    protein = protein or gene.lower()
    node = Node("matched", f"h{gene}", gene, f"y{protein}", protein, evalue, 99, 1, True, 1, 5, 1)
    return replace(node, member_status=status, probability=0.9, member_protein=node.member)


def undetected(gene, **more):
    node = Node("missing", f"h{gene}", gene, note=reasons.MEMBER_NO_HOMOLOGUE)
    return replace(node, member_status=verdicts.NONE_DETECTED, **more)


def finding(key, name, nodes, verdict=verdicts.CONSERVED, network="yeast", edges=((0, 1),)):
    case = Case("human", network, key, name, sum(bool(node.member) for node in nodes))
    match = ProteinMatch(nodes, [(*edge, False) for edge in edges], Evidence(0.9, 1, 1, 1, 0.1))
    return Finding(case, verdict, "Why.", True, [], {BEST_MATCH: Search("found", match=match)})


def of_genes(key, name, genes):
    return finding(key, name, list(map(found, genes.split())))


MCM = [
    found("MCM2"),
    found("MCM5"),
    found("MCM10", status=verdicts.DIVERGED, evalue=0.02),
    found("MCM3", "mcm2", verdicts.SHARED),
    replace(found("MCM6", status=verdicts.OUTSIDE), edges=0, degree=0),
    Node("inserted", protein="ycdt1", gene="cdt1", edges=1, degree=3, part=1),
    undetected("MCM4", note=reasons.MEMBER_APART, runner_up="ymcm5", runner_up_gene="mcm5"),
]
IN_FLY = [found("MCM4", "dpa"), *(undetected(f"MCM{n}") for n in (2, 3, 5, 6, 10))]
FINDINGS = [
    of_genes("1", "Proteasome complex, inner ring", "PSMA1 PSMA2 PSMA3 PSMA4 PSMA5 PSMA6"),
    of_genes("2", "TFIIH", "ERCC2 ERCC3 GTF2H1 GTF2H2 CDK7"),
    of_genes("3", "TFIIH core", "ERCC2 ERCC3 GTF2H1"),
    of_genes("4", "CIA targeting complex", "ERCC2 MMS19 CIAO1 CIAO2"),
    of_genes("5", "ESCRT-I complex", "TSG101 VPS28 VPS37 MVB12"),
    of_genes("6", "Respiratory chain complex II", "SDHA SDHB SDHC SDHD"),
    finding(
        "7",
        "Respiratory chain complex I",
        [found("ND1"), *map(undetected, "ABC")],
        verdicts.TOO_FEW,
        edges=(),
    ),
    of_genes("8", "Anaphase-promoting complex", "APC1 APC2 APC4"),
    finding(
        "9", "Cyclosome, testis variant", [*map(found, ("APC1", "APC2", "APC4")), undetected("D")]
    ),
    finding("10", "MCM", MCM, edges=((0, 1), (0, 2), (1, 2), (1, 5))),
    finding("10", "MCM", IN_FLY, verdicts.TOO_FEW, "fly", ()),
    Finding(Case("human", "yeast", "11", "APC/C inhibitor", 1), verdicts.NOT_TESTED, "", False),
]
MEMBERS = [Members("human", "yeast", {}, {}, 50, synonyms={"8": ["APC/C"]})]
RUN = Run(
    CONFIG,
    ["yeast", "fly"],
    [],
    [],
    species_proteomes={"human": Proteome({"main": CORE + "D" * 40}, {}, {"hMCM10": "main"})},
    target_proteomes={
        "yeast": Proteome(
            {"ymcm10": "I" * 10 + CORE, "ymcm2": "MA", "ymcm6": "MC"},
            main_isoform={"ymcm10": "ymcm10", "ymcm2": "ymcm2", "ymcm2-2": "ymcm2"},
        )
    },
)
