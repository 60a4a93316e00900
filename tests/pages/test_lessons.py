"""Each lesson's claim, checked against the solver."""

import re
from fractions import Fraction
from itertools import pairwise

import numpy as np
import pytest

import darboux
from darboux.factor import cascade_rows
from darboux.stability import hidden_sequence, side_rows
from darboux.stability.accuracy import lapack_answer
from pages.course import LESSONS
from pages.course.lesson import answers, known_rhs
from pages.figures.cost import counts
from pages.model import glossary
from pages.model.built import build_problem
from pages.model.link import problem_at
from tests.pages.driving import built, click, enter, problem, query, said, visit, widget

U = 2.0**-53


def cases(lesson):
    settings = LESSONS[lesson].settings.items()
    return {name: build_problem(problem_at(setting.query)) for name, setting in settings}


def answer(lesson):
    return LESSONS[lesson].guesses[LESSONS[lesson].right - 1]


def test_1_p_diagonals_take_p_factors_and_u():
    for p, found in cases("1").items():
        f = found.outcome
        assert (len(f.lower + f.upper), len(f.start)) == (int(p) + 1, int(p) * (int(p) - 1) // 2)
    assert (LESSONS["1"].first, answer("1")) == ("3", "Four")


def test_2_the_factors_differ_and_x_does_not():
    stages = [cascade_rows(c.outcome, known_rhs(c), 5) for c in cases("2").values()]
    assert len({c.outcome.gamma(5) for c in cases("2").values()}) == 4
    assert [len({tuple(s[i]) for s in stages}) for i in range(4)] == [1, 4, 1, 1]


def test_3_fractions_stop_and_floats_run_on_to_a_bad_answer():
    exact, rounded = cases("3")["exact"], cases("3")["float64"]
    assert (exact.start, exact.outcome.gamma_index) == ([Fraction(7, 3)], 8)
    assert answers(rounded)[0].backward_error > 1e-4
    assert (
        abs(rounded.outcome.gamma(8) + rounded.outcome.gamma(9))
        < 4
        < abs(rounded.outcome.gamma(8)) / 1e14
    )


def test_3_shows_the_bad_x_beside_the_true_one():
    found = cases("3")["float64"]
    cells = re.findall(r'"band">([^<]*)', LESSONS["3"].illustration(found).figures[1])
    true, computed = np.array([float(x.replace("−", "-")) for x in cells]).reshape(-1, 2).T
    b = known_rhs(found)
    assert true == pytest.approx(np.linalg.solve(found.A.toarray().astype(float), b))
    assert computed == pytest.approx(found.outcome.substitute(b), rel=1e-3)
    assert abs(computed - true).max() > 0.1


def test_4_every_start_finds_the_roots():
    for found in cases("4").values():
        g = found.outcome.table.values[:-1, 1:]
        assert g[-1] == pytest.approx([1, 2, 3], abs=1e-6)
        assert (g[31, 0] - 1) / (g[30, 0] - 1) == pytest.approx(0.5, abs=1e-3)


def test_5_only_the_complex_start_stays_small():
    found = cases("5")
    golden = found["golden"].outcome
    assert golden.growth < 20 < min(found[name].outcome.growth for name in ("zeros", "ones")) / 1000
    assert golden.substitute(np.ones(golden.n)).dtype == float
    assert np.linalg.cond(found["golden"].A.toarray()[:300, :300]) < 2000


def test_6_zeros_give_pascal_ones_and_no_growth():
    found = cases("6")
    f = found.pop("0").outcome
    assert {step.value for step in f.steps()} == {1}
    assert f.growth == 1
    assert all(other.outcome.growth > 1 for other in found.values())


def test_7_refinement_has_its_limits_and_pivoting_does_not_fail():
    found = cases("7")
    grid, narrow, wide = (answers(found[name]) for name in ("grid", "narrow", "wide"))
    assert grid[0].backward_error > 1000 * U > 4 * U >= grid[-1].backward_error
    assert narrow[-1].backward_error <= 4 * 2.0**-11 < narrow[0].backward_error
    assert min(a.backward_error for a in wide) > 4 * 2.0**-11
    assert isinstance(found["pivot"].outcome, darboux.ZeroPivotError)
    for c in found.values():
        assert lapack_answer(c.A, known_rhs(c), c.arithmetic).backward_error < 1e-6
    assert "works in float32" in LESSONS["7"].illustration(found["wide"]).caption


@pytest.mark.parametrize("key", LESSONS)
def test_a_lesson_asks_first_then_shows(key):
    lesson, at = LESSONS[key], visit("lessons", f"lesson={key}")
    assert lesson.question in said(at)
    assert lesson.explanation not in said(at)
    assert "Right" in said(enter(at, "guess", lesson.right))
    readings = set()
    for name in lesson.settings:
        readings.add(said(enter(at, "setting", name), "markdown"))
    assert query(at)["setting"] == name
    assert len(readings) == len(lesson.settings) or key == "4"  # which ends the same from any start


@pytest.mark.parametrize(
    ("key", "name"), [(key, name) for key in LESSONS for name in LESSONS[key].settings]
)
def test_a_setting_defines_its_terms_and_opens_a_page_with_something_to_see(key, name):
    at, case = visit("lessons", f"lesson={key}&setting={name}&guess=0"), cases(key)[name]
    shown = (said(at) + str(widget(at, "setting").options)).lower()
    for term, definition in (
        ("growth", glossary.GROWTH),
        ("backward error", glossary.BACKWARD_ERROR),
        ("golden", glossary.GOLDEN_START),
    ):
        assert (term in shown) == (definition in said(at))
    at = click(at, "Open in the full pages")
    assert not at.error
    if isinstance(case.outcome, darboux.ZeroPivotError):
        upload = problem(at).upload
        np.testing.assert_array_equal(upload.matrix.toarray(), case.A.toarray())
        assert upload.outcome.x == pytest.approx(np.ones(case.A.n))
        assert at.main.dataframe
    else:
        assert built(at).start == case.start
        np.testing.assert_array_equal(built(at).A.ab, case.A.ab)
        # Only the γ table has something to show of a table that breaks down.
        if isinstance(case.outcome, darboux.BreakdownError):
            assert LESSONS[key].page == ""


def test_the_method_page_counts_and_credits():
    paper, printed, peeling, lu = counts().values()
    assert (paper > printed).all()
    assert paper[-1] > peeling[-1] > lu[-1]
    text = said(visit("method"))
    assert f"{peeling[-1]:,} by peeling" in text
    assert "Barrios Rolanía" in text


def test_hilberts_gammas_give_the_better_x():
    digits = LESSONS["8"].illustration(cases("8")["13"]).figures[0]["data"]
    assert digits[0]["y"].min() >= 14
    assert digits[1]["y"].max() <= 1
    assert answer("8") == "The γ’s"


def test_the_hidden_sequence_gives_the_table_and_its_zeros_break_it():
    frames = {}
    for name, case in cases("9").items():
        y = hidden_sequence(side_rows(case.A, "lower"), case.start[0])
        ratios = [complex(-b / a) for a, b in pairwise(y)]
        assert case.outcome.table.values[:-1, 2].astype(complex) == pytest.approx(ratios)
        frames[name] = LESSONS["9"].illustration(case).figures[0].content["frames"]
    assert answer("9") == "When a term of y is zero"
    for frame in frames["forgetting"] + frames["wandering"]:
        assert not frame["brokenRow"] or frame["terms"][frame["brokenRow"] - 1] == [0, 0]
    signs = {name: np.sign([f["terms"] for f in found])[..., 0] for name, found in frames.items()}
    changes = {name: abs(np.diff(s >= 0)).sum(axis=1) for name, s in signs.items()}
    assert changes["forgetting"].max() == 1 < changes["wandering"].min()
    assert not changes["forgetting"][[f["position"] <= 2 for f in frames["forgetting"]]].any()
    assert [any(f["brokenRow"] for f in found) for found in frames.values()] == [True, True, False]


@pytest.mark.parametrize("key", LESSONS)
def test_a_lesson_opens_on_a_picture_that_is_not_the_answers(key):
    lesson = LESSONS[key]
    at = visit("lessons", f"lesson={key}")
    opening = at.session_state.viewer.cache["illustration"][1]
    assert opening.figures
    assert lesson.opening.caption in said(at)
    assert lesson.explanation not in said(at)
    click(at, "Just show me")
    assert repr(at.session_state.viewer.cache["illustration"][1].figures) != repr(opening.figures)


def test_the_method_counts_the_operations_of_the_present_problem():
    # Counted by hand: 17 multipliers at 3 operations each, and 35 for the split.
    text = said(visit("method", "n=10&p=2&q=1"))
    assert "N = 10, p = 2, q = 1" in text
    assert re.findall(r"\*\*(\d+)\*\*", text) == ["51", "62", "86", "64"]
