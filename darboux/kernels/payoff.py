"""A kernel is loaded once the work of its kind repays the wait. This is the only rule for that.

Earlier calls count only where the kernel gives the same bits as the plain loop, so that no result
depends on them. And they count only in the public functions, because a server's many small calls
must never add up to a wait for the compiler.
"""

import os
from collections import Counter
from collections.abc import Hashable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

import numpy as np

LARGE = 3 * 10**6  # In plain Python, this many operations take about as long as loading a kernel.
_DTYPES = (np.float32, np.float64, np.complex64, np.complex128, np.int64)
_MAY_COMPILE = os.environ.get("NUMBA_DISABLE_JIT", "0") == "0"

_earlier: Counter[Hashable] = Counter()
_this_call: ContextVar[Counter[Hashable] | None] = ContextVar("this_call", default=None)


def operations(n: int, width: int, columns: int = 1) -> int:
    """Estimate the work to factor a band of `width` diagonals and solve for `columns` vectors."""
    return n * width * (width // 2 + 10 + 5 * columns)


def repays(dtype: np.dtype[Any], work: int, kind: Hashable = None, part: int | None = None) -> bool:
    """Tell whether a task of `work` operations, with the earlier ones of its kind, is LARGE.

    Without a `kind`, or outside `counting`, the task's size alone decides. A task that asks once
    for each of its parts gives the operations of this `part`, so that none is counted twice.
    """
    if kind is not None and (call := _this_call.get()) is not None:
        call[kind] += work if part is None else part
        work += _earlier[kind]
    return work > LARGE and dtype in _DTYPES and _MAY_COMPILE


@contextmanager
def counting() -> Iterator[None]:
    """Count the work in this block and thread as one call, which later calls add to their own.

    It is added only at the end, so that a single call never waits for a kernel when nearly done.
    """
    call: Counter[Hashable] = Counter()
    token = _this_call.set(call)
    try:
        yield
    finally:
        _this_call.reset(token)
        _earlier.update(call)
