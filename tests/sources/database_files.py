"""Simulated species written in the formats of the real databases."""

import csv
import gzip
import io
import zipfile
from dataclasses import dataclass
from functools import cached_property
from itertools import permutations

from graphmotif.sources.synthetic import Simulation

BIOGRID_COLUMNS = [
    "#BioGRID Interaction ID",
    *(
        f"{column} Interactor {side}"
        for column in (
            "Entrez Gene",
            "BioGRID ID",
            "Systematic Name",
            "Official Symbol",
            "Synonyms",
        )
        for side in "AB"
    ),
    *("Experimental System", "Experimental System Type", "Author", "Publication Source"),
    *("Organism ID Interactor A", "Organism ID Interactor B", "Throughput", "Score"),
    *("Modification", "Qualifications", "Tags", "Source Database"),
    *(
        f"{database} Accessions Interactor {side}"
        for side in "AB"
        for database in ("SWISS-PROT", "TREMBL", "REFSEQ")
    ),
    *(
        f"Ontology Term {column}"
        for column in ("IDs", "Names", "Categories", "Qualifier IDs", "Qualifier Names", "Types")
    ),
    *("Organism Name Interactor A", "Organism Name Interactor B"),
]
MITAB_COLUMNS = """#ID(s) interactor A|ID(s) interactor B|Alt. ID(s) interactor A
Alt. ID(s) interactor B|Alias(es) interactor A|Alias(es) interactor B
Interaction detection method(s)|Publication 1st author(s)|Publication Identifier(s)
Taxid interactor A|Taxid interactor B|Interaction type(s)|Source database(s)
Interaction identifier(s)|Confidence value(s)|Expansion method(s)|Biological role(s) interactor A
Biological role(s) interactor B|Experimental role(s) interactor A|Experimental role(s) interactor B
Type(s) interactor A|Type(s) interactor B|Xref(s) interactor A|Xref(s) interactor B
Interaction Xref(s)|Annotation(s) interactor A|Annotation(s) interactor B|Interaction annotation(s)
Host organism(s)|Interaction parameter(s)|Creation date|Update date|Checksum(s) interactor A
Checksum(s) interactor B|Interaction Checksum(s)|Negative|Feature(s) interactor A
Feature(s) interactor B|Stoichiometry(s) interactor A|Stoichiometry(s) interactor B
Identification method participant A|Identification method participant B"""
COMPLEXTAB_COLUMNS = """#Complex ac|Recommended name|Aliases for complex|Taxonomy identifier
Identifiers (and stoichiometry) of molecules in complex|Evidence Code|Experimental evidence
Go Annotations|Cross references|Description|Complex properties|Complex assembly|Ligand|Disease
Agonist|Antagonist|Comment|Source|Expanded participant list"""
STRING_FULL_HEADER = (
    "protein1 protein2 homology experiments experiments_transferred database database_transferred "
    "textmining textmining_transferred combined_score"
)
# The leading 15 of the 28 columns of release 5.
CORUM_COLUMNS = """complex_id|complex_name|synonyms|organism|cell_line|pmid|comment_complex
comment_members|comment_disease|comment_drug|comment_drug_formal|subunits_uniprot_id
subunits_gene_name|subunits_gene_name_synonyms|subunits_protein_name"""


@dataclass(frozen=True)
class Organism:
    """A simulated species under the name and numbers of a real one."""

    simulation: Simulation
    name: str
    taxon: int
    latin_name: str

    @property
    def species(self):
        return self.simulation.species[self.name]

    @cached_property
    def _first_number(self):
        return 10_000 * (1 + list(self.simulation.species).index(self.name))

    @cached_property
    def numbers(self):
        return {gene: n for n, gene in enumerate(self.species.sequences, self._first_number)}

    def accession(self, gene):
        return f"Q{self.numbers[gene]}"

    def complex_id(self, source, simulated_id):
        number = self._first_number + int(simulated_id.removeprefix("C"))
        return f"CPX-{number}" if source == "complexportal" else str(number)


def uniprot_fasta(organism):
    return "".join(
        f">sp|{organism.accession(gene)}|{gene.upper()}_SYNTH Synthetic protein "
        f"OS={organism.latin_name} OX={organism.taxon} GN={gene} PE=4 SV=1\n{sequence}\n"
        for gene, sequence in organism.species.sequences.items()
    ).encode()


def string_files(organism, taxon):
    """The links, full links, sequences and info files; STRING has its own `taxon` for yeast.

    The full file also joins all members of each complex, by transferred evidence alone.
    """
    ids = {gene: f"{taxon}.SYN{number}" for gene, number in organism.numbers.items()}
    links = ["protein1 protein2 combined_score"]
    for pair, score in organism.species.edges.items():
        links += [f"{ids[a]} {ids[b]} {round(1000 * score)}" for a, b in (pair, pair[::-1])]
    full = [STRING_FULL_HEADER, *map(as_experiment, links[1:])]
    for genes in organism.simulation.complexes.values():
        for a, b in permutations(sorted(ids.keys() & genes), 2):
            if {(a, b), (b, a)}.isdisjoint(organism.species.edges):
                full.append(f"{ids[a]} {ids[b]} 0 0 950 0 0 0 0 950")
    fasta, info = [], ["#string_protein_id\tpreferred_name\tprotein_size\tannotation"]
    for gene, sequence in organism.species.sequences.items():
        fasta += [f">{ids[gene]}", sequence]
        info += [f"{ids[gene]}\t{gene}\t{len(sequence)}\tSynthetic protein"]
    return [gzip.compress(_text(lines), mtime=0) for lines in (links, full, fasta, info)]


def as_experiment(link):
    """A row of STRING's plain file as one of its full file."""
    first, second, score = link.split()
    return f"{first} {second} 0 {score} 0 0 0 0 0 {score}"


def biogrid_zip(organisms, release):
    members = {}
    for organism in organisms:
        rows = [_biogrid_row(organism, pair, "physical") for pair in organism.species.edges]
        rows.append(_biogrid_row(organism, ("bkg1", "bkg250"), "genetic"))
        for number, row in enumerate(rows, 1):
            row["#BioGRID Interaction ID"] = number
        name = f"BIOGRID-ORGANISM-{organism.latin_name.replace(' ', '_')}-{release}.tab3.txt"
        members[name] = _table(BIOGRID_COLUMNS, rows)
    return zipped(members)


def _biogrid_row(organism, pair, kind):
    system = "Two-hybrid" if kind == "physical" else "Synthetic Lethality"
    row = {"Experimental System": system, "Experimental System Type": kind}
    for side, gene in zip("AB", pair, strict=True):
        row[f"Entrez Gene Interactor {side}"] = organism.numbers[gene]
        row[f"BioGRID ID Interactor {side}"] = organism.numbers[gene]
        row[f"Official Symbol Interactor {side}"] = gene
        row[f"Organism ID Interactor {side}"] = organism.taxon
        row[f"SWISS-PROT Accessions Interactor {side}"] = organism.accession(gene)
        row[f"Organism Name Interactor {side}"] = organism.latin_name
    return row


def intact_zip(organisms):
    rows = [
        _mitab_row(organism, pair, score)
        for organism in organisms
        for pair, score in organism.species.edges.items()
    ]
    chemical = {
        "ID(s) interactor B": 'chebi:"CHEBI:15422"',
        "Type(s) interactor B": 'psi-mi:"MI:0328"(small molecule)',
    }
    columns = _split(MITAB_COLUMNS)
    return zipped(
        {
            "intact.txt": _table(columns, [*rows, rows[0] | chemical]),
            "intact_negative.txt": _table(columns, [rows[0] | {"Negative": "true"}]),
        }
    )


def _mitab_row(organism, pair, score):
    row = {
        "#ID(s) interactor A": f"uniprotkb:{organism.accession(pair[0])}",
        "ID(s) interactor B": f"uniprotkb:{organism.accession(pair[1])}",
        "Interaction detection method(s)": 'psi-mi:"MI:0018"(two hybrid)',
        "Interaction type(s)": 'psi-mi:"MI:0915"(physical association)',
        "Confidence value(s)": f"intact-miscore:{score:.2f}",
        "Negative": "false",
    }
    for side, gene in zip("AB", pair, strict=True):
        row[f"Alias(es) interactor {side}"] = f"uniprotkb:{gene}(gene name)"
        row[f"Taxid interactor {side}"] = f"taxid:{organism.taxon}({organism.latin_name})"
        row[f"Type(s) interactor {side}"] = 'psi-mi:"MI:0326"(protein)'
    return row


def complextab(organism):
    rows = []
    for simulated_id, genes in organism.simulation.complexes.items():
        proteins = "|".join(f"{organism.accession(gene)}(1)" for gene in genes)
        molecules = f"CHEBI:29105(0)|{proteins}"
        rows.append(
            {
                "#Complex ac": organism.complex_id("complexportal", simulated_id),
                "Recommended name": f"Synthetic complex {simulated_id}",
                "Taxonomy identifier": organism.taxon,
                "Identifiers (and stoichiometry) of molecules in complex": molecules,
                "Source": 'psi-mi:"MI:0469"(IntAct)',
                "Expanded participant list": proteins,
            }
        )
    return _table(_split(COMPLEXTAB_COLUMNS), rows)


def corum_table(organisms):
    text = io.StringIO()
    writer = csv.DictWriter(text, _split(CORUM_COLUMNS), delimiter="\t", lineterminator="\n")
    writer.writeheader()
    writer.writerows(
        {
            "complex_id": organism.complex_id("corum", simulated_id),
            "complex_name": f"Synthetic complex {simulated_id}",
            "organism": organism.name.capitalize(),
            "comment_complex": "A comment\nof two lines",
            "subunits_uniprot_id": ";".join(map(organism.accession, genes)),
            "subunits_gene_name": ";".join(genes),
        }
        for organism in organisms
        for simulated_id, genes in organism.simulation.complexes.items()
    )
    return text.getvalue().encode()


def zipped(members):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, content in members.items():
            # A ZipInfo has a fixed date, which keeps the checksum the same from run to run.
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()


def _split(columns):
    return columns.replace("\n", "|").split("|")


def _table(columns, rows):
    lines = ["\t".join(str(row.get(column, "-")) for column in columns) for row in rows]
    return _text(["\t".join(columns), *lines])


def _text(lines):
    return "".join(f"{line}\n" for line in lines).encode()
