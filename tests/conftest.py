import pytest

from benchmarks.serving import chromium


@pytest.fixture(scope="session")
def browser():
    """Shared by all folders, since a thread can run only one Playwright."""
    with chromium() as found:
        yield found
