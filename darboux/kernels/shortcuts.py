"""These shorten the wait for a kernel by Numba's private names. Each gives way if one has moved."""

from contextlib import suppress
from importlib import import_module
from typing import Any


def _known(*names: str) -> dict[str, bool]:
    """Switch on those of the options that this Numba has, since it refuses any other."""
    with suppress(ImportError, AttributeError):
        options = import_module("numba.core.cpu").CPUTargetOptions
        return {name: True for name in names if hasattr(options, name)}
    return {}


# Only other kernels call a helper, so wrappers for Python and C would just take time to compile.
NO_WRAPPERS = _known("no_cpython_wrapper", "no_cfunc_wrapper")
NO_C_WRAPPER = _known("no_cfunc_wrapper")


def use_quick_cache(kernel: Any) -> None:
    """Numba's own cache first imports the whole compiler and SciPy, which is most of the wait.

    Machine code needs only the runtime. If there is none to load, the compiler imports the rest.
    """
    from numba.core.caching import FunctionCache
    from numba.core.runtime import rtsys

    class QuickCache(FunctionCache):  # type: ignore[misc]
        def load_overload(self, signature: Any, context: Any) -> Any:
            rtsys.initialize(context)
            return self._load_overload(signature, context)

    kernel._cache = QuickCache(kernel.py_func)
