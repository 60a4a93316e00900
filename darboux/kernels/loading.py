"""A kernel is compiled once for the types of its arguments, and cached on disk if possible."""

import hashlib
import pkgutil
import threading
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from types import FunctionType
from typing import Any

import numba
from numba.core import event

from darboux.kernels import compiled, plain, shortcuts
from darboux.kernels.notices import COMPILING, announce
from darboux.kernels.signatures import Fixed

_OPTIONS = {"nogil": True, "error_model": "numpy", **shortcuts.NO_C_WRAPPER}
_kernels: dict[tuple[Any, ...], Callable[..., Any]] = {}
_lock = threading.Lock()
_SOURCE = pkgutil.get_data(__package__, Path(compiled.__file__).name) or b""


def load(function: Callable[..., Any], arguments: tuple[Any, ...]) -> Callable[..., Any]:
    if numba.config.DISABLE_JIT:
        raise RuntimeError("NUMBA_DISABLE_JIT is set")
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
        for prepare in (shortcuts.use_quick_cache, _use_numbas_cache, _empty_the_cache):
            # A private name has moved, a cache file is damaged, or no folder is writable.
            with suppress(Exception):
                kernel = numba.njit(cache=True, **_OPTIONS)(copy)
                prepare(kernel)
                return kernel.compile(signature)
        return numba.njit(**_OPTIONS)(copy).compile(signature)


def _use_numbas_cache(kernel: Any) -> None:
    """The kernel has that cache already."""


def _empty_the_cache(kernel: Any) -> None:
    """With nothing compiled yet this only resets the index, so that the files are written anew."""
    kernel.recompile()


def _with_twins(names: dict[str, Any]) -> dict[str, Any]:
    """Put the compiled twin in the place of each function that comes from `plain`."""
    return names | {
        name: numba.njit(**_OPTIONS | shortcuts.NO_WRAPPERS)(getattr(compiled, name))
        for name, value in names.items()
        if isinstance(value, FunctionType) and value.__module__ == plain.__name__
    }


class _Announcer(event.Listener):  # type: ignore[misc]
    """Numba raises this event only when the cache has nothing to offer."""

    def on_start(self, _: Any) -> None:
        announce(COMPILING)

    def on_end(self, _: Any) -> None:
        pass
