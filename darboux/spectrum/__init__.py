"""What the factors are for: eigenvalues, by Darboux transformations."""

from darboux.spectrum.eigenvalues import eigenvalues
