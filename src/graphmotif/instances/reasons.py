"""Why a complex drops out, in the order of the checks. Deletions excuse as many members."""

FEWEST_PROTEINS = 3  # with fewer matched members, a complex that has more is not conserved
LEAST_SHARE_MATCHED = 0.4  # nor is one with a smaller share

TOO_SMALL = "too small"
TOO_LARGE = "too large"
NO_SEQUENCE = "members without a sequence"
NOT_SEARCHED = "members that were never searched"
NO_HOMOLOGUE = "members without a homologue"
OUTSCORED = "members that are no protein's best hit"
NO_COMPONENT = "no component has enough colours"

IN_ORDER = (TOO_SMALL, TOO_LARGE, NO_SEQUENCE, NOT_SEARCHED, NO_HOMOLOGUE, OUTSCORED, NO_COMPONENT)

# Why one member has no protein.
MEMBER_NO_SEQUENCE = "no sequence"
MEMBER_NOT_SEARCHED = "never searched"
MEMBER_NO_HOMOLOGUE = "no homologue"
MEMBER_DISTANT = "only distant homologues"
MEMBER_OUTSCORED = "its homologues stand for other members"
MEMBER_RIVALLED = "its homologues are closer to other proteins of its species"
MEMBER_APART = "its homologues lie apart"
