"""The sentences that define a term, shared by every page that uses it."""

GROWTH = (
    "Growth is how many times larger than A the factors’ product would be without their minus "
    "signs: each power of ten can cost one digit."
)
BACKWARD_ERROR = (
    "The backward error is the smallest relative change to A and b that makes "
    "the computed x an exact solution."
)
CONDITION_NUMBER = (
    "The condition number κ belongs to A: a small relative change to A or b can "
    "change x up to about κ times as much."
)
GOLDEN_START = (
    "The golden start takes complex numbers spread round the unit circle by the "
    "golden angle, which keeps it away from the real breakdown values."
)
