import re
from fractions import Fraction

import numpy as np
import pytest

import darboux
from darboux import gallery
from darboux.cli import main
from darboux.export import Subject, describe_starts, factors_latex, table_latex
from darboux.export.tex.text import escape
from darboux.factor import partial_tables, preset
from tests.export.compiling import compiled_pages, needs_pdflatex

NAME = '\\input{x} 5% $a_b$ &#^~<>|"` Größe Łódź Ёжик πίνακας 矩阵 😀 x⁽²⁾ ª\n\0' + "long_" * 40


def handouts(A, start, name="A name"):
    f = darboux.factorize(A, start)
    subject = Subject(name, A, describe_starts(A, f.start, f.upper_start), f.arithmetic)
    tables = [table for table in (f.table, f.upper_table) if table]
    return f, table_latex(subject, tables), factors_latex(subject, f)


def read(tex):
    tex = re.sub(r"\\ratio{(\d+)}{(\d+)}", r"\1/\2", tex).replace(r"\zero", "0")
    return Fraction(re.sub(r"\\boxed|[{} ]", "", tex))


def listed(text):
    """Read long tables whose columns are diagonals, as {name: {(i, j): value}}."""
    found = {}
    for head, body in re.findall(r"\\toprule i & (.*?) \\\\(.*?)\\end{longtable}", text, re.DOTALL):
        for column in head.split(" & "):
            found.setdefault(column.partition("_")[0], {})
        for i, row in re.findall(r"\\faint{(\d+)} & (.*) \\\\", body):
            for column, entry in zip(head.split(" & "), row.split("&"), strict=True):
                name, offset = re.fullmatch(r"(.*)_{i,i(.*)}", column).groups()
                if entry.strip():
                    found[name][int(i), int(i) + int(offset or 0)] = read(entry)
    return found


def test_small_factors_multiply_to_the_printed_matrix():
    A = gallery.diagonally_dominant(5, 2, 2, 1, True).matrix
    _, table, factors = handouts(A, "ones")

    def squares(text):
        bodies = re.findall(r" = \\left\(.*?\n(.*?)\\end{array}", text, re.DOTALL)
        rows = [[row.split("&") for row in body.split(r"\\")[:-1]] for body in bodies]
        return [np.array([[read(x.strip()) for x in row] for row in each]) for each in rows]

    printed, *rest = squares(factors)
    assert (printed == A.toarray()).all()
    assert (squares(table)[0] == printed).all()
    assert (np.linalg.multi_dot(rest) == printed).all()
    assert factors.count(r"\boxed{1}") == 2


def test_large_factors_multiply_to_the_listed_matrix():
    example = gallery.whole_numbers(20, 12, 1, 1, True)
    _, table, factors = handouts(example.matrix, example.start)
    assert "part 2 of" in factors
    dense = {}
    for name, entries in listed(factors).items():
        dense[name] = np.eye(20, dtype=int).astype(object)
        for place, value in entries.items():
            dense[name][place] = int(value)
    assert (dense.pop("A") == example.matrix.toarray()).all()
    assert (np.linalg.multi_dot(list(dense.values())) == example.matrix.toarray()).all()
    assert listed(table) == {"A": listed(factors)["A"]}


def test_a_long_matrix_says_where_its_factors_stop():
    _, _, factors = handouts(gallery.cubic_spline(201, False).matrix, "zeros")
    assert "first 200 rows of 201" in factors
    assert max(listed(factors)["A"]) == max(listed(factors)["U"]) == (199, 200)


@pytest.mark.parametrize("p", [7, 12])
def test_a_complex_table_holds_each_cell_once(p):
    f, table, _ = handouts(gallery.diagonally_dominant(12, p, 1, 1, False).matrix, "golden")
    found = re.findall(r"\\stack{\\faint{\\gamma_{(\d+)}} \\\\ (.*?)}+ (?:&|\\\\ \\add)", table)
    assert sorted(int(k) for k, _ in found) == list(range(1, f.table.size + 1))
    for k, tex in found:
        text = re.sub(r"\\cdot 10\^{", "e", tex).replace("i", "j")
        assert complex(re.sub(r"[\\ }]", "", text)) == pytest.approx(f.gamma(int(k)), rel=1e-3)


@pytest.mark.parametrize(
    ("p", "start", "words"),
    [
        (1, [], "none is needed"),
        (3, [0.0, 0.0, 0.0], "zeros"),
        (3, list(np.array(preset("golden", 3), np.complex64)), "golden"),
        (2, [1j], "γ₂ = 1i"),
        (2, [Fraction(10**400)], "γ₂ ≈ 10⁴⁰⁰"),
        (5, list(range(10)), "γ₂ = 0, γ₃ = 1, γ₄ = 2, γ₅ = 3, γ₈ = 4, γ₉ = 5 and 4 more"),
    ],
)
def test_a_start_is_named_by_its_values(p, start, words):
    assert describe_starts(gallery.whole_numbers(6, p, 1, 1, True).matrix, start, []) == words


def test_the_command_line_names_its_file_start_arithmetic_and_breakdown(tmp_path, capsys):
    file = tmp_path / "my_poles.csv"
    file.write_text("1,0,0,0\n3,1,0,0\n2,3,1,0\n0,2,3,1\n")
    assert main(["table", str(file), "--start", "7/3", "--exact", "--format", "latex"]) == 1
    out = capsys.readouterr().out
    for words in ("my_poles.csv; N = 4", "γ₂ = 7/3", "exact fractions", "because γ₆ = 0"):
        assert escape(words) in out
    assert r"\zero & 2 & 3 & 1 \\" in out
    assert escape(tmp_path.name) not in out


def test_text_never_becomes_a_command():
    assert escape(r"\a%") == r"\texttt{\symbol{92}}a\texttt{\symbol{37}}"
    assert escape("e\u0301 Ж λ 矩") == r"\'{e} \cyrillic{17} $\lambda$ \allowbreak{\small[U+77E9]}"


@needs_pdflatex
def test_hard_cases_compile_and_stay_on_the_page(tmp_path):
    alphabets = " ".join(
        map(chr, [*range(32, 0x180), *range(0x370, 0x460), *range(0x2070, 0x2090)])
    )
    cases = [
        (gallery.diagonally_dominant(12, 7, 1, 1, False).matrix, "golden", NAME),
        (gallery.diagonally_dominant(17, 12, 3, 1, False).matrix, "golden"),
        (gallery.diagonally_dominant(14, 3, 2, 1, True).matrix, "ones"),
        (gallery.constant_diagonals(6, 2, [1e-200, 3e100, 1e250, -1e-7j], False).matrix, "ones"),
        (gallery.constant_diagonals(1, 0, [1e-300], False).matrix, "zeros", alphabets),
        (gallery.hilbert(13, True).matrix, "zeros"),
        (gallery.beam(60, False).matrix, "zeros"),
    ]
    documents = [text for case in cases for text in handouts(*case)[1:]]
    pole = gallery.constant_diagonals(6, 2, [2, 3, 1], True).matrix
    top = partial_tables(pole, [Fraction(7, 3)], [], "exact")
    subject = Subject("Poles", pole, "γ₂ = 7/3", "exact")
    documents.append(table_latex(subject, top.tables, [str(top.breakdowns[0])]))
    assert compiled_pages(documents, tmp_path) >= len(documents)
