"""The budget of memory that all viewers' uploads share."""

import gc
import gzip
import threading

import pytest

from pages.upload import memory
from pages.widgets import storage
from tests.pages.driving import go, problem, said, state, upload, visit

N = 5000
ENTRIES = "".join(f"{i} {j} {9 if i == j else 1}\n" for i in range(1, N) for j in (i, i + 1))
TEXT = f"{ENTRIES}{N} {N} 9\n"
PACKED = gzip.compress(TEXT.encode())  # This small file holds a matrix that takes 1.4 MB.
SMALL = b"4,1,5\n1,4,5\n"


@pytest.fixture(autouse=True)
def empty_server(monkeypatch):
    monkeypatch.setattr(storage, "_SESSIONS", type(storage._SESSIONS)())
    monkeypatch.setattr(memory, "BUDGET", 2 * 10**6)


def test_a_large_upload_is_refused_while_another_holds_the_memory_and_the_class_goes_on():
    first = upload(visit("solve"), "first.txt.gz", PACKED)
    second = upload(upload(visit("solve"), "small.csv", SMALL), "second.txt.gz", PACKED)
    assert problem(first).n == N
    assert "needs about 2 MB, and 0 MB are free of the 2 MB" in said(second, "error")
    assert problem(second).upload.name == "small.csv"
    assert problem(upload(visit("solve"), "other.csv", SMALL)).n == 2
    assert not go(visit(), "factors").error
    del first
    gc.collect()
    assert problem(upload(second, "again.txt.gz", PACKED)).n == N


@pytest.mark.parametrize("uploader", ["matrix-file", "rhs-file"])
def test_a_file_without_room_is_not_kept(uploader):
    at = upload(visit("solve"), "large.txt", b"1\n" * (11 * 10**5), uploader)
    assert "Please use the command darboux solve" in said(at, "warning")
    assert (state(at).form.request, state(at).spare_rhs) == (None, None)


def test_large_uploads_take_turns_and_a_small_one_does_not_wait():
    told, order = threading.Event(), []

    def wait():
        with memory.turn(15 * 10**5, lambda sentence: told.set()):
            order.append("second")

    waiting = threading.Thread(target=wait)
    with memory.turn(15 * 10**5, print):
        waiting.start()
        assert told.wait(60)
        order.append(problem(upload(visit("solve"), "small.csv", SMALL)).upload.name)
    waiting.join()
    assert order == ["small.csv", "second"]
