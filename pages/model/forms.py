"""One small system in each of the forms that people keep it in."""

FORMS = {
    "A, or [A | b]": "4 1 0 0 0  6\n2 5 1 0 0 15\n0 2 6 1 0 26\n0 0 2 7 1 39\n0 0 0 2 8 48\n",
    "Diagonals as rows": ("lower 2 2 2 2\ndiag  4 5 6 7 8\nupper 1 1 1 1\nrhs   6 15 26 39 48\n"),
    "As columns": "a b c  d\n0 4 1  6\n2 5 1 15\n2 6 1 26\n2 7 1 39\n2 8 0 48\n",
    "As vectors": ("a = [2 2 2 2]\nb = [4 5 6 7 8]\nc = [1 1 1 1]\nd = [6 15 26 39 48]\n"),
    "As equations": (
        "4x1 +  x2       =  6\n2x1 + 5x2 +  x3 = 15\n2x2 + 6x3 +  x4 = 26\n"
        "2x3 + 7x4 +  x5 = 39\n2x4 + 8x5       = 48\n"
    ),
    "A list of entries": (
        "row column value\n1 1 4\n1 2 1\n2 1 2\n2 2 5\n2 3 1\n3 2 2\n3 3 6\n3 4 1\n"
        "4 3 2\n4 4 7\n4 5 1\n5 4 2\n5 5 8\n"
    ),
}
