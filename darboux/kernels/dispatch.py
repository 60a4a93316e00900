"""Compiled loops for large problems. Numba is imported only when one of them is first run."""

import logging
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from enum import IntEnum
from typing import Any

import numpy as np

LARGE = 3 * 10**6  # operations: about half a second of plain Python
LOADING = "Loading the kernels for large systems."
COMPILING = "Compiling the kernels for this kind of system. That takes some seconds, once."
_DTYPES = (np.float32, np.float64, np.complex64, np.complex128)

_listener: ContextVar[Callable[[str], None] | None] = ContextVar("listener", default=None)


class Stop(IntEnum):
    """Why a pass over A ended. LOWER and UPPER are breakdowns."""

    END = 0
    ZERO_PIVOT = 1
    OVERFLOW = 2
    LOWER = 3
    UPPER = 4


class Fixed(int):
    """An argument that is compiled into the kernel as a constant."""


def run(kernel: str | Callable[..., Any], *arguments: Any) -> Any:
    """Run a function compiled. A name stands for one in `kernels`, which imports Numba."""
    if "darboux.kernels.loading" not in sys.modules:
        announce(LOADING)
    from darboux.kernels import compiled, loading

    function = getattr(compiled, kernel) if isinstance(kernel, str) else kernel
    return loading.load(function, arguments)(*arguments)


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
