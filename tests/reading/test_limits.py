"""Past a limit the answer is a refusal that names it, given before the memory is taken."""

import gzip
import io
import struct
import tracemalloc
import zlib
from fractions import Fraction

import numpy as np
import openpyxl
import pytest
import scipy.io
import scipy.sparse

from darboux import InputError
from darboux.base import limits
from darboux.base.parsing import parse_number
from darboux.reading.formats.child import run_child
from tests.reading.planted import A, cases, check, read, refused, saved, zipped

BANNER = "%%MatrixMarket matrix "
HUGE = 10**9


def refused_cheaply(data, *words, **options):
    read("1")  # The first text loads the detector of encodings, which is no cost of this file.
    tracemalloc.start()
    try:
        refused(data, *words, **options)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert peak < 20e6


def npy_header(shape):
    header = {"descr": "<f8", "fortran_order": False, "shape": shape}
    return saved(np.lib.format.write_array_header_1_0, header)


@cases(
    market_size=f"{BANNER}coordinate real general\n{HUGE} {HUGE} 1\n1 1 1",
    market_entries=f"{BANNER}coordinate real general\n3 3 {HUGE}\n1 1 1",
    market_array=f"{BANNER}array real general\n100000 100000\n1",
    triplets=f"i j v\n1 1 1\n{HUGE} {HUGE} 1",
    boeing=f"Title\n3 1 1 1\nRUA {HUGE} {HUGE} 1 0\n(3I1) (3I1) (3F4.1)\n12\n1\n1.0",
    octave=f"# name: A\n# type: diagonal matrix\n# rows: {HUGE}\n# columns: {HUGE}\n1",
    npy=npy_header((10**5, 10**5)),
    npz=saved(scipy.sparse.save_npz, scipy.sparse.coo_array(([1], ([0], [0])), (HUGE, HUGE))),
    mat=struct.pack("<5I", 0, 10**5, 10**5, 0, 2) + b"A\0" + bytes(8),
)
def test_declared_size(text):
    refused_cheaply(text, "limit of 50,000,000")


@pytest.mark.parametrize("exact", [False, True])
def test_a_false_size_within_the_limit_takes_no_memory(exact):
    n = 4 * 10**7
    refused_cheaply(f"{BANNER}coordinate real general\n{n} {n} 1\n1 1 1", "singular", exact=exact)
    refused_cheaply(f"{BANNER}array real symmetric\n7000 7000\n1", "1 found", exact=exact)
    refused_cheaply(npy_header((7000, 7000)), "cut short", exact=exact)
    refused_cheaply("4", "A has 1 row", rhs=f"{BANNER}coordinate real general\n{n} 1 0")


def test_band_limits_apply_to_the_narrower_ordering():
    n = 12_000
    matrix = scipy.sparse.eye_array(n, format="lil")
    matrix[0, -1] = matrix[-1, 0] = 2
    assert read(saved(scipy.sparse.save_npz, matrix.tocsr())).matrix.nnz == n + 2
    matrix[0, :] = matrix[:, 0] = 1  # no ordering makes an arrow narrow
    refused_cheaply(saved(scipy.sparse.save_npz, matrix.tocsr()), "band storage", "50,000,000")


@pytest.mark.parametrize("parts", [None, {"A": "1:2"}, {"diag": "A:A"}])
@pytest.mark.parametrize(
    ("line", "limit", "words"),
    [
        (b"1 1\n", "BAND_ENTRIES", "cells, past the limit"),
        (b"a 1\n", "TEXT_LINES", "100,000 lines"),
        (b"a 1\n", "TEXT_CHARACTERS", "anything but plain numbers"),
        (b"A = [1]\n", "TEXT_LINES", "100,000 lines"),
    ],
)
def test_limits_on_a_text_hold_with_and_without_parts(line, limit, words, parts, monkeypatch):
    monkeypatch.setattr(limits, limit, 10**5)
    refused_cheaply(gzip.compress(line * 500_000), words, parts=parts)


def test_a_range_of_a_sparse_matrix_stays_sparse():
    data = saved(scipy.sparse.save_npz, scipy.sparse.eye_array(7000, format="csr"))
    tracemalloc.start()
    try:
        assert read(data, parts={"A": "A!1:7000", "b": "A!A:A"}).matrix.nnz == 7000
        assert tracemalloc.get_traced_memory()[1] < 20e6
    finally:
        tracemalloc.stop()
    refused_cheaply(data, "6,000 rows and 7,000 columns", parts={"A": "A!1:6000"})
    refused_cheaply(data, "one row or one column", parts={"diag": "A!1:7000"})
    refused_cheaply(data, "does not fit the layout", band=1)


@pytest.mark.parametrize("program", ["import os; os.abort()", "while True: pass", "bytes(10**11)"])
def test_a_child_that_crashes_hangs_or_swells_is_a_failure_and_no_more(program, monkeypatch):
    monkeypatch.setattr(limits, "CHILD_SECONDS", 1)
    assert run_child(program, b"") is None


def test_band_work():
    matrix = scipy.sparse.eye_array(3000, format="lil")
    matrix[0, -1] = matrix[-1, 0] = 2
    refused(saved(scipy.sparse.save_npz, matrix.tocsr()), "band work", exact=True)


def test_unpacked_size(monkeypatch):
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 10**6)
    zeros = bytes(3 * 10**7)
    refused_cheaply(gzip.compress(zeros, 1), "limit of 1 MB")
    refused_cheaply(zipped({"A.csv": zeros}), "limit of 1 MB")
    packed = zlib.compress(struct.pack("<II", 14, len(zeros)) + zeros, 1)
    mat = saved(scipy.io.savemat, {}) + struct.pack("<II", 15, len(packed)) + packed
    refused_cheaply(mat, "limit of 1 MB")
    refused(io.BytesIO(zeros[: 10**6 + 1]), "limit of 1 MB")


def test_layers_share_one_allowance(monkeypatch):
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 10**6)
    stored = gzip.compress(b"4" + b" " * 600_000, 0)
    check(stored, [[4]])
    refused(gzip.compress(stored), "limit of 1 MB")


def test_nesting():
    data = saved(np.savetxt, A)
    for _ in range(4):
        data = gzip.compress(data)
    check(data)
    refused(zipped({"A": data}), "limit of 4 layers")
    refused("[" * 5000 + "1" + "]" * 5000, "limit of 12")


def test_many_members():
    refused(zipped(dict.fromkeys(map(str, range(5001)), b"")), "limit of 5,000 files")


def test_workbook_entities_are_not_expanded():
    refused(zipped({"content.xml": '<!DOCTYPE a [<!ENTITY b "1">]><a>&b;</a>'}), "unusual XML")


def test_cells_far_apart_in_a_workbook():
    book = openpyxl.Workbook()
    for row in range(1, 4000):
        book.active.cell(row, 1, 1)
    book.active["XFD1048576"] = 1
    refused_cheaply(saved(book.save), "cells", "limit of 50,000,000")


@pytest.mark.parametrize("number", ["1e999999999", "1e-999999999", "1/1e999999999", "9" * 1500])
def test_long_numbers_in_exact_mode(number):
    for form in ("4 {}\n1 4", "[4 {}; 1 4]", BANNER + "array real general\n1 1\n{}"):
        refused_cheaply(form.format(number), "1,000 digits", exact=True)


@pytest.mark.parametrize(
    ("text", "value"),
    [("1.5D+02", 150), ("−7/3", Fraction(-7, 3)), (".1", Fraction(1, 10)), ("(1-2j)", 1 - 2j)],
)
def test_one_typed_number(text, value):
    assert parse_number(text) == value


@pytest.mark.parametrize("text", ["", "1_000", "0x10", "1/0", "1e400i", "2**3", "9" * 5000])
def test_not_one_number(text):
    with pytest.raises(InputError):
        parse_number(text)
