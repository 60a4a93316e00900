"""The ten lessons. Their keys and settings are stored in links."""

from pages.course import breakdown, convergence, data, factoring, laws, sequence

LESSONS = {
    "1": factoring.TRIDIAGONAL,
    "2": factoring.MANY,
    "3": breakdown.BREAKDOWN,
    "4": convergence.ROOTS,
    "5": convergence.WANDERING,
    "6": factoring.PASCAL,
    "7": breakdown.ANYWAY,
    "8": data.HILBERT,
    "9": sequence.HIDDEN,
    "10": laws.LAWS,
}
