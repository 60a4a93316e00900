from tests.kernels.conftest import no_earlier_work  # noqa: F401
