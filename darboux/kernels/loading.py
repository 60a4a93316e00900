"""A kernel is compiled once for the types of its arguments, and cached on disk if possible."""

import hashlib
import pkgutil
import threading
from collections.abc import Callable
from pathlib import Path
from types import FunctionType
from typing import Any

import numba
from numba.core import caching, event
from numba.core.runtime import rtsys

from darboux.kernels import compiled, plain
from darboux.kernels.notices import COMPILING, announce
from darboux.kernels.signatures import Fixed

_OPTIONS = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}
_kernels: dict[tuple[Any, ...], Callable[..., Any]] = {}
_lock = threading.Lock()
_SOURCE = pkgutil.get_data(__package__, Path(compiled.__file__).name) or b""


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
    copy = FunctionType(function.__code__, _with_twins(function.__globals__), function.__name__)
    identity = repr(signature).encode() + _SOURCE
    copy.__qualname__ += "_" + hashlib.sha256(identity).hexdigest()[:12]
    with event.install_listener("numba:compile", _Announcer()):
        try:
            kernel = numba.njit(cache=True, **_OPTIONS)(copy)
            kernel._cache = _QuickCache(copy)
            return kernel.compile(signature)
        except Exception:  # No folder is writable, the disk is full, or a cache file is damaged.
            return numba.njit(**_OPTIONS)(copy).compile(signature)


def _with_twins(names: dict[str, Any]) -> dict[str, Any]:
    """Put the compiled twin in the place of each function that comes from `plain`."""
    return names | {
        name: numba.njit(**_OPTIONS | compiled.NO_WRAPPERS)(getattr(compiled, name))
        for name, value in names.items()
        if isinstance(value, FunctionType) and value.__module__ == plain.__name__
    }


class _QuickCache(caching.FunctionCache):  # type: ignore[misc]
    """Numba's own cache first imports the whole compiler and SciPy, which is most of the wait.

    Machine code needs only the runtime. If there is none to load, the compiler imports the rest.
    """

    def load_overload(self, signature: Any, context: Any) -> Any:
        rtsys.initialize(context)
        return self._load_overload(signature, context)


class _Announcer(event.Listener):  # type: ignore[misc]
    """Numba raises this event only when the cache has nothing to offer."""

    def on_start(self, _: Any) -> None:
        announce(COMPILING)

    def on_end(self, _: Any) -> None:
        pass
