"""Loading or compiling a kernel takes seconds, so whoever waits for it is told."""

import logging
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

LOADING = "Loading the kernels for large systems."
COMPILING = "Compiling the kernels for this kind of system. That takes some seconds, once."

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


def announce(sentence: str) -> None:
    logging.getLogger("darboux").info(sentence)
    if listener := _listener.get():
        listener(sentence)
