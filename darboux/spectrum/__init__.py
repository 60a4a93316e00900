"""What the factors are for: eigenvalues, by Darboux transformations."""

from darboux.spectrum.comparison import (
    MOST_DIGITS,
    Computed,
    Unproved,
    check_lapack_size,
    compare_eigenvalues,
    compare_solutions,
    lapack_accuracy,
    lapack_eigenvalues,
)
from darboux.spectrum.eigenvalues import NotPromised, check_size, eigenvalues
from darboux.spectrum.iteration import Stage, has_one_sign, stages
