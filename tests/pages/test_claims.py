"""What a page says about its numbers is true, and no exact work runs past the budget."""

from fractions import Fraction
from urllib.parse import urlencode

import numpy as np
import pytest

import darboux
from darboux.factor import Factors
from darboux.kernels import recurrence
from darboux.spectrum import lapack_accuracy, lapack_eigenvalues
from darboux.stability import safe_intervals
from pages.lab.answer import inner_ends
from pages.lab.problem import LabProblem
from pages.model import link
from pages.model.built import build_problem
from pages.model.problem import Problem
from pages.model.snippet import DATA_FILE, data_file, snippet
from pages.model.trials import run_trial
from pages.model.upload import ReadRequest, Upload
from pages.model.upload_problem import problem_from_upload
from pages.player.data import player_data
from pages.player.frames import drag_frames
from pages.widgets.budget import PAST_BUDGET
from tests.pages.driving import built, click, go, said, upload, visit

LONG_DIAGONALS = f"{3**2070}/{7**1170},{11**950}/{13**888}"
UNLIKE_FRACTIONS = ",".join(f"1/{10**12 + k}" for k in range(200))


def proved(at):
    return at.session_state.viewer.cache["spectrum"][1]["From the γ’s"].values


def test_an_uploads_eigenvalues_are_those_of_its_numbers_as_written():
    at = go(click(visit("solve"), "Ill-conditioned"), "eigenvalues")
    A = at.session_state.viewer.state.problem.upload.exact.matrix
    assert proved(at)[0] == darboux.eigenvalues(A)[0] == pytest.approx(3.393e-15, rel=2e-4, abs=0)
    at = upload(go(at, "solve"), "A.csv", b"0.1,-0.1,0\n-0.1,0.3,-0.2\n0,-0.2,0.2\n")
    assert proved(go(at, "eigenvalues"))[0] == 0


@pytest.mark.parametrize(("diagonals", "is_rounded"), [("1,0.3,1", True), ("1,3,1", False)])
def test_a_long_matrix_says_if_its_proof_is_for_rounded_entries(diagonals, is_rounded):
    at = visit("eigenvalues", f"matrix=constant&n=201&p=1&diagonals={diagonals}")
    text = said(click(at, "Compute all 201 eigenvalues"))
    assert ("With its entries rounded to float64, A’s eigenvalues" in text) == is_rounded


@pytest.mark.parametrize("above", [-2, -2e300, 0])
def test_lapack_gets_a_tridiagonal_matrix_in_symmetric_form(above):
    n = 3001
    A = darboux.BandedMatrix(1, 1, np.outer([above, 4, -1], np.ones(n)))
    true = 4 - 2 * abs(above) ** 0.5 * np.cos(np.pi * np.arange(1, n + 1) / (n + 1))
    assert abs(lapack_eigenvalues(A) - true).max() <= 1e-13 * abs(true).max()
    assert "similar to a symmetric matrix" in lapack_accuracy(A)


def test_opposite_signs_are_not_made_symmetric():
    A = darboux.BandedMatrix(1, 1, np.outer([1e-200, 0, -1e-200], np.ones(2)))
    np.testing.assert_allclose(lapack_eigenvalues(A), [-1e-200j, 1e-200j])


def problem_of(query):
    return build_problem(link.problem_at(query))


@pytest.mark.parametrize("start", ["3.3,0.7,1", "1,0.7,1", "10/7,2,1", "1.4,0.3,0.1"])
def test_a_frame_of_a_drag_breaks_down_where_the_fractions_do(start):
    problem = problem_of(f"start={start}")
    for name, sweep in drag_frames(problem).items():
        position = [2, 3, 6].index(int(name.removeprefix("lower-")))
        for i, text in enumerate(sweep["values"]):
            values = list(problem.start)
            if i != sweep["present"]:
                values[position] = Fraction(text)
            try:
                darboux.factorize(problem.A, values)
            except darboux.BreakdownError as error:
                m, s = error.table.position(error.gamma_index)
                assert (sweep["growth"][i], sweep["error"][i]) == ("", "")
                assert not any(sweep["tables"][i].split(" ")[3 * (m - 1) + s - 1 :])


def test_the_lab_draws_no_cell_past_a_breakdown_in_fractions():
    lab = LabProblem(problem_of("start=10/7,2,1"))
    m, s = lab.built.outcome.table.position(lab.built.outcome.gamma_index)
    trial = run_trial(lab.built.problem, lab.built)
    for g in (lab.columns("lower"), LabProblem(problem_of("start=1,2,1")).columns("lower", trial)):
        assert np.isfinite(g.ravel()).tolist() == [i < 3 * (m - 1) + s - 1 for i in range(g.size)]


@pytest.mark.parametrize("query", ["matrix=pascal&n=6", "matrix=constant&n=12&p=2&diagonals=2,3,1"])
def test_the_named_ends_of_a_safe_stretch_are_safe(query):
    at = visit("stability", query)
    problem, lab = built(at), LabProblem(built(at))
    safe, limit = (
        safe_intervals(problem.A, start=problem.start, upper_start=problem.upper_start),
        lab.limit,
    )
    ends = [inner_ends(*stretch) for stretch in safe]
    assert ends
    for end in np.ravel(ends):
        start = [Fraction(end.replace("−", "-")), *problem.start[1:]]
        assert darboux.factorize(problem.A, start, problem.upper_start).growth < limit


def test_the_closing_line_claims_only_what_was_multiplied_out():
    assert not player_data(problem_of("matrix=typed&entries=1,2,3;2,5,7;3,7,10"))["closing"]
    assert player_data(problem_of("n=9"))["closing"].endswith("exactly A’s top left 8×8 corner.")
    assert player_data(problem_of(""))["closing"].endswith("exactly A.")


def test_the_error_of_x_is_quoted_with_its_own_number_of_steps():
    at = visit("residual", "start=1.99999,2,1&arithmetic=float32")
    steps = len(at.session_state.viewer.cache["run"][1].answers) - 1
    assert f"In {steps} steps the error of x goes from" in said(at)


@pytest.mark.parametrize("n", [12, 220])
def test_the_program_of_a_reordered_upload_gives_x_in_the_files_order(n, tmp_path, monkeypatch):
    order = np.random.default_rng(0).permutation(n)
    A = (4 * np.eye(n) + np.eye(n, k=1) + 2 * np.eye(n, k=-1))[np.ix_(order, order)]
    x = np.arange(1.0, n + 1)
    text = "\n".join(",".join(map(str, row)) for row in np.column_stack([A, A @ x]))
    given = Upload(ReadRequest("A.csv", text.encode()))
    given.solve()
    problem = problem_from_upload(given, Problem())
    assert problem.ordering == "rcm"
    monkeypatch.chdir(tmp_path)
    (tmp_path / DATA_FILE).write_bytes(data_file(problem, build_problem(problem)))
    exec(snippet(problem, build_problem(problem)), names := {})
    np.testing.assert_allclose(names["x"], x, rtol=1e-10)
    if "data" in names:
        names["data"].close()


@pytest.mark.parametrize(
    "options",
    [
        {"matrix": "constant", "p": 0, "rhs": "ones", "diagonals": LONG_DIAGONALS},
        {"rhs": "typed", "b": UNLIKE_FRACTIONS},
    ],
    ids=["long entries", "long b"],
)
def test_a_solve_past_the_budget_stops_there_and_goes_on_in_float64(options, monkeypatch):
    longest, substitute = [0], recurrence.substitute

    def watched(*arguments):
        for x in substitute(*arguments):
            if isinstance(x, Fraction):
                longest.append(max(abs(x.numerator), x.denominator).bit_length())
            yield x

    monkeypatch.setattr(recurrence, "substitute", watched)
    at = visit("residual", urlencode({"n": 200} | options))
    assert PAST_BUDGET in said(at)
    assert at.session_state.viewer.cache["run"][1].f.arithmetic == "float64"
    assert 3300 < max(longest) < 4 * 3400  # The last step may multiply four numbers in the budget.


@pytest.mark.parametrize("page", ["factors", "residual", "stability"])
def test_factors_past_the_budget_go_on_in_float64(page):
    at = visit(page, "matrix=constant&n=200&p=2&diagonals=1/7,0.123456789,4.1,1e-9")
    assert said(at).count(PAST_BUDGET) == 1
    assert isinstance(at.session_state.viewer.cache["past budget"][1].outcome, Factors)
    assert PAST_BUDGET not in said(visit(page))
