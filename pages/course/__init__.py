"""The seven lessons. Their keys and settings are stored in links."""

from pages.course import factoring, failing, settling

LESSONS = {
    "1": factoring.TRIDIAGONAL,
    "2": factoring.MANY,
    "3": failing.BREAKDOWN,
    "4": settling.ROOTS,
    "5": settling.WANDERING,
    "6": factoring.PASCAL,
    "7": failing.ANYWAY,
}
