"""A kernel is compiled once for the types of its arguments, and kept in Numba's cache on disk."""

import hashlib
import inspect
import threading
from collections.abc import Callable
from types import FunctionType
from typing import Any

import numba
from numba.core import event

from darboux.kernels import compiled, plain, solve_kernel
from darboux.kernels.notices import COMPILING, announce
from darboux.kernels.signatures import Fixed

_OPTIONS = {"nogil": True, "error_model": "numpy"}
_SOURCE = inspect.getsource(compiled).encode()
_kernels: dict[tuple[Any, ...], Callable[..., Any]] = {}
_lock = threading.Lock()

for _name in ("factor", "forward", "backward", "residual", "largest"):
    compiled.compile_as(getattr(plain, _name), getattr(compiled, _name), **_OPTIONS)
compiled.compile_as(solve_kernel.weighted_sum, solve_kernel.weighted_sum, **_OPTIONS)


def load(function: Callable[..., Any], arguments: tuple[Any, ...]) -> Callable[..., Any]:
    signature = tuple(
        numba.types.literal(int(x)) if isinstance(x, Fixed) else numba.typeof(x) for x in arguments
    )
    key = (function, *signature)
    if key not in _kernels:
        with _lock:
            if key not in _kernels:
                _kernels[key] = _compile(function, signature)
    return _kernels[key]


def _compile(function: Any, signature: tuple[Any, ...]) -> Any:
    # Under a name of its own, each signature has its own cache files. Numba numbers those of one
    # function as it writes them, so two processes that compile at once could swap theirs.
    # The name also covers `compiled.py`, since Numba notices changes to a function's own file only.
    copy = FunctionType(function.__code__, function.__globals__, function.__name__)
    copy.__qualname__ += "_" + hashlib.sha256(repr(signature).encode() + _SOURCE).hexdigest()[:12]
    with event.install_listener("numba:compile", _Announcer()):
        try:
            return numba.njit(cache=True, **_OPTIONS)(copy).compile(signature)
        except Exception:  # No folder can be written, or a file of the cache is damaged.
            return numba.njit(**_OPTIONS)(copy).compile(signature)


class _Announcer(event.Listener):  # type: ignore[misc]
    """Numba raises this event only when the cache has nothing to offer."""

    def on_start(self, _: Any) -> None:
        announce(COMPILING)

    def on_end(self, _: Any) -> None:
        pass
