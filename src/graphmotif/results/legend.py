"""The colour, mark and meaning of each answer, for the page, its figures and the workbook."""

from __future__ import annotations

from dataclasses import dataclass

from graphmotif.conservation import verdicts
from graphmotif.instances import reasons
from graphmotif.results.findings import (
    EXACT,
    EXACT_VERDICTS,
    HAS_HOMOLOGUE,
    NOT_EXACT,
    NOT_LOOKED_FOR,
    Finding,
)
from graphmotif.results.methods import Run

# The first three are Okabe and Ito's. Blue is about subunits, and purple about the network.
BLUE, GREEN, ORANGE, PURPLE, GREY = "#0072b2", "#009e73", "#e69f00", "#6a4aa8", "#7b8794"
UNKNOWN, NO_MATCH = "unknown", "no match"


@dataclass(frozen=True)
class Look:
    """Marks and strengths keep the answers apart without colour."""

    label: str
    colour: str
    strength: float  # its opacity, so that a weak answer fades into a light or a dark page
    meaning: str
    mark: str = ""


def _by_label(*looks: Look) -> dict[str, Look]:
    return {look.label: look for look in looks}


OF_MEMBERS = _by_label(
    Look(verdicts.ORTHOLOGUE, BLUE, 1, "The protein is likely to be the subunit's orthologue."),
    Look(
        verdicts.SHARED,
        BLUE,
        0.45,
        "The protein also stands for a paralogue of the subunit, or is closer to one.",
        "*",
    ),
    Look(
        verdicts.DIVERGED,
        GREEN,
        0.5,
        "The sequences are barely alike, but the protein interacts with other subunits.",
        "†",
    ),
    Look(verdicts.OUTSIDE, BLUE, 0.17, "The species has the protein; the network lacks it.", "‡"),
    Look(
        verdicts.NONE_DETECTED,
        GREY,
        0,
        "No orthologue was detected. One may have diverged too far, or have no sequence here.",
        "\N{EN DASH}",
    ),
    Look(verdicts.NOT_SEARCHED, GREY, 0.25, "It has no sequence, or no search was finished.", "?"),
    # Only the best match by evidence has statuses. These are for the others.
    Look("reciprocal best hit", BLUE, 1, "Each of the two is the other's best hit."),
    Look("homologue", BLUE, 0.3, "The protein resembles the subunit.", "~"),
    Look("not matched", GREY, 0, "No protein of the match stands for it.", "\N{EN DASH}"),
    Look("added", ORANGE, 0.6, "It stands for no subunit: only its interactions place it here."),
)

OF_SHARES = {
    verdicts.ALL: Look("all", BLUE, 1, "Every subunit has a protein."),
    verdicts.MOST: Look("most", BLUE, 0.5, "More than half of the subunits have a protein."),
    verdicts.FEW: Look("few", BLUE, 0.2, "Half of the subunits or fewer have a protein."),
    verdicts.NONE: Look("none detected", GREY, 0, "No orthologue of any subunit was detected."),
    NO_MATCH: Look(NO_MATCH, GREY, 0, "No connected set of homologues was found."),
    UNKNOWN: Look(UNKNOWN, GREY, 0.25, "Too many subunits were not searched for to say."),
}

OF_VERDICTS = _by_label(
    Look(
        verdicts.CONSERVED,
        PURPLE,
        1,
        "The proteins interact more than chance explains, and score as a complex does.",
        "●",
    ),
    Look(
        verdicts.PARTLY_CONSERVED,
        PURPLE,
        0.45,
        "They interact more than chance explains, but are only a part of it, or score low.",
        "◐",
    ),
    Look(
        verdicts.NO_SUPPORT,
        GREY,
        0.45,
        "The proteins are there, but this network does not show that they form a complex.",
        "○",
    ),
    Look(verdicts.TOO_FEW, GREY, 0.15, "Too few subunits were found to speak of a complex."),
    Look(verdicts.NOT_TESTED, GREY, 0, "Nothing is said about interactions."),
    Look(EXACT, PURPLE, 1, "Each member has a homologue of its own, and these are connected.", "●"),
    Look(NOT_EXACT, GREY, 0.3, "No connected set has a homologue of every member.", "○"),
)

# For each `note` on a member without a protein. The page fills in the names.
NOTES = {
    reasons.MEMBER_NO_SEQUENCE: "It has no sequence to search with.",
    reasons.MEMBER_NOT_SEARCHED: "It was left out of the supplied table of hits.",
    reasons.MEMBER_NO_HOMOLOGUE: "The search found no homologue.",
    reasons.MEMBER_DISTANT: "No hit is convincing as its orthologue.",
    reasons.MEMBER_OUTSCORED: "Its homologues stand for other subunits.",
    reasons.MEMBER_RIVALLED: "Its best hit, {hit}, is closer to another protein of {species}.",
    reasons.MEMBER_APART: "It resembles {hit}, but the network does not join that to the others.",
    HAS_HOMOLOGUE: "It resembles {hit}, but the complex as a whole has no match.",
    NOT_LOOKED_FOR: "It was not looked for.",
}
# This goes before any note, where it applies.
BEST_HIT_TAKEN = "Its best hit, {hit}, stands for {rival}."


def shares_in(run: Run) -> dict[str, Look]:
    """Those that the run can give, best first."""
    unused = NO_MATCH if run.has_statuses else verdicts.NONE
    return {share: look for share, look in OF_SHARES.items() if share != unused}


def verdicts_in(run: Run) -> dict[str, Look]:
    """Those that the run can give, best first."""
    used = verdicts.VERDICTS if run.config["conservation"]["enabled"] else EXACT_VERDICTS
    return {verdict: OF_VERDICTS[verdict] for verdict in used}


def share_of(finding: Finding) -> str:
    """A key of `OF_SHARES`. Matches without statuses go by their matched members."""
    if finding.has_statuses:
        return finding.subunits or UNKNOWN
    if not finding.matched:
        return NO_MATCH if finding.verdict != verdicts.NOT_TESTED else UNKNOWN
    if finding.matched == finding.case.size:
        return verdicts.ALL
    return verdicts.MOST if finding.has_most else verdicts.FEW
