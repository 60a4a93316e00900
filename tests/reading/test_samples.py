"""The sample files, and the public matrices where they lie beside the project."""

import json
from pathlib import Path

import numpy as np
import pytest

from darboux import read_system
from darboux.base.ordering import Orderings
from tests import public_matrices
from tests.reading.planted import check, offers, refused

FILES = Path(__file__).parents[1] / "data" / "files"
EXPECTED = json.loads((FILES / "expected.json").read_text())
LAYOUTS = json.loads((FILES.parent / "layouts" / "expected.json").read_text())
READINGS = json.loads((FILES.parent / "readings" / "expected.json").read_text())
# These may be transposed, may be a band with p = q = 2 and no b, or may be aligned by column.
AMBIGUOUS_LAYOUTS = ("n_then_diagonals.txt", "short_end_rows.txt", "row_aligned_band.txt")
CAUSES = {
    "short_row.csv": ["row 2 has 2 entries and the others 3"],
    "nan.csv": ["row 2, column 2", "not a finite number"],
    "typo.csv": ["row 3, column 2", "“l” is not a number"],
    "cut_short.mtx": ["12 entries declared", "11 found"],
    "huge_band.mtx": ["empty rows", "singular"],
}


@pytest.mark.parametrize("name", sorted({p.name for p in FILES.iterdir()} - {"expected.json"}))
def test_sample(name):
    expected = EXPECTED[name]
    if "refuse" in expected:
        refused(FILES / name, *CAUSES[name])
    else:
        matrix = [[complex(x) for x in row] for row in expected["matrix"]]
        check(FILES / name, matrix, expected["rhs"])
        check((FILES / name).read_bytes(), matrix, expected["rhs"])


@pytest.mark.parametrize("name", LAYOUTS)
@pytest.mark.parametrize("exact", [False, True])
def test_layout(name, exact):
    expected, path = LAYOUTS[name], FILES.parent / "layouts" / name
    if "refuse" in expected:
        refused(path, expected["refuse"], exact=exact)
    else:
        verify = offers if name in AMBIGUOUS_LAYOUTS else check
        options = expected.get("options", {})
        verify(path, expected["matrix"], expected["rhs"], exact=exact, **options)


@pytest.mark.parametrize("name", READINGS)
@pytest.mark.parametrize("exact", [False, True])
def test_reading(name, exact):
    expected, path = READINGS[name], FILES.parent / "readings" / name
    verify = offers if expected.get("ambiguous") else check
    verify(path, expected["matrix"], expected["rhs"], exact=exact, **expected.get("options", {}))


@pytest.mark.skipif(
    not public_matrices.EXPECTED, reason="the public matrices are not part of the project"
)
@pytest.mark.parametrize("name", public_matrices.EXPECTED)
def test_public_matrix(name):
    expected, entries = (
        public_matrices.EXPECTED[name],
        read_system(public_matrices.FOLDER / name).matrix.tocoo(),
    )
    i, j, values = entries.row, entries.col, entries.data
    found = entries.shape[0], (i - j).max(), (j - i).max(), len(values)
    assert found == tuple(expected[key] for key in ("n", "p", "q", "nonzeros"))
    assert (*Orderings(entries).widths("stored"), np.count_nonzero(values)) == found[1:]
    assert abs(values).sum() == pytest.approx(expected["abs_sum"], rel=1e-12)
    checksum = np.sum((values.real + 2 * values.imag) * (1 + (i + 3 * j) % 7))
    assert checksum == pytest.approx(expected["checksum"], abs=1e-13 * expected["abs_sum"])
