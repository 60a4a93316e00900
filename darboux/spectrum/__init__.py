"""What the factors are for: eigenvalues, by Darboux transformations."""

from darboux.spectrum.comparison import (
    MOST_DIGITS,
    Computed,
    compare_eigenvalues,
    compare_solutions,
)
from darboux.spectrum.eigenvalues import check_size, eigenvalues
from darboux.spectrum.iteration import Stage, has_one_sign, stages
