"""Loading or compiling a kernel takes seconds, so whoever waits for it is told."""

import logging
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

LOADING = "Loading the kernels for large systems."
COMPILING = "Compiling the kernels for this kind of system. That takes some seconds, once."
NO_NUMBA = (
    "Numba cannot be used ({cause}), so large systems are solved in plain Python, which is far "
    "slower. Install a working Numba, and leave NUMBA_DISABLE_JIT unset."
)

_listener: ContextVar[Callable[[str], None] | None] = ContextVar("listener", default=None)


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


def announce(sentence: str, level: int = logging.INFO) -> None:
    """Log the sentence. A listener shows it, so the log then need not print it as well."""
    listener = _listener.get()
    logging.getLogger("darboux").log(logging.INFO if listener else level, sentence)
    if listener:
        listener(sentence)
