"""Whatever becomes of Numba's cache, a large solve gives its answer."""

import numba
import numpy as np
import pytest

from darboux.kernels import dispatch, loading
from darboux.kernels.notices import COMPILING, reporting
from tests.kernels.test_compiled import LONG, python


def test_numbas_own_switch_leaves_the_work_to_the_plain_loops():
    script = """
import sys, numpy as np, darboux
from darboux.kernels import payoff
payoff.LARGE = 0
ab = np.random.default_rng(0).uniform(-1, 1, (5, 30)); ab[2] += 5
A, x = darboux.BandedMatrix(2, 2, ab), np.ones(30)
found = darboux.solve_banded((2, 2), ab, A @ x), darboux.solve(A, A @ x).x
print(np.allclose(found, 1), "numba" in sys.modules)
"""
    assert python(script, NUMBA_DISABLE_JIT="1") == "True False\n"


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
def test_a_truncated_cache_file_is_passed_over(compiles, tmp_path, suffix, share):
    assert [compiles(), compiles()] == [True, False]
    (file,) = tmp_path.rglob(f"*.{suffix}")
    file.write_bytes(file.read_bytes()[: int(share * file.stat().st_size)])
    assert compiles()
