"""Code and printed output, pasted from other programs."""

from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
import scipy.sparse

from tests.reading.planted import AUGMENTED, A, Z, b, cases, check, refused

BODY = r"4 & 1.5 & 0 \\ -2 & 5 & 1 \\ 0 & 0.25 & 6"


@cases(
    spreadsheet="4\t1.5\t\r\n-2\t5\t1\r\n\t0.25\t6\r\n",
    matlab="[4 1.5 0; -2 5 1; 0 .25 6]",
    matlab_commas=">> A = [4, 1.5, 0; -2, 5, 1; 0, 1/4, 6];",
    matlab_lines="A = [4 1.5 0  % first\n     -2 5 ...\n 1\n     0 .25 6];",
    matlab_transposed="A = [4 -2 0; 1.5 5 .25; 0 1 6]'",
    matlab_without_brackets="4 1.5 0; -2 5 1; 0 .25 6",
    matlab_display=">> A\n\nA =\n\n  4.0000  1.5000  0\n -2.0000  5.0000  1.0000\n  0  0.2500  6\n",
    matlab_scaled="A =\n\n   1.0e+02 *\n\n  0.04  0.015  0\n -0.02  0.05  0.01\n  0  0.0025  0.06",
    matlab_wrapped=" Columns 1 through 2\n\n 4 1.5\n -2 5\n 0 0.25\n\n Column 3\n\n 0\n 1\n 6\n",
    matlab_sparse="(1,1) 4\n (2,1) -2\n (1,2) 1.5\n (2,2) 5\n (3,2) .25\n (2,3) 1\n (3,3) 6",
    python=str(A.tolist()),
    tuples=str(tuple(map(tuple, A.tolist()))),
    numpy_source=f"import numpy as np\nA = np.array({A.tolist()}, dtype=float)\nprint(A)",
    numpy_repr=repr(A),
    numpy_float32=repr(A.astype(np.float32)),
    numpy_str=str(A),
    numpy_scalars=str([list(row) for row in A]),
    scipy_str=str(scipy.sparse.csr_array(A)),
    pandas_str=str(pd.DataFrame(A)),
    sympy="Matrix([[4, Rational(3, 2), 0], [-2, 5, 1], [0, 1/4, 6]])",
    mathematica="{{4, 3/2, 0}, {-2, 5, 1}, {0, 2.5*^-1, 6.`}}",
    mathematica_cell="In[1]:= m = {{4, 1.5, 0}, {-2, 5, 1}, {0, 1/4, 6}} // MatrixForm",
    r="A <- matrix(c(4, -2, 0, 1.5, 5, 0.25, 0, 1, 6), nrow = 3)",
    r_by_row="matrix(c(4, 1.5, 0, -2, 5, 1, 0, 0.25, 6), 3, 3, byrow = TRUE)",
    r_display="     [,1] [,2] [,3]\n[1,]    4 1.50    0\n[2,]   -2 5.00    1\n[3,]    0 0.25    6",
    julia="3×3 Tridiagonal{Float64, Vector{Float64}}:\n 4.0 1.5 ⋅\n -2.0 5.0 1.0\n ⋅ 0.25 6.0",
    c="double A[3][3] = {{4, 1.5, 0}, {-2, 5, 1}, {0, 0.25, 6}};",
    java="double[][] A = {\n  {4, 1.5, 0},\n  {-2, 5, 1},\n  {0, 0.25, 6}\n};",
    latex=rf"$A = \begin{{pmatrix}} {BODY} \end{{pmatrix}}$",
    latex_array=rf"\left[\begin{{array}}{{rrr}} {BODY} \\ \end{{array}}\right]",
    latex_fractions=r"\begin{bmatrix}4&\frac{3}{2}&\\-\tfrac42&5&1\\&0{,}25&6\end{bmatrix}",
    latex_body=BODY,
)
def test_matrix(text):
    check(text)


@cases(
    matlab="A = [4 1.5 0; -2 5 1; 0 .25 6];\nb = [7 11 18.5]';\nx = A\\b",
    matlab_display="A =\n\n 4 1.5 0\n -2 5 1\n 0 0.25 6\n\nb =\n\n 7\n 11\n 18.5\n",
    other_names="K = [4 1.5 0; -2 5 1; 0 .25 6]; f = [7; 11; 18.5];",
    numpy=f"A = np.array({A.tolist()})\nb = np.array({b.tolist()})\nx = np.linalg.solve(A, b)",
    augmented=repr(AUGMENTED),
    bar="[4 1.5 0 | 7; -2 5 1 | 11; 0 .25 6 | 18.5]",
    json=f'{{"A": {A.tolist()}, "b": {b.tolist()}}}',
    mathematica="a = {{4, 1.5, 0}, {-2, 5, 1}, {0, 1/4, 6}};\nb = {7, 11, 37/2};",
    latex=r"\begin{array}{ccc|c} 4&1.5&0&7 \\ -2&5&1&11 \\ 0&0.25&6&18.5 \end{array}",
    latex_equation=rf"\begin{{bmatrix}}{BODY}\end{{bmatrix}}"
    r"\begin{bmatrix}x_1\\x_2\\x_3\end{bmatrix} = \begin{bmatrix}7\\11\\18.5\end{bmatrix}",
)
def test_matrix_and_b(text):
    check(text, A, b)


@cases(
    matlab="[2+1i, -1i; 1.5, 3 - 0.5i]",
    conjugated="[2-1i 1.5; 1i 3+0.5i]'",
    python=str(Z.tolist()),
    numpy_repr=repr(Z),
    numpy_str=str(Z),
    mathematica="{{2 + I, -I}, {3/2, 3 - I/2}}",
    julia="[2+1im -1im; 1.5 3-0.5im]",
)
def test_complex(text):
    check(text, Z)


def test_numpy_wraps_long_rows():
    wide = np.arange(1, 401).reshape(20, 20) / 8
    check(repr(wide), wide)
    check(str(wide), wide, wide[1], b_file=str(wide[1]))


def test_fractions_stay_exact():
    third = [[Fraction(1, 3), Fraction(1)], [Fraction(2), Fraction(-5, 7)]]
    check(str(third), third, exact=True)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("A = [4 1; 1 4] * 2", ["nothing is evaluated"]),
        ("A = 2 * np.array([[4, 1], [1, 4]])", ["nothing is evaluated"]),
        ("A = [4 1; 1 4];\nA(1, 2) = 3;", ["Line 2", "nothing is evaluated"]),
        (r"\frac12\begin{pmatrix}4&1\\1&4\end{pmatrix}", ["nothing is evaluated"]),
        (r"\begin{pmatrix}4&1\\1&4\end{pmatrix}^{-1}", ["nothing is evaluated"]),
        ("[4 sqrt(2); 1 4]", ["row 1, column 2", "sqrt(2)"]),
        ("[[4, 1], [1]]", ["row 2 has 1 entry"]),
        ("[[4, 1], [1, 4]", ["never closed"]),
        (repr(np.eye(40)), ["left out"]),
        ("P = [1 2; 3 4]\nQ = [5 6; 7 8]", ["“P”", "“Q”"]),
    ],
    ids=lambda value: value[:30] if isinstance(value, str) else "",
)
def test_refusals(text, words):
    refused(text, *words)


@pytest.mark.parametrize(
    "titles",
    [
        ("A:", "b:", "x:"),
        ("A =", "b =", "x ="),
        ("Matrix A", "Vector b", "Solution"),
        ("Matrix A (3x3):", "RHS:", "Solution x:"),
        ("The coefficient matrix is:", "The right-hand side b is:", "The solution is:"),
        ("--- Matrix A ---", "--- Vector b ---", "--- Solution ---"),
    ],
    ids=lambda titles: titles[0],
)
@pytest.mark.parametrize(
    "shown",
    [
        (A, b),
        (repr(A), repr(b)),
        (A, b[:, None]),
        (A, "7 11 18.5"),
        ("\n".join(map(str, A.tolist())), b.tolist()),
        ("[4.0 1.5 0.0; -2.0 5.0 1.0; 0.0 0.25 6.0]", b.tolist()),
        ("3×3 Matrix{Float64}:\n 4.0 1.5 0.0\n -2.0 5.0 1.0\n 0.0 0.25 6.0", b.tolist()),
    ],
    ids=["str", "repr", "column", "bare b", "by rows", "julia", "julia display"],
)
def test_printed_under_titles(titles, shown):
    on_one_line = titles[0][-1] in ":=" and "×" not in str(shown[0])
    for gap in ("\n", "\n\n", " ")[: 2 + on_one_line]:
        parts = zip(titles, (*shown, "[1. 2. 3.]"), strict=True)
        text = "".join(f"{title}{gap}{value}\n" for title, value in parts)
        check(f"{text}Residual: 1e-16\nInverse of A:\n{np.eye(3)}", A, b)


def test_a_printed_solution_is_not_b():
    check(f"Matrix A: {A}\nThe computed solution: [1. 2. 3.]", note="Not used")
    check("A: [[4 1] [2 5]]\nSize of A: 2 2", [[4, 1], [2, 5]])


def test_matlab_echoes_an_assignment():
    check(
        ">> A = [4 1; 2 5]\nA =\n 4 1\n 2 5\n>> b = [6; 12]\nb =\n 6\n 12",
        [[4, 1], [2, 5]],
        [6, 12],
    )


@pytest.mark.parametrize("room", ["zeros(3)", "sparse(3, 3)", "[]", "np.zeros([3, 3])", "None"])
def test_a_preallocated_variable(room):
    check(f"A = {room}\nb = {room}\nA = {A.tolist()}\nb = {b.tolist()}", A, b)


@cases(
    entry="A(1, 1) = 3",
    cleared="A = zeros(2)",
    rewritten="A = [1 0; 0 1]",
    next_line="A =\n[1 0; 0 1]",
    matlab_loop="for i = 1:2, A(i, i) = 3; end",
    python_loop="for i in range(2): A[i, i] += 3",
    numpy="np.fill_diagonal(A, 3)",
    r="diag(A) <- 3",
)
def test_a_variable_that_changes_after_its_literal(text):
    refused(f"A = zeros(2);\nA = [4 1; 2 5];\n{text}", "nothing is evaluated")


def test_spconvert_says_that_three_rows_are_a_list():
    listed, lower = "[\n1 1 4\n2 1 2\n2 2 5\n]", [[4, 0], [2, 5]]
    petsc = f"% Size = 2 2\nzzz = zeros(3,3);\nzzz = {listed};\n Mat_0 = spconvert(zzz);\n"
    check(petsc, lower)
    check(f"{petsc}Vec_1 = [\n6\n12\n];", lower, [6, 12])
    check(f"A = full(spconvert({listed}))", lower)
    check(f"z = {listed}; K = sparse(z(:,1), z(:,2), z(:,3))", lower)
    refused(f"A = []; z = {listed}; z(1, 3) = 9; A = spconvert(z)", "z(1, 3) = 9")
