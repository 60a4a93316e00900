"""Workbooks, NumPy's and MATLAB's files, and archives."""

import bz2
import datetime
import gzip
import io
import lzma
import pickle
import zipfile
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import scipy.io
import scipy.sparse

from tests.reading.planted import (
    AUGMENTED,
    A,
    Z,
    b,
    check,
    refused,
    saved,
    tarred,
    workbook,
    zipped,
)

MARKET = saved(scipy.io.mmwrite, scipy.sparse.coo_array(A))
MARKET_B = saved(scipy.io.mmwrite, b[:, None])


@pytest.mark.parametrize(
    "sheets",
    [
        {"Sheet1": AUGMENTED},
        {"Sheet1": A, "Sheet2": b[:, None]},
        {"b": [b], "A": A},
        {"Notes": [["Read me"]], "Matrix": A, "RHS": [["b"], *b[:, None]]},
        {"Data": [["Beam"], [], [None, "x", "y", "z", "b"], *([None, *r] for r in AUGMENTED)]},
        {"Data": [[*row, None, x] for row, x in zip(A, b, strict=True)]},
        {"Data": [["A"], *A, [], ["b"], *b[:, None]]},
        {"Data": [[4, "1,5", None, 7], ["−2", " 5", 1, 11], [None, "1/4", 6, 18.5]]},
    ],
)
def test_workbook(sheets):
    check(workbook(**sheets), A, b)


@pytest.mark.parametrize("index", [True, False])
@pytest.mark.parametrize("header", [True, False])
def test_workbook_from_pandas(index, header):
    options = {"index": index, "header": header, "engine": "openpyxl"}
    check(saved(pd.DataFrame(A).to_excel, **options))
    check(saved(pd.DataFrame(AUGMENTED).to_excel, **options), A, b)


@pytest.mark.parametrize(
    ("cell", "cause"),
    [
        ("#DIV/0!", "error value"),
        ("=1+1", "no saved value"),
        (datetime.date(2024, 1, 2), "date"),
        (True, "TRUE"),
        ("five", "“five”"),
    ],
)
def test_a_bad_cell_in_a_workbook_is_not_a_zero(cell, cause):
    refused(workbook(Data=[[4, 1, 0], [2, cell, 1], [0, 1, 6]]), "row 2, column 2", "B2", cause)


def test_open_document():
    def cell(value, repeats=1):
        held = "" if value is None else f'o:value-type="float" o:value="{value}"'
        return f'<t:table-cell t:number-columns-repeated="{repeats}" {held}/>'

    rows = [cell(4) + cell(None) + cell(7) + cell(None, 1000), cell(0.5, 2) + cell(8)]
    content = (
        '<o:document xmlns:o="office" xmlns:t="table"><t:table t:name="Sheet1">'
        + "".join(f"<t:table-row>{row}</t:table-row>" for row in rows)
        + "</t:table></o:document>"
    )
    check(zipped({"content.xml": content}), [[4, 0], [0.5, 0.5]], [7, 8])


@pytest.mark.parametrize("dtype", ["<f8", ">f8", "f4", "f2", "g", "c8", "c16", "i1", ">i4", "i8"])
@pytest.mark.parametrize("order", "CF")
def test_npy(dtype, order):
    check(saved(np.save, np.array(4 * A, dtype, order=order)), 4 * A)


def test_npz():
    check(saved(np.savez, A=A, b=b, x=np.ones(3)), A, b)
    check(saved(np.savez, b, A), A, b)
    check(saved(np.savez_compressed, K=A, f=b), A, b)
    check(saved(np.savez, A=A, b=A[:, :2]), A, A[:, :2])
    check(saved(np.savez, Z), Z)
    refused(saved(np.savez, P=A, Q=A.T), "“P”", "“Q”")
    refused(saved(np.savez, A=A, b=[1, np.nan, 2]), "row 2, column 1 of b", "nan")


@pytest.mark.parametrize("layout", ["csr", "csc", "coo", "dia", "bsr"])
@pytest.mark.parametrize("kind", [scipy.sparse.coo_array, scipy.sparse.coo_matrix])
def test_sparse_npz(layout, kind):
    blocks = np.kron(A, [[1, 2], [3, 4]])
    check(saved(scipy.sparse.save_npz, kind(blocks).asformat(layout)), blocks)


class Trap:
    """Makes a file if it is unpickled."""

    def __init__(self, path):
        self.path = path

    def __reduce__(self):
        return self.path.touch, ()


def test_nothing_is_unpickled(tmp_path):
    trap = np.array([Trap(tmp_path / "sprung")])
    for data in (saved(np.save, trap), saved(np.savez, A=trap), pickle.dumps(trap)):
        refused(data, "pickle")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("options", [{}, {"do_compression": True}, {"format": "4"}])
@pytest.mark.parametrize("layout", [np.asarray, scipy.sparse.csc_array])
def test_mat(options, layout):
    variables = {"title": "beam", "n": 3, "K": layout(A), "f": b}
    check(saved(scipy.io.savemat, variables, **options), A, b)
    check(saved(scipy.io.savemat, {"Z": layout(Z)}, **options), Z)


def test_suitesparse_struct():
    problem = {"name": "HB/x", "id": 7, "A": scipy.sparse.csc_array(A), "b": b[:, None]}
    check(saved(scipy.io.savemat, {"Problem": problem}), A, b, note="Problem.A")


@pytest.mark.parametrize("pack", [gzip.compress, bz2.compress, lzma.compress])
def test_compressed(pack):
    check(pack(MARKET), note="unpacked")
    check(pack(saved(np.savetxt, AUGMENTED)), A, b)


@pytest.mark.parametrize("pack", [zipped, tarred, lambda files: gzip.compress(tarred(files))])
@pytest.mark.parametrize(
    "members",
    [
        {"beam/beam.mtx": MARKET, "beam/beam_b.mtx": MARKET_B, "beam/beam_x.mtx": MARKET_B},
        {"b.csv": b"7,11,18.5", "A.mtx.gz": gzip.compress(MARKET), "README": b"1 2\n3 4"},
        {"first": MARKET, "second": MARKET_B, "__MACOSX/._first": b"\0\5\26\7"},
    ],
)
def test_archive(pack, members):
    check(pack(members), A, b)


def test_nothing_is_unpacked_to_disk(tmp_path, monkeypatch):
    (inner := tmp_path / "inner").mkdir()
    monkeypatch.chdir(inner)
    for pack in (zipped, tarred):
        check(pack({"../A.mtx": MARKET}))
    assert list(tmp_path.rglob("*")) == [inner]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"MATLAB 7.3 MAT-file".ljust(200), "-v7"),
        (b"%PDF-1.7", "PDF"),
        (b"\x89PNG\r\n", "picture"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(600), ".xls"),
        (bytes(range(256)), "neither text"),
        (gzip.compress(MARKET, mtime=0)[:-9], "damaged"),
        (saved(np.save, A)[:-1], "damaged"),
        (saved(np.save, np.ones((2, 2, 2))), "2×2×2"),
        (zipped({}), "no matrix"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refusals(data, cause):
    refused(data, cause)


def with_formulas(rows, results, options):
    """Save a workbook whose formulas have these results, and which has these calcPr options."""
    with zipfile.ZipFile(io.BytesIO(workbook(Data=rows))) as archive:
        parts = {name: archive.read(name).decode() for name in archive.namelist()}
    sheet = parts["xl/worksheets/sheet1.xml"].replace("<v />", "<v/>").replace("<v></v>", "<v/>")
    parts["xl/worksheets/sheet1.xml"] = sheet.replace("<v/>", "<v>{}</v>").format(*results)
    parts["xl/workbook.xml"] = parts["xl/workbook.xml"].replace('fullCalcOnLoad="1"', options)
    return zipped(parts)


def test_a_zero_saved_for_an_uncomputed_formula_is_not_a_result():
    rows = [[4, 1, "=A1+B1"], [2, 5, "=A2+B2"]]
    for options in ('fullCalcOnLoad="1"', 'calcMode="manual" calcOnSave="0"'):
        refused(with_formulas(rows, [0, 0], options), "formula", "C1")
    check(with_formulas(rows, [0, 0], ""), [[4, 1], [2, 5]], [0, 0])


@pytest.mark.parametrize(("options", "note"), [("", ""), ('fullCalcOnLoad="1"', "B1")])
def test_computed_formulas_may_be_mostly_zero(options, note):
    rows = [["=IF(ROW()=COLUMN(),4,0)"] * 5] * 5
    check(with_formulas(rows, 4 * np.eye(5).ravel(), options), 4 * np.eye(5), note=note)


def test_formulas_in_ods():
    def sheet(last):
        four = '<t:table-cell o:value-type="float" o:value="4"/>'
        row = f"<t:table-row>{four}<t:table-cell {last}</t:table-cell></t:table-row>"
        table = f'<t:table t:name="S">{row}</t:table>'
        return zipped({"content.xml": f'<o:d xmlns:o="office" xmlns:t="table">{table}</o:d>'})

    formula = 't:formula="of:=[.A1]-4" o:value-type="float"'
    check(sheet(f'{formula} o:value="0"><p>0</p>'), [[4]], [0])
    for last in (f'{formula} o:value="0">', f"{formula}>", 'o:value-type="string"><p>=A1-4</p>'):
        refused(sheet(last), "formula", "B1")


def test_the_formulas_that_xlwt_saves_are_uncomputed():
    refused(Path(__file__).parents[2] / "data" / "uncomputed.xls", "no saved value", "B1")


def test_an_error_in_xls_is_blamed_on_its_own_sheet():
    path = Path(__file__).parents[2] / "data" / "near-misses" / "error_on_another_sheet.xls"
    refused(path, "error value", "C1 of “notes”", parts={"A": "notes!A1:C3"})


def octave(name, type_, body):
    return f"# name: {name}\n# type: {type_}\n{body}\n\n\n"


OCTAVE_A = "# rows: 2\n# columns: 2\n 4 1\n 2 5"
OCTAVE_ROW = "# rows: 1\n# columns: 2\n 7 8"


@pytest.mark.parametrize("type_", ["range", "double_range"])
@pytest.mark.parametrize(
    ("saved_as", "rhs"), [("1 2 1", [1, 2]), ("5 2.5 -2", [5, 3]), ("0.1 0.2 0.1", [0.1, 0.2])]
)
def test_an_octave_range_is_a_vector(type_, saved_as, rhs):
    text = octave("A", "matrix", OCTAVE_A) + octave(
        "b", type_, f"# base, limit, increment\n{saved_as}"
    )
    check(text, [[4, 1], [2, 5]], rhs)


def test_the_fields_of_a_struct_count_only_if_no_variable_is_a_matrix():
    def struct(name, *fields):
        return octave(
            name, "scalar struct", f"# ndims: 2\n 1 1\n# length: {len(fields)}"
        ) + "".join(fields)

    cell = octave("c", "cell", "# rows: 1\n# columns: 1") + octave(
        "<cell-element>", "matrix", OCTAVE_ROW
    )
    inner = struct("inner", octave("A", "scalar", "1"))
    settings = struct("opts", inner, cell, octave("start", "matrix", OCTAVE_ROW))
    check(settings + octave("K", "matrix", OCTAVE_A), [[4, 1], [2, 5]], note="fields of a struct")
    problem = struct("P", octave("A", "matrix", OCTAVE_A), octave("b", "matrix", OCTAVE_ROW))
    check(problem, [[4, 1], [2, 5]], [7, 8])
    check(saved(scipy.io.savemat, {"K": A, "opts": {"A": 1, "start": b}}), A)


@pytest.mark.parametrize("stream", [io.BytesIO(b"4 1\n2 5"), io.StringIO("4 1\n2 5")])
def test_a_stream_at_its_end_is_named(stream):
    check(stream, [[4, 1], [2, 5]])
    refused(stream, "already read", "seek(0)")
    refused(type(stream)(), "empty")
