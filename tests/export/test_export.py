import csv
import io
from fractions import Fraction

import pytest

import darboux
from darboux import export, gallery

A = gallery.diagonally_dominant(6, 3, 2, 1, True).matrix


def rows(text):
    return list(csv.DictReader(io.StringIO(text)))


@pytest.mark.parametrize(
    ("start", "arithmetic", "read"),
    [("ones", "exact", Fraction), ("ones", "float32", float), ("golden", "float64", complex)],
)
def test_csv_keeps_full_precision(start, arithmetic, read):
    f = darboux.factorize(A, start, arithmetic=arithmetic)
    dense = dict(
        zip(["L1", "L2", "L3", "U1", "U2"], (x.toarray() for x in f.lower + f.upper), strict=True)
    )
    entries = rows(export.factors_csv(f))
    assert len(entries) == 5 * 11
    assert all(
        read(e["value"]) == dense[e["factor"]][int(e["row"]), int(e["column"])] for e in entries
    )
    cells = rows(export.table_csv(f.table))
    assert [read(cell["value"]) for cell in cells] == [f.gamma(k) for k in range(1, 22)]
    x = f.solve([1, 2, 3, 4, 5, 6])
    assert [read(row["x"]) for row in rows(export.column_csv(x, "x"))] == x.tolist()
