"""Generated problems, and the numbers that a problem stands for."""

from dataclasses import replace

from hypothesis import strategies as st

from darboux.base import UNIT_ROUNDOFF, parse_number
from darboux.factor import start_cells
from pages.model.built import build_matrix, build_problem
from pages.model.catalogue import CATALOGUE
from pages.model.problem import PRESETS, Problem
from pages.model.rhs import right_hand_side
from pages.model.upload import ReadRequest, Upload
from pages.model.upload_problem import problem_from_upload

REALS = st.sampled_from(["0", "1", "-2", "5", "7/3", "-0.5", "1e-3", "0.1"])
NUMBERS = REALS | st.just("1+2i")
SEEDS = st.integers(0, 2**31 - 1)


def listed(values, size, separator=","):
    return st.lists(values, min_size=size, max_size=size).map(separator.join)


def starts(p):
    return st.sampled_from(list(PRESETS)) | NUMBERS | listed(NUMBERS, len(start_cells(p)) or 1)


@st.composite
def choices(draw, A):
    """Draw what a viewer chooses besides the matrix."""
    return {
        "arithmetic": draw(st.sampled_from(list(UNIT_ROUNDOFF))),
        "start": draw(starts(A.p)),
        "upper_start": draw(starts(A.q)),
        "start_seed": draw(SEEDS),
        "rhs": draw(st.sampled_from(["known", "ones", "random", "typed"])),
        "b": draw(listed(REALS, A.n) | REALS),
    }


@st.composite
def examples(draw):
    matrix = draw(st.sampled_from(list(CATALOGUE)))
    n, p, q = (draw(st.integers(*ends)) for ends in ((1, 7), (CATALOGUE[matrix].min_p, 4), (0, 3)))
    fields = {
        "matrix": matrix,
        "n": n,
        "p": p,
        "q": q,
        "seed": draw(SEEDS),
        "diagonals": draw(listed(NUMBERS, p + q + 1)),
        "entries": draw(listed(listed(REALS | st.just(""), n), n, ";")),
    }
    return Problem(**fields, **draw(choices(build_matrix(Problem(**fields)).factored)))


@st.composite
def uploads(draw):
    n, columns = draw(st.integers(1, 6)), draw(st.integers(0, 3))
    values = draw(st.sampled_from([REALS, NUMBERS])) | st.just("0")
    rows = [[parse_number(draw(values)) for _ in range(n + columns)] for _ in range(n)]
    upload = Upload(ReadRequest("a & b.mtx", tuple(map(tuple, rows))))
    upload.solve()
    problem = replace(
        problem_from_upload(upload, Problem()),
        ordering=draw(st.sampled_from(upload.orderings)),
        padding=draw(st.sampled_from([0.0, 0.0, 1e-4])),
        seed=draw(SEEDS),
    )
    problem = replace(problem, **draw(choices(build_matrix(problem).factored)))
    if columns and draw(st.booleans()):
        return replace(problem, rhs="file", column=draw(st.integers(1, columns)))
    return problem


def numbers(problem):
    built = build_problem(problem)
    b = right_hand_side(problem, built)[0]
    return {
        "band": (built.A.p, built.A.q),
        "A": built.A.toarray().tolist(),
        "start": (built.start, built.upper_start),
        "arithmetic": built.arithmetic,
        "b": b.tolist(),
    }
