"""The Darboux factorization: a banded matrix as a product of bidiagonal ones."""
