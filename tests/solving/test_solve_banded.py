"""`solve_banded` beside SciPy's."""

import inspect
from fractions import Fraction

import numpy as np
import pytest
import scipy.linalg
from numpy.linalg import LinAlgError
from scipy.linalg import LinAlgWarning

import darboux
from tests.solving.oracle import band_storage

BOTH = pytest.mark.parametrize("solver", [scipy.linalg.solve_banded, darboux.solve_banded])
AB, B = np.array([[0.0, 1, 1], [4, 4, 4], [2, 2, 0]]), np.array([5.0, 7, 6])


def band(p, q, n, dtype=float, batch=()):
    """The corners are filled too, and must not be read."""
    rng = np.random.default_rng(0)
    ab = rng.uniform(1, 4, (*batch, p + q + 1, n))
    ab[..., q, :] += 8 * (p + q)
    return (ab + 1j * rng.random(ab.shape) if np.dtype(dtype).kind == "c" else ab).astype(dtype)


def rhs(*shape, dtype=float):
    b = np.random.default_rng(1).uniform(1, 9, shape)
    return (b + 1j / b if np.dtype(dtype).kind == "c" else b).astype(dtype)


def check(widths, ab, b):
    ours, theirs = darboux.solve_banded(widths, ab, b), scipy.linalg.solve_banded(widths, ab, b)
    assert (ours.shape, ours.dtype) == (theirs.shape, theirs.dtype)
    assert abs(ours - theirs).max(initial=0) <= 30 * np.finfo(ours.dtype).eps * abs(theirs).max(
        initial=0
    )


def test_the_arguments_are_scipys():
    ours, theirs = (inspect.signature(m.solve_banded).parameters for m in (darboux, scipy.linalg))
    assert [(a.name, a.default) for a in ours.values()] == [
        (a.name, a.default) for a in theirs.values()
    ]


@pytest.mark.parametrize("widths", [(0, 0), (1, 1), (2, 0), (0, 3), (3, 2), (7, 9)])
@pytest.mark.parametrize("n", [1, 2, 6])
@pytest.mark.parametrize("columns", [(), (1,), (3,)])
def test_shapes(widths, n, columns):
    check(widths, band(*widths, n), rhs(n, *columns))


@pytest.mark.parametrize(
    "of_ab", ["int64", "uint8", "float32", "float64", "complex64", "complex128"]
)
@pytest.mark.parametrize("of_b", ["int32", "float32", "float64", "complex64"])
def test_types(of_ab, of_b):
    check((2, 1), band(2, 1, 6, of_ab), rhs(6, dtype=of_b))


def test_lists_and_strided_arrays():
    check([1, 1], AB.astype(int).tolist(), [5, 7, 6])
    check(np.array([2, 2]), np.asfortranarray(band(2, 2, 6)), rhs(12, 4)[::-2, ::2])


@pytest.mark.parametrize(
    ("batch", "shape"), [((2,), (5,)), ((2,), (2, 5, 3)), ((), (3, 5, 1)), ((2, 1), (3, 5, 2))]
)
def test_batches(batch, shape):
    check((2, 1), band(2, 1, 5, batch=batch), rhs(*shape))


@pytest.mark.parametrize("dtype", [int, np.float32, complex])
@pytest.mark.parametrize("shape", [(0,), (0, 2), (4, 0)])
def test_empty(shape, dtype):
    check((1, 1), band(1, 1, shape[0], dtype), rhs(*shape, dtype=dtype))


def test_row_exchanges():
    check((1, 1), [[0, 1, 1], [0, 0, 1], [2, 3, 0]], B)
    check((1, 1), [[0, 1, 1], [1e-30, 1, 1], [2, 3, 0]], B)


@pytest.mark.parametrize("overwrite", [False, True])
def test_inputs_are_untouched(overwrite):
    ab, b = band(2, 2, 6), rhs(6)
    x = darboux.solve_banded((2, 2), ab, b, overwrite, overwrite)
    assert (ab == band(2, 2, 6)).all()
    assert (b == rhs(6)).all()
    assert not np.shares_memory(x, b)


@BOTH
@pytest.mark.parametrize(
    ("error", "message", "widths", "ab", "b"),
    [
        (ValueError, "shapes of ab and b are not compatible", (1, 1), AB, B[:2]),
        (ValueError, "invalid values for the number of lower and upper", (2, 1), AB, B),
        (ValueError, "(?i)nan", (1, 1), np.where(AB == 4, np.nan, AB), B),
        (ValueError, "(?i)nan", (1, 1), np.where(AB == 0, np.nan, AB), B),
        (ValueError, "inf", (1, 1), AB, [1, np.inf, 1]),
        (ValueError, "object", (1, 1), AB, [Fraction(1, 3), 1, 1]),
        (ValueError, "broadcast", (1, 1), [AB] * 2, np.ones((3, 3, 1))),
        (ValueError, "zero-size batches", (1, 1), np.ones((0, 3, 3)), B),
        (LinAlgError, "singular", (1, 1), np.ones((3, 2)), B[:2]),
        (LinAlgError, "singular", (1, 1), [AB, 0 * AB], B),
    ],
)
def test_the_same_exceptions(solver, error, message, widths, ab, b):
    with pytest.raises(error, match=message) as caught:
        solver(widths, ab, b)
    assert isinstance(caught.value, LinAlgError) == (error is LinAlgError)


@pytest.mark.parametrize("singular", [0 * AB, [[0, 1, 1], [1, 2, 1], [1, 1, 0]]])
@pytest.mark.parametrize(("batch", "index"), [((4,), (2,)), ((2, 3), (1, 0))])
def test_a_batch_names_its_first_singular_system(singular, batch, index):
    with pytest.raises(darboux.SingularMatrixError, match=r"^A is singular") as alone:
        darboux.solve_banded((1, 1), singular, B)
    ab = band(1, 1, 3, batch=batch)
    ab[index] = ab[(-1,) * len(batch)] = singular
    with pytest.raises(darboux.SingularMatrixError) as caught:
        darboux.solve_banded((1, 1), ab, B)
    assert str(caught.value).startswith(f"In system {list(index)} of the batch")
    assert str(caught.value).endswith(str(alone.value))
    assert caught.value.attempts == alone.value.attempts


@BOTH
def test_unchecked_corners_may_hold_nan(solver):
    x = solver((1, 1), np.where(AB == 0, np.nan, AB), B, check_finite=False)
    np.testing.assert_allclose(x, 1, rtol=1e-15)


def test_it_refuses_what_scipy_answers_with_nonsense():
    with pytest.raises(ValueError, match=r"A\[0, 0\] is nan"):
        darboux.solve_banded((1, 1), np.where(AB == 4, np.nan, AB), B, check_finite=False)
    with pytest.raises(LinAlgError, match="singular"):
        darboux.solve_banded((0, 0), [[0.0]], [1.0])
    A = np.array([[3.0, 7, 11], [13, 2, 5], [29, 11, 21]])
    with pytest.raises(LinAlgError, match="singular"):
        darboux.solve_banded((2, 2), band_storage(A, 2, 2), B)


def test_it_warns_only_when_no_digit_is_left():
    darboux.solve_banded((8, 8), band_storage(scipy.linalg.hilbert(9), 8, 8), np.ones(9))
    with pytest.warns(LinAlgWarning, match="no digit") as caught:
        darboux.solve_banded((13, 13), band_storage(scipy.linalg.hilbert(14), 13, 13), np.ones(14))
    assert caught[0].filename == __file__


def test_it_warns_when_the_scale_of_a_column_costs_x_its_digits():
    A = np.array([[4.1, 1.3, 0], [1.7, 4.3, 1.1], [0, 1.9, 4.7]]) * [1, 1e-18, 1]
    with pytest.warns(LinAlgWarning, match="no digit"):
        darboux.solve_banded((1, 1), band_storage(A, 1, 1), A @ np.ones(3))
