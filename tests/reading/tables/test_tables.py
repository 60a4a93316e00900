"""CSV, TSV and plain text."""

import io
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest

from darboux import read_system
from tests.reading.planted import AUGMENTED, A, Z, b, cases, check, offers, read, refused, saved

CSV = "4,1.5,0\n-2,5,1\n0,0.25,6\n"
SPACED = CSV.replace(",", " ")
WITH_B = "4,1.5,0,7\n-2,5,1,11\n0,0.25,6,18.5\n"


@pytest.mark.parametrize("separator", [",", ", ", ";", " ; ", "\t", " ", "    ", "|", ":", "\xa0"])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r", "\n\n"])
def test_separators_and_line_ends(separator, end):
    check(CSV.replace(",", separator).replace("\n", end))
    check(WITH_B.replace(",", separator).replace("\n", end).strip(), A, b)


@pytest.mark.parametrize("separator", [";", "\t", " "])
def test_decimal_commas(separator):
    check(WITH_B.replace(",", separator).replace(".", ","), A, b, note="decimal marks")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"])
def test_byte_order_marks(encoding):
    check(("\ufeff" + CSV.replace("-", "−")).encode(encoding))


@pytest.mark.parametrize("encoding", ["utf-16-le", "utf-16-be"])
def test_utf16_without_a_mark(encoding):
    check(CSV.encode(encoding))


@pytest.mark.parametrize(
    ("title", "encoding"),
    [
        ("Größe", "cp1252"),
        ("Größe", "cp850"),
        ("Größe", "mac-roman"),
        ("Матрица системы", "cp1251"),
        ("Macierz układu", "cp1250"),
        ("係数行列", "shift-jis"),
        ("系数矩阵", "gbk"),
    ],
)
def test_code_pages(title, encoding):
    check(f"{title}\n{CSV}".encode(encoding), note="not UTF-8")


@cases(
    title=f"Stiffness matrix\n\n{CSV}",
    title_with_numbers=f"Exercise 3, page 12\n{CSV}",
    padded_title=f"Beam model,,\n,,\n{CSV},,\n",
    date=f"Exported 2024-03-01 12:30\n{CSV}",
    footnote=f"{CSV}\nSource: lecture notes\n",
    comments="# one\n% two\n4,1.5,0 # three\n// four\n-2,5,1\n! five\n0,0.25,6",
    excel_hint="sep=;\n" + CSV.replace(",", ";"),
    header=f"x1,x2,x3\n{CSV}",
    letters=f"a,b,c\n{CSV}",
    labels="r1,4,1.5,0\nr2,-2,5,1\nr3,0,0.25,6",
    quoted='"4","1.5","0"\n"-2","5","1"\n"0","0.25","6"',
    quoted_commas='4,"1,5",0\n-2,5,1\n0,"0,25",6',
    trailing_separators=CSV.replace("\n", ",\n"),
    blanks="4,1.5,\n-2,5,1\n,0.25,6",
    blanks_between_tabs="4\t1.5\n-2\t5\t1\n\t0.25\t6",
    fractions="4 3/2 0\n-4/2 5 1\n0 ¼ 6",
    minus_sign=SPACED.replace("-", "−"),
    en_dash=SPACED.replace("-", "–"),
    fortran="0.4D+01 1.5d0 0.0E+00\n-.2D1 5. +1\n0 0.25+000 600D-2",
    powers_of_ten="4;15×10⁻¹;0\n-2;5;1\n0;2.5*10^-1;6",
    size=f"3\n{SPACED}",
    two_sizes=f"3 3\n{SPACED}",
    named_size=f"n = 3\n{SPACED}",
    markdown="| x | y | z |\n|---|---|---|\n| 4 | 1.5 | 0 |\n| -2 | 5 | 1 |\n| 0 | 0.25 | 6 |",
    numbered="1) 4 1.5 0\n2) -2 5 1\n3) 0 0.25 6",
    numbered_with_points="1. 4 3/2 0\n2. -2 5 1\n3. 0 1/4 6",
    numbered_with_words="Row 1: 4, 1.5, 0\nRow 2: -2, 5, 1\nRow 3: 0, 0.25, 6",
    numbered_in_two_words="eq 1 4 1.5 0\neq 2 -2 5 1\neq 3 0 0.25 6",
    numbered_before_a_bar="1 | 4 1.5 0\n2 | -2 5 1\n3 | 0 0.25 6",
    formatted_counters=",0.00,1.00,2.00\n0.00,4,1.5,0\n1.00,-2,5,1\n2.00,0,0.25,6",
    grid_points=",0.1,0.2,0.3\n0.1,4,1.5,0\n0.2,-2,5,1\n0.3,0,0.25,6",
    years=",2020,2021,2022\nx,4,1.5,0\ny,-2,5,1\nz,0,0.25,6",
    tibble="# A tibble: 3 × 3\n V1 V2 V3\n <dbl> <dbl> <dbl>\n1 4 1.5 0\n2 -2 5 1\n3 0 0.25 6",
    quoted_lines='"4,1.5,0"\n"-2,5,1"\n"0,0.25,6"',
    round_brackets="(4 1.5 0)\n(-2 5 1)\n(0 0.25 6)",
    tall_brackets="⎛ 4 1.5  0⎞\n⎜-2 5    1⎟\n⎝ 0 0.25 6⎠",
    r_write_csv='"","V1","V2","V3"\n"1",4,1.5,0\n"2",-2,5,1\n"3",0,0.25,6\n',
    r_write_csv2='"";"V1";"V2";"V3"\n"1";4;1,5;0\n"2";-2;5;1\n"3";0;0,25;6\n',
    r_write_table='"V1" "V2" "V3"\n"1" 4 1.5 0\n"2" -2 5 1\n"3" 0 0.25 6\n',
    octave_ascii=" 4.00000000e+00 1.50000000e+00 0.00000000e+00\n -2.0e+00 5 1\n 0 2.5e-01 6\n",
)
def test_matrix(text):
    check(text)


@cases(
    bar="4 1.5 0 | 7\n-2 5 1 | 11\n0 0.25 6 | 18.5",
    bracketed_rows="[ 4 1.5 0 | 7 ]\n[ -2 5 1 | 11 ]\n[ 0 0.25 6 | 18.5 ]",
    header=f"x,y,z,rhs\n{WITH_B}",
    b_first="b,x1,x2,x3\n7,4,1.5,0\n11,-2,5,1\n18.5,0,0.25,6",
    empty_column="4,1.5,0,,7\n-2,5,1,,11\n0,0.25,6,,18.5",
    size=f"3 4\n{WITH_B.replace(',', ' ')}",
    size_and_bands=f"3 1 1\n{WITH_B.replace(',', ' ')}",
    b_left_of_the_bar="7 | 4 1.5 0\n11 | -2 5 1\n18.5 | 0 0.25 6",
    unknowns_out_of_order="x3,b,x1,x2\n0,7,4,1.5\n1,11,-2,5\n6,18.5,0,0.25",
    totals="p,4,1.5,0,7\nq,-2,5,1,11\nr,0,0.25,6,18.5\nTotal,2,6.75,7,36.5",
    size_then_title=f"3,4,,\nBeam model,,,\n{WITH_B}",
    size_then_b=f"3\n{SPACED}7 11 18.5\n",
    size_then_column=f"3\n{SPACED}7\n11\n18.5\n",
    row_right_below=f"{SPACED}7 11 18.5\n",
    row_below=f"{SPACED}\n7 11 18.5\n",
    column_below=f"{SPACED}\n7\n11\n18.5\n",
    named=f"Matrix A\n{SPACED}\nVector b\n7\n11\n18.5\n",
    named_row=f"A =\n{SPACED}b = 7 11 18.5\n",
    numpy_header=f"# x1,x2,x3,b\n{WITH_B}",
    octave_save=(
        "# Created by Octave 8.4.0, Mon Jan 01 10:00:00 2024 UTC <me@host>\n"
        f"# name: A\n# type: matrix\n# rows: 3\n# columns: 3\n{SPACED}\n\n"
        "# name: b\n# type: matrix\n# rows: 3\n# columns: 1\n 7\n 11\n 18.5\n\n\n"
    ),
)
def test_matrix_and_b(text):
    check(text, A, b)


def test_several_right_hand_sides_after_a_bar():
    check("4 1 | 1 2\n2 5 | 3 4", [[4, 1], [2, 5]], [[1, 2], [3, 4]])


@cases(
    i="2+i,-i\n1.5,3-0.5i",
    j="2+1j -1j\n1.5 3-.5j",
    spaced="2 + 1i   0 - 1i\n1.5 + 0i   3 - 0.5i",
    fortran="(2.0,1.0) (0.0,-1.0)\n(1.5,0.0) (3.0,-0.5)",
    decimal_commas="2+i;-i\n1,5;3-0,5i",
    savetxt=saved(np.savetxt, Z),
    pandas=pd.DataFrame(Z).to_csv(),
    octave="# name: A\n# type: complex matrix\n# rows: 2\n# columns: 2\n"
    " (2,1) (0,-1)\n (1.5,0) (3,-0.5)\n",
)
def test_complex(text):
    check(text, Z)


@pytest.mark.parametrize("index", [True, False])
@pytest.mark.parametrize("header", [True, False])
@pytest.mark.parametrize("options", [{}, {"sep": "\t"}, {"sep": ";", "decimal": ","}])
def test_pandas(index, header, options):
    check(pd.DataFrame(A).to_csv(index=index, header=header, **options))
    check(pd.DataFrame(AUGMENTED).to_csv(index=index, header=header, **options), A, b)
    check(pd.DataFrame(A).assign(b=b).to_csv(index=index, header=header, **options), A, b)


@cases(
    column="7\n11\n18.5",
    row="7, 11, 18.5",
    decimal_commas="7\n11\n18,5",
    length="3\n7\n11\n18.5",
    pandas=pd.Series(b).to_csv(),
    pandas_without_index=pd.Series(b).to_csv(index=False),
    r='"","x"\n"1",7\n"2",11\n"3",18.5\n',
    r_display="[1]  7.0 11.0 18.5",
    matlab="b = [7; 11; 18.5];",
    numpy="array([ 7. , 11. , 18.5])",
    market="%%MatrixMarket matrix array real general\n3 1\n7\n11\n18.5\n",
    npy=saved(np.save, b),
)
def test_separate_b(text):
    check(CSV, A, b, b_file=text)


def test_separate_b_in_one_line_that_ends_in_a_semicolon():
    check("4 1\n2 5", [[4, 1], [2, 5]], [[1, 2], [3, 4]], b_file="1, 2; 3, 4;")


def test_separate_b_replaces_the_last_column():
    check(WITH_B, A, [1, 2, 4], b_file="1 2 4", note="replaces")


@cases(
    quoted='"1,234.5",1\n2,"1,000,000"',
    german="1.234,5;1\n2;1.000.000",
    french="1\u202f234,5;1\n2;1 000 000",
    swiss="1'234.5;1\n2;1'000'000",
)
def test_thousands(text):
    check(text, [[1234.5, 1], [2, 1e6]], note="Thousands separators")


@pytest.mark.parametrize("cell", ["1.25,3", "12,34.5", "0,234.5", "1,5/2.5", "1.5+2,5i"])
@pytest.mark.parametrize("other", ["4", "4,5", "4.5"])
def test_a_cell_with_both_marks_is_a_number_only_if_one_groups_thousands(cell, other):
    refused(f"{other};{cell}\n2;5", "row 1, column 2", f"“{cell}”")


@pytest.mark.parametrize("separator", [",", ";", "\t", " "])
def test_a_title_is_no_header_although_the_first_column_counts_up(separator):
    check(f"Example\n1{separator}3\n2{separator}5", [[1, 3], [2, 5]])


def test_a_row_that_counts_up_is_kept_in_a_full_matrix():
    check("1 2 3\n4 5 6\n7 8 10", [[1, 2, 3], [4, 5, 6], [7, 8, 10]])
    assert offers("0 1 2\n4 5 6\n7 8 10", [[0, 1, 2], [4, 5, 6], [7, 8, 10]]) == 1
    offers("0,2,3\n1,4,5", [[0, 2], [1, 4]], [3, 5])
    check("0,1,2\n0.71623,9.5,1.5\n3.5,0.5,6.5", [[0.71623, 9.5], [3.5, 0.5]], [1.5, 6.5])


def test_a_column_that_counts_up_is_kept_where_its_points_belong_to_it():
    check("1. 4.\n2. 5.", [[1, 4], [2, 5]])


def test_a_long_count_from_zero_may_be_a_header_or_a_row():
    table = np.random.default_rng(0).integers(1, 9, (5, 6))
    offers(pd.DataFrame(table).to_csv(index=False), table[:, :5], table[:, 5])
    offers(pd.DataFrame(table[:, :5]).to_csv(header=False), table[:, :5])
    for matrix in (np.arange(25).reshape(5, 5), abs(np.arange(5) - np.c_[:5])):
        assert offers(saved(np.savetxt, matrix, "%d"), matrix) == 1


def test_rows_and_columns_with_the_same_labels_keep_their_order():
    check(",x2,x1\nx2,4,1\nx1,2,5", [[4, 1], [2, 5]], note="keep the file's order")


def test_an_equation_called_sum_is_kept():
    check("p,4,1,0\nq,2,5,1\nsum,1,1,1", [[4, 1, 0], [2, 5, 1], [1, 1, 1]])


def test_fixed_width_fields_that_touch():
    matrix = [[4, -1], [-2, -5]]
    check(saved(np.savetxt, matrix, "%10.3E", ""), matrix)
    check("1.000-2.000j", [[1 - 2j]])


def test_exact_mode_keeps_what_was_typed():
    system = read("0.1 1/3 | 1e-400\n2D1 4 | 7", exact=True)
    assert system.matrix.toarray().tolist() == [[Fraction(1, 10), Fraction(1, 3)], [20, 4]]
    assert system.rhs.tolist() == [Fraction(1, 10**400), 7]


@pytest.mark.parametrize(
    "cell", ["l", "1O", "1.2.3", "nan", "inf", "NA", "#DIV/0!", "1/0", "1e999", "1e-999", "5%", "…"]
)
@pytest.mark.parametrize(("row", "column"), [(1, 2), (2, 1), (2, 2), (3, 3)])
def test_a_bad_cell_is_named(cell, row, column):
    rows = [line.split(",") for line in CSV.split()]
    rows[row - 1][column - 1] = cell
    refused("\n".join(map(",".join, rows)), f"row {row}, column {column}", f"“{cell}”")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", ["empty"]),
        ("4,1,,\nReport,,,\n2,5,1,\n,1,6,1\n,,1,7", ["Row 2", "“Report”", "interrupts"]),
        ("no numbers here", ["no table of numbers"]),
        ("Title\n\n4,1\n2,x5", ["row 2, column 2 (line 4)", "“x5”"]),
        ("4 1 0\n2 5\n0 1 6", ["row 2 has 2 entries"]),
        ("1 2 3 4 5\n6 7 8 9 1", ["2 rows and 5 columns", "square"]),
        ("4;1,5\n2.5;6", ["row 1, column 2", "decimal comma"]),
        ("1,500\t2\n3\t4.125", ["row 1, column 1", "decimals or thousands"]),
        ("1,000,2\n3,4", ["line 1", "thousands"]),
        ("4,2024-01-02\n1,3", ["row 1, column 2", "date"]),
        ("4,(2)\n1,3", ["row 1, column 2", "negative"]),
        (f"5\n{SPACED}", ["not the size"]),
        ("__import__('os').getpid(),1\n2,3", ["row 1, column 1"]),
    ],
)
def test_refusals(text, words):
    refused(text, *words)


def test_faults_in_a_separate_b():
    refused(CSV, "2 entries", "3 rows", "file for b", rhs="1 2")
    refused(CSV, "row 2", "“nan”", "file for b", rhs="1\nnan\n3")


def test_sources(tmp_path):
    (path := tmp_path / "misnamed.xlsx").write_text(CSV)
    for source in (path, str(path), io.StringIO(CSV), io.BytesIO(CSV.encode())):
        assert read_system(source).matrix.toarray().tolist() == A.tolist()
    refused(tmp_path / "absent.csv", "cannot be opened")
    refused(tmp_path, "cannot be opened")
    refused(42, "not a file")


@pytest.mark.parametrize("style", [{}, {"index": False}, {"sep": ";", "decimal": ","}])
def test_a_large_table_reads_as_a_small_one(style):
    table = np.random.default_rng(0).standard_normal((120, 121))
    check(pd.DataFrame(table).to_csv(**style), table[:, :-1], table[:, -1])


@pytest.mark.parametrize("cell", ["x", "nan", "1e-400"])
def test_a_bad_cell_in_a_large_table_is_named(cell):
    rows = np.random.default_rng(0).standard_normal((120, 120)).astype(str)
    rows[100, 7] = cell
    refused("\n".join(map(",".join, rows)), "row 101, column 8", f"“{cell}”")
