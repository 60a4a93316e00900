import pytest

from benchmarks.serving import chromium
from darboux.kernels import dispatch, payoff

# An imitated GPU and frequent garbage collection would take processor time from the other workers.
_THRIFTY = "--disable-gpu", "--js-flags=--no-turbofan --single-threaded-gc --min-semi-space-size=32"


@pytest.fixture(scope="session")
def browser():
    """Shared by all folders, since a thread can run only one Playwright."""
    with chromium(*_THRIFTY) as found:
        yield found


@pytest.fixture(autouse=True)
def no_earlier_work():
    """Start each test like a new process, so that small tests do not add up to a compilation."""
    payoff._earlier.clear()
    dispatch._loaded.clear()
