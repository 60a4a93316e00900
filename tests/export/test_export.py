import csv
import io
import shutil
import subprocess
from fractions import Fraction

import numpy as np
import pytest

import darboux
from darboux import export, gallery
from darboux.factor.sides import partial_tables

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
    assert [read(row["x"]) for row in rows(export.solution_csv(x))] == x.tolist()


def test_the_worksheet_hides_what_the_key_shows():
    example = gallery.whole_numbers(6, 3, 1, 1, True)
    f = darboux.factorize(example.matrix, example.start)
    sheet, key = (export.worksheet_latex(example.matrix, f.table, 1, key) for key in (False, True))
    assert rf"\boxed{{\gamma_{{2}} = {f.gamma(2)}}}" in sheet
    for step in f.steps():
        assert rf"\gamma_{{{step.k}}} = {step.value}" in key
        assert rf"\gamma_{{{step.k}}} = \rule" in sheet


def documents():
    wide = darboux.factorize(gallery.diagonally_dominant(40, 12, 3, 1, False).matrix, "golden")
    long = darboux.factorize(gallery.diagonally_dominant(30, 3, 1, 1, True).matrix, "ones")
    tiny = darboux.factorize(np.array([[1e-300]]))
    pole = gallery.constant_diagonals(6, 2, [2, 3, 1], True).matrix
    yield export.table_latex(*partial_tables(pole, [Fraction(7, 3)], [], "exact").tables)
    for f in (wide, long, tiny):
        yield export.table_latex(*filter(None, [f.table, f.upper_table]))
        yield export.factors_latex(f)
    example = gallery.whole_numbers(7, 4, 1, 1, True)
    table = darboux.factorize(example.matrix, example.start).table
    yield from (export.worksheet_latex(example.matrix, table, 1, key) for key in (False, True))


def test_latex_is_ascii_with_balanced_braces():
    for text in documents():
        assert text.isascii()
        assert text.count("{") == text.count("}")


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
def test_latex_compiles_and_fits_the_page(tmp_path):
    for text in documents():
        (tmp_path / "a.tex").write_text(text)
        command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "a.tex"]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
        assert done.returncode == 0, done.stdout
        assert "Overfull" not in done.stdout
