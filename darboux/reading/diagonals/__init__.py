"""Read a matrix that is given by its diagonals, with labels or without."""
