"""The uploads of all viewers share one budget of memory. Small ones always have room."""

import gc
import math
import os
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from darboux.base import InputError
from pages.model.limits import SMALL_UPLOAD_BYTES, UPLOADS_MEGABYTES
from pages.widgets import storage

BUDGET = int(os.environ.get("DARBOUX_UPLOADS_MB", UPLOADS_MEGABYTES)) * 10**6
_TURN = threading.RLock()


class NoRoomError(InputError):
    """The file is in order, but the server cannot hold it now."""


def check_room(size: int) -> None:
    if size <= SMALL_UPLOAD_BYTES or _held() + size <= BUDGET:
        return
    gc.collect()  # A session that has ended may still be caught in a cycle.
    free = max(BUDGET - _held(), 0)
    if size <= free:
        return
    remedy = (
        "Reload this page in a few minutes and give it again, or" if size <= BUDGET else "Please"
    )
    raise NoRoomError(
        f"It needs about {math.ceil(size / 10**6):,} MB, and {free // 10**6:,} MB are free of the "
        f"{BUDGET // 10**6:,} MB that all uploads share on this server. {remedy} use the command "
        "darboux solve on your own computer."
    )


@contextmanager
def turn(size: int, tell: Callable[[str], None]) -> Iterator[None]:
    """Large uploads are read and solved one at a time, so that two never count on the same room."""
    if size <= SMALL_UPLOAD_BYTES:
        yield
        return
    while not _TURN.acquire(timeout=1):
        tell("Another large upload is being read. Yours waits for its turn.")
    try:
        check_room(size)
        yield
    finally:
        _TURN.release()


def _held() -> int:
    """After a reload two sessions hold the same uploads, which count once."""
    uploads, files = set(), {}
    for state in storage.all_states():
        uploads |= {problem.upload for problem in state.known_problems if problem.upload}
        for given in (state.form.request, state.spare_rhs):
            if given:
                files[id(given.data)] = len(given.data)
    return sum(upload.size for upload in uploads) + sum(files.values())
