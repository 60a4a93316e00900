"""The tables and the frames of a drag, over the shapes that a problem can have."""

import json
from itertools import product

import pytest

import darboux
from darboux.base import InputError, marked, short
from pages.model.built import build_problem
from pages.model.limits import DRAG_NUMBERS
from pages.model.link import problem_at
from pages.model.problem import parse_checked
from pages.player.data import player_data
from pages.player.frames import drag_frames


def built(query):
    return build_problem(problem_at(query))


@pytest.mark.parametrize("arithmetic", ["exact", "float64", "float16"])
@pytest.mark.parametrize("start", ["own", "zeros", "golden", "1e200", "1e-200"])
def test_every_shape_has_valid_data(arithmetic, start):
    for n, p, q in product((1, 2, 9), (0, 1, 3), (0, 2)):
        problem = built(f"n={n}&p={p}&q={q}&arithmetic={arithmetic}&start={start}")
        try:
            content = player_data(problem)
        except InputError:
            assert (arithmetic, start) == ("float16", "1e200")
            continue
        assert content["network"]["n"] == n
        json.dumps([content, drag_frames(problem)], allow_nan=False)


@pytest.mark.parametrize(("start", "arithmetic"), [("ones", "float32"), ("golden", "float64")])
def test_the_frames_of_the_upper_side_are_the_solvers_tables(start, arithmetic):
    problem = built(f"matrix=dominant&n=7&p=2&q=3&start={start}&arithmetic={arithmetic}")
    sweep = drag_frames(problem)["upper-3"]
    for index in (0, sweep["present"], -1):
        upper = list(problem.upper_start)
        upper[1] = parse_checked(sweep["values"][index])
        f = darboux.factorize(problem.A, problem.start, upper, arithmetic)
        assert sweep["tables"][index].split() == list(
            map(marked, f.upper_table.values[:-1, 1:].flat)
        )
        assert sweep["growth"][index] == short(f.growth, 3)


def test_a_large_problem_gets_only_the_sweep_that_is_asked_for():
    problem = built("matrix=dominant&n=300&p=12&start=ones&arithmetic=float64")
    assert drag_frames(problem) == {}
    (sweep,) = drag_frames(problem, "lower-3").values()
    assert 20 < len(sweep["values"]) <= DRAG_NUMBERS // (199 * 12) + 1
