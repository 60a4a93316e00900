import pytest

from benchmarks.serving import chromium
from darboux.kernels import dispatch, payoff


@pytest.fixture(scope="session")
def browser():
    """Shared by all folders, since a thread can run only one Playwright."""
    with chromium() as found:
        yield found


@pytest.fixture(autouse=True)
def no_earlier_work():
    """Start each test like a new process, so that small tests do not add up to a compilation."""
    payoff._earlier.clear()
    dispatch._loaded.clear()
