"""Whatever becomes of Numba or its cache, a large solve gives its answer."""

import numba
import numpy as np
import pytest

from darboux.kernels import dispatch, loading, shortcuts
from darboux.kernels.notices import COMPILING, reporting
from tests.kernels.test_compiled import LONG, python

EVERY_KERNEL = """
import logging, sys, numpy as np, darboux
from darboux.factor import one_pass
from darboux.kernels import payoff
logging.basicConfig(stream=sys.stdout, format="%(message)s")
payoff.LARGE = 0
ab = np.random.default_rng(0).uniform(-1, 1, (5, 30)); ab[2] += 5
A = darboux.BandedMatrix(2, 2, ab)
hollow = darboux.BandedMatrix(2, 2, ab * [[1], [1], [0], [1], [1]])
x = np.ones(30)
for found in (
    darboux.solve_banded((2, 2), ab, A @ x),
    darboux.factorized(A)(A @ x),
    darboux.factorized(hollow)(hollow @ x),
    darboux.factorize(A).solve(A @ x),
    darboux.solve(A, A @ x).x,
    one_pass.solve_packed((np.zeros((30, 2)), 2 * x, np.zeros((30, 2))), 2 * x),
):
    assert abs(found - x).max() < 1e-9
try:
    darboux.solve([[3, 7, 11], [13, 2, 5], [29, 11, 21]], [1, 1, 1])
except darboux.SingularMatrixError:
    print("singular")
"""


@pytest.mark.parametrize(
    ("cause", "fault"),
    [
        ("numba", "import sys; sys.modules['numba'] = None"),
        ("NUMBA_DISABLE_JIT is set", "import os; os.environ['NUMBA_DISABLE_JIT'] = '1'"),
        ("typeof", "import numba; del numba.typeof"),
    ],
)
def test_without_numba_the_plain_loops_answer_with_one_notice(cause, fault):
    notice, last = python(fault + EVERY_KERNEL).splitlines()
    assert notice.startswith("Numba cannot be used")
    assert cause in notice
    assert last == "singular"


@pytest.fixture
def compiles(monkeypatch, tmp_path):
    """Return a function that solves as a new process would, and tells whether it compiled."""
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path))

    def solve():
        monkeypatch.setattr(loading, "_kernels", {})
        dispatch._loaded.clear()
        heard = []
        with reporting(heard.append):
            x = dispatch.substitute(np.full(3, 2.0), np.ones(2), np.full(3, 2.0), LONG)
        assert x.tolist() == [1, 0.5, 0.75]
        assert dispatch._loaded
        return COMPILING in heard

    return solve


@pytest.mark.parametrize("suffix", ["nbi", "nbc"])
@pytest.mark.parametrize("share", [0, 0.5])
def test_a_truncated_cache_file_is_replaced(compiles, tmp_path, suffix, share):
    assert compiles()
    (file,) = tmp_path.rglob(f"*.{suffix}")
    file.write_bytes(file.read_bytes()[: int(share * file.stat().st_size)])
    assert [compiles(), compiles()] == [True, False]


def test_if_a_private_name_moves_the_public_cache_serves(compiles, monkeypatch):
    monkeypatch.delattr("numba.core.caching.FunctionCache")
    assert [compiles(), compiles()] == [True, False]


def test_only_options_that_numba_knows_are_given():
    assert shortcuts._known("no_cfunc_wrapper", "no_such_option") == {"no_cfunc_wrapper": True}
