"""Exact answers, by dense elimination in fractions that shares no code with the package."""

from fractions import Fraction

import numpy as np

U = 2.0**-53
# In fractions the zero start breaks down on this matrix. In floats the divisor is 10⁻¹⁷ instead.
HIDDEN_BREAKDOWN = np.array(
    [
        [4, 0.5, 0, 0, 0],
        [0.2, 4, 0.3, 0, 0],
        [0.4, 0.8, 4, 0.2, 0],
        [0.3, 0.6, 0.9, 4, 0.6],
        [0, 0.7, 0.5, 0.6, 4],
    ]
)


def fractions(array):
    array = np.asarray(array)
    exact = [Fraction(value) for value in array.ravel().tolist()]
    return np.array(exact, dtype=object).reshape(array.shape)


def exact_solution(A, b):
    """A⁻¹b for real A and b, or None if A is singular."""
    n = len(A)
    rows = np.column_stack([fractions(A), fractions(b)])
    for k in range(n):
        candidates = k + np.flatnonzero(rows[k:, k])
        if not len(candidates):
            return None
        rows[[k, candidates[0]]] = rows[[candidates[0], k]]
        rows[k] /= rows[k, k]
        for i in np.flatnonzero(rows[:, k]):
            if i != k:
                rows[i] -= rows[i, k] * rows[k]
    return rows[:, n:].reshape(np.shape(b))


def exact_condition(A):
    inverse = exact_solution(A, np.eye(len(A)))
    return abs(fractions(A)).sum(axis=1).max() * abs(inverse).sum(axis=1).max()


def forward_error(A, b, x):
    """‖x − A⁻¹b‖∞ / ‖x‖∞. A complex system is taken as a real one of twice the size."""
    A, b = np.asarray(A), np.asarray(b)
    if np.iscomplexobj(x):
        A = np.block([[A.real, -A.imag], [A.imag, A.real]])
        b, x = (np.concatenate([v.real, v.imag]) for v in (b, x))
    x = fractions(x)
    return abs(x - exact_solution(A, b)).max() / abs(x).max()


def lapack_ratio(A, b, x):
    """‖b − Ax‖₁ / (‖A‖₁‖x‖₁·2⁻⁵³), scaled by powers of two to stay within range."""
    a, t = (int(np.frexp(abs(v).max())[1]) for v in (A, x))
    A, x, b = _shifted(A, -a), _shifted(x, -t), _shifted(b, -a - t)
    return abs(b - A @ x).sum() / (abs(A).sum(axis=0).max() * abs(x).sum() * U)


def _shifted(v, power):
    return np.ldexp(v.real, power) + 1j * np.ldexp(v.imag, power)


def random_band(rng, n, p, q, dominant=False):
    A = np.triu(np.tril(rng.uniform(-1, 1, (n, n)), q), -p)
    if dominant:
        A += np.diag(np.copysign(abs(A).sum(axis=1), A.diagonal()))
    return A


def band_storage(A, p, q):
    ab = np.zeros((p + q + 1, len(A)), A.dtype)
    for i, j in zip(*np.nonzero(A), strict=True):
        ab[q + i - j, j] = A[i, j]
    return ab


def in_tenths(rng):
    """Draw a matrix as people type them. Its short numbers make exact breakdowns likely."""
    n, p, q = rng.integers(5, 12), *rng.integers(1, 5, 2)
    A = np.triu(np.tril(rng.integers(0, 10, (n, n)) / 10, q), -p)
    np.fill_diagonal(A, 4)
    return A
