import contextlib
import io
import re
from dataclasses import replace
from urllib.parse import parse_qsl

import numpy as np
import pytest

from pages.course.plan import CLASS
from pages.model.built import build_problem
from pages.model.link import problem_at
from pages.model.problem import Problem
from pages.model.rhs import right_hand_side
from pages.model.snippet import DATA_FILE, data_file, needs_data, snippet
from pages.model.upload import ReadRequest, Upload
from pages.model.upload_problem import problem_from_upload, solved_system
from tests.pages.driving import enter, visit, widget
from tests.solving.test_attempts import EXCHANGE, GAPS


def assert_reproduced(problem):
    built, names = build_problem(problem), {}
    with contextlib.redirect_stdout(io.StringIO()) as printed:
        exec(snippet(problem, built), names)
    f = built.outcome
    assert names["f"].arithmetic == f.arithmetic
    for ours, theirs in zip(f.lower + f.upper, names["f"].lower + names["f"].upper, strict=True):
        np.testing.assert_array_equal(ours.off, theirs.off)
    if problem.upload:
        np.testing.assert_allclose(names["x"], solved_system(problem, built).outcome.x, atol=1e-13)
    else:
        b = right_hand_side(problem, built)[0]
        np.testing.assert_array_equal(names["b"], b)
        np.testing.assert_array_equal(names["x"], names["f"].solve(b))
    assert f"growth: {f.growth}" in printed.getvalue()


@pytest.mark.parametrize(
    "query",
    [
        "",
        "n=1",
        "n=30&p=2&q=3&rhs=random",
        "matrix=hilbert&n=5&rhs=ones",
        "matrix=dominant&start=random&arithmetic=float16&rhs=random",
        "matrix=whittaker&n=500&start=golden",
        "matrix=constant&n=40&diagonals=1/3,1,4,0.1&start=7/3&rhs=typed&b=1/7",
        "matrix=constant&n=2&diagonals=1,2i,4,0&arithmetic=float32",
        "matrix=typed&entries=1e20,1,;1,3,1;1,2,5&rhs=typed&b=1,2,1e30",
        "matrix=poisson&n=20&p=4&arithmetic=float64",
    ],
)
def test_the_snippet_reproduces_an_example(query):
    assert_reproduced(problem_at(query))


@pytest.mark.parametrize("rhs", ["file", "none", "known", "random"])
@pytest.mark.parametrize("rows", [GAPS.tolist(), EXCHANGE], ids=["padded", "row exchanges"])
def test_the_snippet_of_an_upload_prints_the_apps_x(rows, rhs):
    table = [[*row, i + 1] if rhs == "file" else row for i, row in enumerate(rows)]
    upload = Upload(ReadRequest("A.csv", tuple(map(tuple, table))))
    upload.solve()
    problem = replace(problem_from_upload(upload, Problem()), rhs=rhs)
    built = build_problem(problem)
    with contextlib.redirect_stdout(io.StringIO()) as printed:
        exec(snippet(problem, built), {})
    x = printed.getvalue().splitlines()[0].removeprefix("x:").split()
    np.testing.assert_allclose(
        np.array(x, float), solved_system(problem, built).outcome.x, atol=1e-14
    )


@pytest.mark.parametrize("n", [5, 250])
def test_the_snippet_reproduces_an_upload_whose_name_stays_in_a_comment(n, tmp_path, monkeypatch):
    A = 5 * np.eye(n) + np.eye(n, k=-2) / 3 + np.eye(n, k=-1) + np.eye(n, k=1)
    text = "\n".join(",".join(map(repr, [*row, i])) for i, row in enumerate(A.tolist()))
    upload = Upload(ReadRequest('"""\nraise SystemExit #.csv', text))
    problem = replace(
        problem_from_upload(upload, Problem()),
        ordering="rcm",
        padding=1e-4,
        start="ones",
        upper_start="ones",
    )
    monkeypatch.chdir(tmp_path)
    assert needs_data(problem) == (n == 250)
    (tmp_path / DATA_FILE).write_bytes(data_file(problem, build_problem(problem)))
    lines = snippet(problem, build_problem(problem)).splitlines()
    [named] = [line for line in lines if "SystemExit" in line]
    assert named.startswith('# Matrix: """ raise SystemExit #.csv, reordered by Reverse')
    assert "padded with δ = 10⁻⁴" in named
    assert_reproduced(problem)


def test_a_file_name_cannot_set_the_encoding_of_the_snippet():
    upload = Upload(ReadRequest("coding: nonsense", "4,1\n1,4"))
    problem = problem_from_upload(upload, Problem())
    compile(snippet(problem, build_problem(problem)).encode(), "snippet", "exec")


@pytest.mark.parametrize(
    ("query", "facts"),
    [
        ("", ("Small whole numbers, seed 1; N = 8", "γ₂ = 1, γ₃ = 2, γ₆ = 1", "exact fractions")),
        ("matrix=beam&start=golden", ("Beam; N = 8, p = 2, q = 2", "golden", "float64")),
        ("start=random&start_seed=7&arithmetic=float16", ("Small", "(random, seed 7)", "float16")),
        ("matrix=spline&start=random", ("Cubic spline", "none is needed\n", "exact")),
    ],
)
def test_the_snippet_names_its_matrix_its_start_and_the_arithmetic_in_use(query, facts):
    problem = problem_at(query)
    comments = re.findall(r"^# \w+: (.*\n)", snippet(problem, build_problem(problem)), re.MULTILINE)
    for comment, fact in zip(comments, facts, strict=True):
        assert fact in comment


def test_the_handouts_are_offered():
    at = visit(query="handouts=1")
    assert {button.label for button in at.button} >= {
        "Player as HTML",
        "Table as LaTeX",
        "Factors as LaTeX",
        "Worksheet",
        "Answer key",
    }
    assert "darboux.factorize" in at.code[0].value
    labels = {button.label for button in enter(at, "sheets", 25).button}
    assert labels >= {"25 worksheets", "25 answer keys"}


def test_the_first_worksheet_is_not_one_whose_answers_the_class_has_seen():
    seed = widget(visit(query="handouts=1"), "sheet_seed").value
    seen = [int(dict(parse_qsl(slide.query)).get("seed", Problem().seed)) for slide in CLASS]
    assert seed > max(seen)


def test_a_matrix_without_a_table_still_has_its_problem_file_and_snippet():
    at = visit("gamma_table", "matrix=upload&entries=,1,;1,,2;,3,1&file_b=1,2,3&handouts=1")
    assert "Problem file" in [button.label for button in at.button]
    assert "darboux.solve(A, b" in at.code[0].value
