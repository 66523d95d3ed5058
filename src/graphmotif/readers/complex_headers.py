"""The column names of tables of complexes. The network reader needs them too, to refuse those."""

from __future__ import annotations

from graphmotif.readers.headers import find_column
from graphmotif.readers.table import Table

# Column keys, the preferred first.
ID = "complex(id|ac|accession|identifier) (cluster|module|group|set)id complex(es)? cluster"
NAME = "complexname recommendedname"
PLAIN_ID = f"{ID} {NAME} id goid name module group set"
MEMBERS = (
    "(complex)?(member|subunit|component|participant)s?(ids?|list)? uniprot(kb)?(ids?|acs?)? "
    "(uniprot)?accessions? orfs? proteins?(ids?)? genes?(ids?|names?|symbols?)? symbols?"
)
NUMBERED_MEMBER = r"(member|subunit|component|protein|gene)\d+"
ORGANISM = "taxonomyidentifier organism species tax(on)?(id)?"
CORUM_MEMBERS = "subunitsuniprotids?"
PORTAL_MEMBERS = "expandedparticipantlist identifiersandstoichiometry.*"


def recognise_header(table: Table) -> str | None:
    """The format that a header near the top announces."""
    for name, test in HEADER_TESTS.items():
        if table.find_header(test):
            return name
    return None


def _has(keys: list[str], *patterns: str) -> bool:
    return all(find_column(keys, pattern) is not None for pattern in patterns)


HEADER_TESTS = {
    "corum": lambda keys: _has(keys, CORUM_MEMBERS),
    "complex-portal": lambda keys: _has(keys, PORTAL_MEMBERS),
    "cyc2008": lambda keys: _has(keys, "orf", "name", "complex"),
    "table": lambda keys: _has(keys, PLAIN_ID, f"{MEMBERS} {NUMBERED_MEMBER}"),
}
