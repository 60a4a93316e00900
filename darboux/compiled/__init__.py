"""Compiled loops for large problems. Numba is imported only when one of them is first run."""

import logging
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

import numpy as np

LARGE = 3 * 10**30  # operations: about half a second of plain Python
_DTYPES = (np.float32, np.float64, np.complex64, np.complex128)

_listener: ContextVar[Callable[[str], None] | None] = ContextVar("listener", default=None)


def work(n: int, width: int, columns: int = 1) -> int:
    """Roughly the operations that it takes to factor a band of `width` diagonals and solve."""
    return n * width * (width // 2 + 10 + 5 * columns)


def is_large(n: int, width: int, columns: int = 1) -> bool:
    """Whether compiled loops repay the wait for them."""
    return work(n, width, columns) > LARGE


def suits(dtype: np.dtype[Any], n: int, width: int, columns: int = 1) -> bool:
    """Whether the problem is large, and in an arithmetic that the compiler has."""
    return dtype in _DTYPES and is_large(n, width, columns)


@contextmanager
def reporting(progress: Callable[[str], object] | None) -> Iterator[None]:
    """Within this block and thread, tell `progress` of each kind of wait, once."""
    told: set[str] = set()

    def tell(sentence: str) -> None:
        if progress and sentence not in told:
            told.add(sentence)
            progress(sentence)

    token = _listener.set(tell if progress else _listener.get())
    try:
        yield
    finally:
        _listener.reset(token)


def announce(sentence: str) -> None:
    logging.getLogger("darboux").info(sentence)
    if listener := _listener.get():
        listener(sentence)
