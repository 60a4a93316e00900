"""Loops of the public functions load kernels, which change no bit. The app's calls load none."""

import pickle
from collections import Counter
from functools import partial

import numpy as np
import pytest
from numpy.linalg import LinAlgError

import darboux
from darboux import BandedMatrix, InputError
from darboux.factor import cascade_rows, factor_band
from darboux.kernels import dispatch, payoff
from darboux.solving import refinement_history, run_attempts
from darboux.stability import best_start
from tests.kernels.test_compiled import python
from tests.pages.driving import said, upload, visit


class LongHistory(Counter):
    """This stands for a process that has already done much work of every kind."""

    def __getitem__(self, kind):
        return payoff.LARGE + 1


@pytest.fixture
def loads(monkeypatch):
    """Collect the names of the kernels that are asked for."""
    names, load = set(), dispatch._load

    def recording(kernel, *arguments):
        names.add(getattr(kernel, "__name__", kernel))
        return load(kernel, *arguments)

    monkeypatch.setattr(dispatch, "_load", recording)
    return names


def after_long_history(monkeypatch):
    monkeypatch.setattr(payoff, "_earlier", LongHistory())


def dominant(n, p, q, dtype=float):
    ab = np.random.default_rng(0).uniform(-1, 1, (p + q + 1, n))
    ab[q] += p + q + 1
    return BandedMatrix(p, q, (ab * (1 + 2j if np.dtype(dtype).kind == "c" else 1)).astype(dtype))


def bits(x):
    return x.dtype, x.shape, x.flags.c_contiguous, x.tobytes()


def outcome(call, *arguments):
    try:
        return call(*arguments)
    except (LinAlgError, InputError) as error:
        return type(error), str(error)


def everything(A, B, start):
    """Return all that `factorize` and `solve` give for a system, errors included."""

    def factor():
        f = darboux.factorize(A, start)
        factors = [bits(part) for F in f.lower + f.upper for part in (F.diagonal, F.off)]
        bare = [outcome(lambda b: bits(f.solve(b, False)), b) for b in (B, B[:, 0], B * 1j)]
        return factors, bare, start == "golden" or outcome(lambda: bits(f.solve(B)))

    def solve():
        s = darboux.solve(A, B, start)
        return bits(s.x), s.attempts, s.condition, s.error_bound

    return outcome(factor), outcome(solve)


@pytest.mark.filterwarnings("ignore::scipy.linalg.LinAlgWarning")
@pytest.mark.parametrize(
    ("dtype", "unrolled"), [(np.float64, 2), (np.float64, -1), (np.float32, -1)]
)
def test_earlier_work_changes_no_bit_and_no_error(monkeypatch, loads, dtype, unrolled):
    monkeypatch.setattr(dispatch, "UNROLLED", unrolled)
    widths = [(2, 2)] * 3 if unrolled > 0 else [(0, 0), (1, 1), (2, 0), (0, 2), (3, 1), (2, 4)]
    rng, cases = np.random.default_rng(0), []
    for p, q in widths:
        for n, start in ((1, None), (2, "ones"), (7, "zeros"), (8, "golden"), (12, None)):
            ab, B = rng.normal(size=(p + q + 1, n)), rng.normal(size=(n, 2))
            if n == 7:  # Whole numbers bring breakdowns, zero pivots and zeros of both signs.
                ab, B = (2 * ab).round(), B.round()
            cases.append((BandedMatrix(p, q, ab.astype(dtype)), B.astype(dtype), start))
    plain = [everything(*case) for case in cases]
    assert not loads
    after_long_history(monkeypatch)
    assert [everything(*case) for case in cases] == plain
    assert loads - {"has_pivots", "residual"} == {
        "eliminate",
        "peel",
        "substitute",
        "solve_checked",
    }


@pytest.mark.parametrize("dtype", [np.complex64, np.complex128])
def test_complex_factors_go_by_their_size_alone(monkeypatch, loads, dtype):
    after_long_history(monkeypatch)
    A = dominant(9, 2, 2, dtype)
    darboux.factorize(A).solve(A.ab[2], refine=False)
    darboux.solve(A, A.ab[2])
    assert loads == {"residual"}


def test_the_kernel_takes_and_refuses_the_same_right_hand_sides(monkeypatch, loads):
    A = dominant(6, 2, 2)
    f, b = darboux.factorize(BandedMatrix(2, 2, A.ab / 1e10)), np.arange(6.0)
    b.flags.writeable = False
    good = [b, b[::-1], b.astype(">f8"), b.astype("f"), list(range(6)), ["1/3"] * 6]
    good += [np.eye(6).T, np.empty((6, 0))]
    bad = [b[:5], np.ones((6, 1, 1)), np.ma.masked_equal(b, 2), b * 1e305]
    bad += [np.column_stack([b, b * 1e305])]
    bad += [np.where(b == i, value, b) for i in (0, 3, 5) for value in (np.nan, np.inf)]

    def solve_all(f):
        return [outcome(lambda b: bits(f.solve(b)), b) for b in good + bad]

    plain = solve_all(f)
    assert [len(found) for found in plain] == [4] * len(good) + [2] * len(bad)
    after_long_history(monkeypatch)
    assert solve_all(f) == solve_all(pickle.loads(pickle.dumps(f))) == plain
    assert loads == {"solve_checked", "residual"}


def test_loops_in_a_new_process_switch_to_cached_kernels_and_x_keeps_its_bits(monkeypatch):
    after_long_history(monkeypatch)
    A = dominant(9, 2, 2)
    darboux.factorize(A).solve(A.ab[2])  # These calls fill the cache.
    darboux.solve(A, A.ab[2])
    script = """
import sys, numpy as np, darboux
from darboux.kernels import payoff
payoff.LARGE //= 20
ab = np.random.default_rng(0).uniform(-1, 1, (5, 300)); ab[2] += 4
ab.flags.writeable = False
A, b = darboux.BandedMatrix(2, 2, ab), ab[0]
f = darboux.factorize(A)

def loaded():
    kernels = getattr(sys.modules.get("darboux.kernels.loading"), "_kernels", ())
    return {key[0].__name__ for key in kernels}

for solve in (
    lambda: f.solve(b),
    lambda: darboux.factorize(A).solve(b),
    lambda: darboux.solve(A, b).x,
):
    before = loaded()
    seen = [(solve().tobytes(), loaded() - before) for _ in range(50)]
    print(len({x for x, _ in seen}), len(seen[1][1]), *sorted(seen[-1][1]))
"""
    # Each loop gives one x, has loaded nothing after two steps, and ends with its kernels.
    assert python(script).splitlines() == [
        "1 0 solve_checked",
        "1 0 eliminate peel",
        "1 0 residual substitute",
    ]


def test_one_call_does_not_add_up_its_own_parts(monkeypatch, loads):
    A = dominant(50, 2, 2)
    monkeypatch.setattr(payoff, "LARGE", payoff.operations(50, 5))
    darboux.solve(A, A.ab[2])
    assert not loads
    assert payoff._earlier["substitute", A.ab.dtype] > payoff.LARGE


def test_the_calls_of_a_server_neither_count_nor_load_a_kernel(monkeypatch, loads):
    A = dominant(9, 2, 2)
    b = A.ab[2]

    def serve():
        f = factor_band(A, None, None, "float64")
        for call in (f.substitute, partial(cascade_rows, f, rows=3), partial(run_attempts, A)):
            call(b)
        refinement_history(A, f, b)
        best_start(A)
        for page in ("residual", "stability"):
            visit(page, "matrix=dominant&p=2&q=2&arithmetic=float64")
        at = upload(visit("solve"), "A.csv", b"4,1,1\n2,5,1\n1,1,6\n")
        assert "Zeros worked" in said(at)

    counted, repays = [], payoff.repays

    def recording(*arguments):
        counted.append(payoff._this_call.get() is not None)
        return repays(*arguments)

    monkeypatch.setattr(dispatch, "repays", recording)
    after_long_history(monkeypatch)
    serve()
    assert set(counted) == {False}
    assert not loads
