"""The problem file gives the app, the shell and any Matrix Market reader the same system."""

import io
from dataclasses import replace
from fractions import Fraction
from urllib.parse import urlencode

import numpy as np
import pytest
import scipy.io
from hypothesis import given

import darboux
from darboux.base import approximate, full
from pages.model.built import build_matrix, build_problem
from pages.model.link import problem_at
from pages.model.problem import Problem
from pages.model.problem_file import problem_file
from pages.model.upload import ReadRequest, Upload
from pages.model.upload_problem import chosen_rhs, problem_from_upload, solved_system
from tests.pages.problems import examples, numbers, uploads
from tests.pages.test_round_trips import generated
from tests.pages.test_upload import reopened

THIRDS = "matrix=typed&entries=1/3,1,;2,5,0.1;1,2/7,7"


def uploaded(text, **choices):
    upload = Upload(ReadRequest("A.csv", text))
    upload.solve()
    return replace(problem_from_upload(upload, Problem()), **choices)


def system_of(problem):
    """Return A and the b in use as the user gave them, in double precision."""
    exact = replace(problem, arithmetic="exact")
    A = problem.upload.matrix if problem.upload else build_matrix(exact).A
    if problem.rhs == "file":
        return A.toarray(), problem.upload.b.reshape(problem.n, -1)
    return approximate(A.toarray()), approximate(chosen_rhs(problem, build_problem(problem)))[
        :, None
    ]


def as_format_1(problem):
    """Write the file as the releases did: A's own b as columns, and the chosen b in the options."""
    lines = problem_file(problem).splitlines()
    own = replace(problem, rhs="file" if problem.upload and problem.upload.columns else "none")
    numbers = [line for line in problem_file(own).splitlines() if not line.startswith("%")]
    comments = [line for line in lines[2:] if line.startswith(("%darboux-o", "%darboux-perm"))]
    banner = problem_file(own).partition("\n")[0]
    return "\n".join([banner, "%darboux-problem 1", *comments, *numbers])


@generated
@given(examples() | uploads())
def test_scipy_and_the_shell_read_a_and_the_b_in_use(problem):
    A, b = system_of(problem)
    text = problem_file(problem)
    np.testing.assert_array_equal(scipy.io.mmread(io.StringIO(text)).toarray(), np.hstack([A, b]))
    for stored in (text, as_format_1(problem)):
        system = darboux.read_system(stored.encode())
        np.testing.assert_array_equal(system.matrix.toarray(), A)
        size = abs(A).max() + abs(b).max()
        np.testing.assert_allclose(system.rhs.reshape(b.shape), b, rtol=0, atol=1e-13 * size)


def test_format_1_has_the_known_x_of_a_complex_start_on_a_diagonal_of_zeros():
    problem = problem_at("matrix=constant&p=2&diagonals=0,1,5,1&start=golden&rhs=known")
    assert darboux.read_system(as_format_1(problem).encode()).rhs[0] == pytest.approx(7.6)


def test_fractions_come_back_exactly_unless_their_decimal_was_edited():
    text = problem_file(problem_at(f"{THIRDS}&rhs=typed&b=1/7,2,3"))
    system = darboux.read_system(text.encode(), exact=True)
    assert list(map(full, system.matrix.toarray()[:, 0])) == ["1/3", "2", "1"]
    assert list(map(full, system.rhs)) == ["1/7", "2", "3"]
    edited = text.replace("1 1 0.3333333333333333", "1 1 0.5")
    assert darboux.read_system(edited.encode(), exact=True).matrix.ab[1, 0] == Fraction(1, 2)


def test_an_edited_b_is_the_b_in_the_app_too():
    text = problem_file(problem_at(f"{THIRDS}&rhs=typed&b=1,2,3")).replace("3 4 3\n", "3 4 9\n")
    assert darboux.read_system(text.encode()).rhs.tolist() == [1, 2, 9]
    assert numbers(reopened(text))["b"] == [1, 2, 9]


@pytest.mark.parametrize("problem", [uploaded("4,1,0\n2,5,1\n1,2,7"), problem_at(THIRDS)])
def test_a_problem_without_b_stays_without(problem):
    text = problem_file(problem)
    assert darboux.read_system(text.encode()).rhs is None
    assert reopened(text).rhs == "none"


def test_the_b_that_came_with_a_is_kept_beside_the_chosen_one():
    text = problem_file(uploaded("4,1,0,1/3\n2,5,1,8\n1,2,7,9", rhs="ones"))
    assert darboux.read_system(text.encode()).rhs.tolist() == [1, 1, 1]
    found = reopened(text)
    assert found.rhs == "ones"
    assert found.upload.rhs(exact=True).tolist() == [Fraction(1, 3), 8, 9]


def test_a_complex_b_leaves_a_real_matrix_real_and_its_fractions_exact():
    problem = problem_at(
        f"{THIRDS}&" + urlencode({"rhs": "typed", "b": "1+2i", "arithmetic": "float64"})
    )
    found = reopened(problem_file(problem))
    assert numbers(found) == numbers(problem)
    assert found.upload.matrix.dtype == float
    exact = {"arithmetic": "exact", "rhs": "ones"}
    assert numbers(replace(found, **exact)) == numbers(replace(problem, **exact))


def test_a_b_with_a_mistake_is_kept_for_the_app_and_refused_by_the_shell():
    text = problem_file(replace(problem_at(THIRDS), rhs="typed", b="1,2"))
    assert reopened(text).b == "1,2"
    with pytest.raises(darboux.InputError, match="b has 2 values, and A has 3 rows"):
        darboux.read_system(text.encode())
    assert darboux.read_system(text.encode(), rhs=b"7\n8\n9").rhs.tolist() == [7, 8, 9]


def test_no_line_is_longer_than_matrix_market_allows():
    n = 400
    order = np.random.default_rng(0).permutation(n)
    A = (4 * np.eye(n) + np.eye(n, k=1) + np.eye(n, k=-1))[np.ix_(order, order)]
    text = "\n".join(",".join(map(str, row)) for row in A.tolist())
    problem = uploaded(text, rhs="typed", b=",".join(map(str, range(n))))
    assert problem.ordering == "rcm"
    assert max(map(len, problem_file(problem).splitlines())) <= 1024
    assert numbers(reopened(problem_file(problem))) == numbers(problem)


def test_another_b_is_also_the_b_in_fractions():
    problem = uploaded("4,1,0,6\n2,5,1,15\n1,2,7,26")
    assert problem.upload.exact.rhs.tolist() == [6, 15, 26]
    chosen = replace(problem, rhs="typed", b="1/3,2,3")
    assert solved_system(chosen, build_problem(chosen)).exact.rhs.tolist() == [Fraction(1, 3), 2, 3]
