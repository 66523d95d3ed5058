import pytest

from graphmotif.errors import InputError
from graphmotif.readers.proteins.fasta import read_fasta
from graphmotif.readers.proteins.mappings import Link, read_mapping
from graphmotif.readers.tables.decoding import BLOCK_CHARACTERS
from tests.readers.samples import identify

FASTA = """\
>sp|P00001|ABC1_YEAST Some protein OS=Yeast GN=ABC1 PE=1
mkv
LE*
>sp|P00001-2|ABC1_YEAST Isoform 2 GN=ABC1
MKW
>4932.YAL001C
MA
>gi|42|ref|NP_000001.2| some protein [gene=xyz]
MC
>dl
MD
>Dl
ME
>C01G5.2
MF
"""


@pytest.fixture
def attach(write):
    def attach(identifiers, mapping=None, min_coverage=0, **options):
        fasta = write(FASTA, "proteins.fasta")
        return identify(identifiers, fasta, mapping and write(mapping), min_coverage, **options)

    return attach


def test_headers(write):
    records, _ = read_fasta(write(FASTA))
    assert [(record.id, record.sequence, record.gene_name) for record in records[:4]] == [
        ("P00001", "MKVLE", "ABC1"),
        ("P00001-2", "MKW", "ABC1"),
        ("4932.YAL001C", "MA", None),
        ("NP_000001.2", "MC", "xyz"),
    ]


def test_records_and_line_numbers_run_on_across_blocks(write):
    lines = BLOCK_CHARACTERS // 3
    text = ">a\n" + "MKV\n" * lines + ">b\nML\n; comment\nmk\nW"
    records, _ = read_fasta(write(text))
    assert [record.sequence for record in records] == ["MKV" * lines, "MLMKW"]
    with pytest.raises(InputError, match=f"line {lines + 7}: '!' is not"):
        read_fasta(write(text + "\n!"))


def test_sequences_are_made_fit_for_aligners(write):
    records, report = read_fasta(write("Title\n>a\n1 MU.O-K*L*\n>empty\n>a\nMUXKXL\n"))
    assert [record.sequence for record in records] == ["MUXKXL"]
    assert report.dropped == {"empty sequence": 1, "repeated record": 1}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "holds no sequences"),
        ("a\tb\n", "is not FASTA"),
        (">a\nMK\n>a\nML\n", "line 3: 'a' occurs twice"),
        (">a\nMK>b\nML\n", "line 2: '>' is not an amino acid"),
        (">\nMK\n", "line 1: the header has no identifier"),
        (">a\n" + "ACGT" * 30, "DNA or RNA"),
    ],
)
def test_broken_fasta(write, text, cause):
    with pytest.raises(InputError, match=cause):
        read_fasta(write(text))


@pytest.mark.parametrize(
    ("identifier", "sequence"),
    [
        ("P00001-2", "MKW"),
        ("P00001-3", "MKVLE"),
        ("P00001-PRO_01", "MKVLE"),
        ("p00001", "MKVLE"),
        ("ABC1_YEAST", "MKVLE"),
        ("ABC1", "MKVLE"),
        ("YAL001C", "MA"),
        ("yal001c", "MA"),
        ("NP_000001", "MC"),
        ("NP_000001.1", "MC"),
        ("gi:42", "MC"),
        ("dl", "MD"),
        ("Dl", "ME"),
        ("DL", None),
        ("C01G5.3", None),
        ("YAL001C-A", None),
    ],
)
def test_resolving_identifiers(attach, identifier, sequence):
    assert attach([identifier])[0].get(identifier) == sequence


def test_one_spelling_does_not_stand_in_for_another_that_is_also_wanted(attach):
    assert attach(["C01G5.2", "c01g5.2"])[0] == {"C01G5.2": "MF"}


@pytest.mark.parametrize(
    "mapping",
    [
        "mine\tP00001\n",
        "old id,new id\nP00001,mine\n",
        "P00001\tUniProtKB-ID\tABC1_YEAST\nP00001\tGeneID\tmine\n",
        "From\tEntry\tReviewed\nmine\tP00001\treviewed\nmine\tP99999\tunreviewed\n",
        "#string_protein_id\talias\tsource\n4932.mine\tP00001\tUniProt_AC\n",
    ],
)
def test_mapping_tables_in_either_direction(attach, mapping):
    sequences, gene_names, report = attach(["mine"], mapping)
    assert (sequences, gene_names) == ({"mine": "MKVLE"}, {"mine": "ABC1"})
    assert report.coverage.matched_by == {"mapping table": 1}


def test_an_ambiguous_mapping_gives_no_sequence(attach):
    assert attach(["mine"], "mine\tdl\nmine\tDl\n")[0] == {}


def test_gene_names(attach, write):
    info = "#string_protein_id\tpreferred_name\tprotein_size\n4932.YAL001C\tTFC3\t2\n"
    assert read_mapping(write(info))[0] == [Link("4932.YAL001C", "TFC3", is_gene_name=True)]
    assert attach(["YAL001C"], info)[1] == {"YAL001C": "TFC3"}
    assert attach(["Q99999"], known_gene_names={"Q99999": "xyz"})[0] == {"Q99999": "MC"}


def test_coverage(attach):
    report = attach(["dl", "FBgn1"], min_coverage=0.5)[2]
    assert report.as_dict()["coverage"]["share"] == 0.5
    assert "1 of 2 proteins of network.tsv have a sequence (50.0%)" in report.describe()
    with pytest.raises(InputError, match=r"(?s)0 of 2 .*FBgn1, FBgn2.*P00001.*mapping table"):
        attach(["FBgn1", "FBgn2"], min_coverage=0.5)


@pytest.mark.parametrize(
    ("header", "genes"),
    [
        ("ENSP0{n}.1 pep gene:ENSG07.5 gene_symbol:ABC1", "ENSG07 ENSG07.4 ABC1"),
        ("ENSP0{n}.1|ENST0{n}.2|ENSG07.5|-|-|ABC1-20{n}|ABC1|80", "ENSG07 ABC1"),
        (
            "FBpp0{n} name=w-PA; parent=FBgn07,FBtr0{n}; FlyBase_Annotation_IDs:CG7-PA",
            "FBgn07 w CG7",
        ),
        ("AT1G01010.{n} | Symbols: NAC1, X | like AT2G02020.1", "AT1G01010 At1g01010 NAC1"),
        ("F11C3.3{letter} wormpep=CE{n} gene=WBGene07 locus=unc-54", "WBGene07 unc-54 F11C3.3"),
        ("NP_00{n}.1 ABC1 [organism=Homo sapiens] [GeneID=77] [isoform={n}]", "77 ABC1"),
        ("lcl|x_{n} [gene=abcA] [locus_tag=b0007]", "abcA b0007"),
        ("ENSG07", "ENSG07"),
    ],
)
def test_a_gene_gets_its_longest_isoform(write, header, genes):
    isoforms = ["MK", "MKVL", "MKV"]
    text = "".join(
        f">{header.format(n=n, letter='abc'[n])}\n{letters}\n" for n, letters in enumerate(isoforms)
    )
    found = identify([*genes.split(), "AT2G02020"], write(text))
    assert found[0] == dict.fromkeys(genes.split(), "MKVL")


def test_two_reviewed_entries_of_one_gene_name_are_no_isoforms(write):
    path = write(">sp|P00001|A GN=X\nMK\n>sp|P00002|B GN=X\nMKV\n>c\nSequence unavailable\n")
    assert identify(["X", "c"], path)[0] == {}
