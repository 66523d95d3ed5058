"""The column names of tables of complexes. The network reader needs them too, to refuse those."""

from __future__ import annotations

from graphmotif.readers.tables.table import Table, has_columns, made_of, matching_columns

_GROUP = "(complex(es)?|cluster|module|community|assembly)"
_SOURCE = made_of("protein predicted corum mcl mcode glay leiden louvain go portal")
_MEMBER_WORDS = made_of(
    "complex cluster members? subunits? components? participants? proteins? genes? nodes? "
    "uniprot(?:kb)? swissprot entrez ensembl ncbi string hgnc flybase fbgn orfs? loc(?:us|i) tags? "
    "entry approved official systematic standard preferred primary symbols? acc?s? "
    "accessions? names? ids? identifiers? list of in the majority (?<=protein)groups?"
)


def _member_key(word: str) -> str:
    return f"(?=.*({word})){_MEMBER_WORDS}"


# Column keys, the preferred first.
ID = "complex(id|ac|accession|identifier) (cluster|module|group|set)id complex(es)? cluster"
NAME = "complexname recommendedname"
OTHER_ID = (
    r"humap\d*id "
    f"{_SOURCE}{_GROUP}(portal)?(id|ac|acc|accession|identifier|number|num|no|nr|index) "
    f"{_SOURCE}{_GROUP}(name|label)? (name|id)ofthe?complex"
)
PLAIN_ID = (
    f"{ID} {NAME} {OTHER_ID} id goid uniqueid name module group set (go)?term(id|name)? "
    "(go|group|set)name"
)
MEMBERS = (
    "(complex)?(member|subunit|component|participant)s?(ids?|list)? uniprot(kb)?(ids?|acc?s?)? "
    "(uniprot)?accessions? orfs? proteins?(ids?)? genes?(ids?|names?|symbols?)? symbols? "
    f"{_member_key('uniprot|swissprot|accession|identifier|systematic|orf|fbgn')} "
    f"{_member_key('member|subunit|component|participant|protein|gene|node|symbol|locus|entrez')}"
)
NUMBERED_MEMBER = r"(member|subunit|component|protein|gene)\d+"
# Cytoscape's node table has the proteins under `name`, beside a column of clusters.
NODE_NAME = "name sharedname"
ORGANISM = "taxonomyidentifier organism species tax(on)?(id)?"
CORUM_MEMBERS = "subunitsuniprotids?"
OMNIPATH_GENES = "componentsgenesymbols"
GENE_NAMES = _member_key("symbol|genename")
PORTAL_MEMBERS = "expandedparticipantlist identifiersandstoichiometry.*"


def recognise_header(table: Table) -> str | None:
    """The format that a header near the top announces."""
    for name, test in HEADER_TESTS.items():
        if table.find_header(test):
            return name
    return None


def member_columns(keys: list[str]) -> list[int]:
    """The columns that are named like members, the preferred first."""
    of_complex = matching_columns(keys, f"{ID} {NAME} {OTHER_ID}")
    named = matching_columns(keys, MEMBERS)
    if not named and any("cluster" in keys[column] for column in of_complex):
        named = matching_columns(keys, NODE_NAME)
    return [column for column in named if column not in of_complex]


def _is_plain_table(keys: list[str]) -> bool:
    ids = matching_columns(keys, PLAIN_ID)
    # In `Name Accession Name Accession`, the names are those of two partners.
    if not ids or keys.count(keys[ids[0]]) > 1:
        return False
    return bool(member_columns(keys) or has_columns(keys, NUMBERED_MEMBER))


HEADER_TESTS = {
    "corum": lambda keys: has_columns(keys, CORUM_MEMBERS),
    "complex-portal": lambda keys: has_columns(keys, PORTAL_MEMBERS),
    "omnipath": lambda keys: has_columns(keys, "components", OMNIPATH_GENES),
    "cyc2008": lambda keys: has_columns(keys, "orf", "name", "complex"),
    "table": _is_plain_table,
}
