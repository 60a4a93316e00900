"""Equations written out, as a student types them."""

from fractions import Fraction

import pytest

from tests.reading.planted import cases, check, read, refused

A, b = [[2, -1, 0], [-1, 2, -0.5], [0, -1, 2]], [1, 0, 4]


@cases(
    letters="2x - y = 1\n-x + 2y - 0.5z = 0\n-y + 2z = 4",
    subscripts="2x₁ − x₂ = 1\n−x₁ + 2x₂ − ½x₃ = 0\n−x₂ + 2x₃ = 4",
    stars="2*x_1 - x_2 = 1; -x_1 + 2*x_2 - x_3/2 = 0; -x_2 + 2*x_3 = 4",
    both_sides="2x = y + 1\n2y - x = 1/2 z\n2z - y - 4 = 0",
    repeated="x + x - y = 1\n-x + 2y - 0,5z = 0\n2z - y = 4",
    numbered="Solve this system\n(1) 2a - b = 1\n(2) -a + 2b - .5c = 0\n(3) -b + 2c = 4",
    latex=r"\begin{cases} 2x_{1} - x_{2} &= 1 \\ -x_1 + 2x_2 - \frac{1}{2}x_3 &= 0 \\"
    r" -x_2 + 2 \cdot x_3 &= 4 \end{cases}",
)
def test_ways_of_writing(text):
    assert check(text, A, b, note="The unknowns are in the order").format == "written equations"
    check(text, A, b, exact=True)


def test_unknowns_are_sorted_by_their_numbers():
    check("x10 + 2x2 = 1\n3x10 - x2 = 5", [[2, 1], [-1, 3]], [1, 5], note="“x2, x10”")


def test_exact_coefficients_stay_fractions():
    system = read("0.1x + y/3 = 1\nx - y = 2/7", exact=True)
    assert system.matrix.toarray()[0].tolist() == [Fraction(1, 10), Fraction(1, 3)]
    assert system.rhs[1] == Fraction(2, 7)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("x + y = 1\n2x^2 + y = 3", ["line 2", "^2", "nothing is evaluated"]),
        ("x + y = 1\n2x*y + y = 3", ["line 2", "*y"]),
        ("x + y = 1\nx - 2(y + 1) = 3", ["line 2", "(y + 1)"]),
        ("x + y = 1\nx - sqrt(2)*y = 3", ["line 2"]),
        ("x + y = 1\nx - y", ["Line 2", "no equals sign"]),
        ("x + y + z = 1\nx - y = 3", ["2 equations in 3 unknowns"]),
        ("1,500x + y = 1\nx - y = 3", ["line 1", "thousands"]),
    ],
)
def test_what_is_not_a_plain_linear_system_is_refused(text, words):
    refused(text, *words)


@cases(code="A = [2 -1; 1 3];\nb = [1; 4];", bar="2 -1 = 1\n1 3 = 4", size="n = 2\n2 -1 1\n1 3 4")
def test_code_and_tables_with_equals_signs_are_no_equations(text):
    assert check(text, [[2, -1], [1, 3]], [1, 4]).format != "written equations"
