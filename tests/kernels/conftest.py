import pytest

from darboux.kernels import dispatch, payoff


@pytest.fixture(autouse=True)
def no_earlier_work():
    """Start each test like a new process, so that small tests do not add up to a compilation."""
    payoff._earlier.clear()
    dispatch._loaded.clear()
