"""Why a complex drops out, in the order of the checks. Deletions excuse as many members."""

TOO_SMALL = "too small"
TOO_LARGE = "too large"
NO_SEQUENCE = "members without a sequence"
NOT_SEARCHED = "members that were never searched"
NO_HOMOLOGUE = "members without a homologue"
OUTSCORED = "members that are no protein's best hit"
NO_COMPONENT = "no component has enough colours"

IN_ORDER = (TOO_SMALL, TOO_LARGE, NO_SEQUENCE, NOT_SEARCHED, NO_HOMOLOGUE, OUTSCORED, NO_COMPONENT)
