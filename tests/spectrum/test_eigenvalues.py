import operator
import random
from decimal import localcontext
from fractions import Fraction

import mpmath
import numpy as np
import pytest
import scipy.linalg
import scipy.sparse

from darboux import InputError, eigenvalues, factorize, gallery
from darboux.spectrum import compare_eigenvalues, compare_solutions, stages
from darboux.spectrum.ball import Ball, context


def assert_accurate(values, reference):
    assert values.dtype == np.float64
    assert list(values) == pytest.approx(sorted(reference), rel=1e-12, abs=0)


def by_mpmath(A, digits):
    with mpmath.workdps(digits):
        rows = [[mpmath.mpf(x.numerator) / x.denominator for x in map(Fraction, row)] for row in A]
        return [float(z.real) for z in mpmath.eig(mpmath.matrix(rows), right=False)]


def product(n, p, q, entry, pivot):
    A = np.diag(np.array([pivot() for _ in range(n)], object))
    for k in [-1] * p + [1] * q:
        factor = np.diag(np.array([entry() for _ in range(n - 1)], object), k) + np.eye(
            n, dtype=int
        )
        A = factor @ A if k < 0 else A @ factor
    return A


def test_the_beam_has_its_closed_form():
    angles = np.arange(1, 301) * np.pi / 602
    assert_accurate(eigenvalues(gallery.beam(300, False).matrix), 16 * np.sin(angles) ** 4)


@pytest.mark.parametrize(("below", "above"), [(1, 1), (-1, -1), (2.0**-400, 2.0**400), (-4, -0.25)])
def test_constant_tridiagonals_have_their_closed_form(below, above):
    A = scipy.sparse.diags([below, 2, above], [-1, 0, 1], shape=(90, 90), dtype=float)
    assert_accurate(eigenvalues(A), 4 * np.sin(np.arange(1, 91) * np.pi / 182) ** 2)


@pytest.mark.parametrize(
    "example",
    [
        gallery.multiple_laguerre(30, 2, False),
        gallery.multiple_laguerre(14, 3, True),
        gallery.pascal(13, False),
        gallery.hilbert(13, True),
        gallery.hilbert(12, False),
    ],
)
def test_the_gallery_against_high_precision(example):
    A = example.matrix.toarray()
    assert_accurate(eigenvalues(example.matrix), reference := by_mpmath(A.tolist(), 120))
    assert_accurate(eigenvalues(A.T), reference)


@pytest.mark.parametrize("seed", range(24))
def test_graded_products_with_zeros_against_high_precision(seed):
    draw = random.Random(seed)

    def graded():
        return Fraction(draw.randint(1, 99), 7) * Fraction(10) ** draw.randint(-12, 12)

    def entry():
        return graded() * (draw.random() > 0.3 * (seed % 2))

    n = draw.randint(3, 8)
    A = product(n, draw.randint(1, 4), draw.randint(1, 4), entry, graded)
    flips = [draw.choice([-1, 1]) for _ in range(n)]
    signs = np.outer(flips, flips)
    assert_accurate(eigenvalues(A), reference := by_mpmath(A.tolist(), 600))
    assert_accurate(eigenvalues(A * signs), reference)
    assert_accurate(eigenvalues(-A * signs), [-x for x in reference])


def test_a_long_matrix_of_floats_keeps_its_trace_and_determinant():
    draw = random.Random(0)
    A = product(120, 3, 2, lambda: draw.uniform(0.1, 1), lambda: draw.uniform(1, 2)).astype(float)
    values = eigenvalues(A)
    pivots = factorize(A, arithmetic="exact", start=1, upper_start=1).table.values[:, 0]
    assert values.sum() == pytest.approx(np.trace(A), rel=1e-12)
    assert np.prod(values) == pytest.approx(float(np.prod(pivots)), rel=120e-12)


def test_a_cancellation_among_long_fractions_is_proved_zero():
    g = Fraction(3**200, 7**113)
    A = np.array([[1, 0, 0], [g, 1, 0], [g * g, g, 1]]) @ np.array(
        [[3, 1, 0], [0, 2, 1], [0, 0, 1]]
    )
    assert_accurate(eigenvalues(A), by_mpmath(A.tolist(), 100))
    A[2, 0] += Fraction(1, 10**500)
    with pytest.raises(InputError, match="γ₆ is negative"):
        eigenvalues(A)


@pytest.mark.parametrize(
    ("A", "expected"),
    [
        ([[3]], [3]),
        ([[2, 1], [1, 2]], [1, 3]),
        ([[2 + 0j, 1], [1, 2]], [1, 3]),
        ([[1e-300, 1e-10], [1e-10, 1e300]], [1e-300, 1e300]),
        (np.eye(4), [1] * 4),
        ([[3, 0, 0], [2, 1, 0], [1, 1, 3]], [1, 3, 3]),
        ([[2, 1, 0], [0, 2, 1], [0, 0, 2]], [2, 2, 2]),
        (np.kron(np.eye(3), [[2, 1], [1, 2]]), [1, 1, 1, 3, 3, 3]),
        ([[2, 1, 0, 0], [1, 2, 1e-30, 0], [0, 1e-30, 2, 1], [0, 0, 1, 2]], [1, 1, 3, 3]),
    ],
)
def test_small_triangular_and_repeated(A, expected):
    assert_accurate(eigenvalues(A), expected)


@pytest.mark.parametrize(
    ("A", "fault"),
    [
        ([[1, 2, 0], [3, 4, 1], [1, 1, 1]], "γ₄, in the 2nd row, is negative.*mpmath"),
        ([[1, 2, 1], [2, 4, 1], [1, 1, 1]], "γ₄, in the 2nd row, is zero.*symmetric.*eigvalsh"),
        ([[2, -1], [1, 2]], r"A\[1, 0\]·A\[0, 1\] is negative"),
        ([[2, 1], [1j, 2]], r"A\[1, 0\]·A\[0, 1\] is complex"),
        ([[2, 1], [1, 2j]], r"A\[1, 1\] is complex"),
        ([[1, 0, 0], [1, 1, 0], [2, 1, 1]], "For A, γ₆ is negative"),
        ([[-1, 0, 0], [1, -1, 0], [-2, 1, -1]], "For −A, once the signs .* γ₆ is negative"),
        ([[1, 0, 0], [0, 1, 0], [1, 0, 1]], "γ₅ would be a division by zero"),
        ([[1, 0, 0], [0, 1, 0], [1j, 0, 1]], r"A\[2, 0\] is complex"),
        (gallery.hilbert(14, False).matrix, "Rounding changed that sign.* as fractions"),
        (scipy.sparse.eye(10**6), "1,000,000 rows"),
        (np.ones((200, 200)), "399 diagonals"),
    ],
)
def test_any_other_matrix_is_refused(A, fault):
    with pytest.raises(InputError, match=fault):
        eigenvalues(A)


@pytest.mark.parametrize("size", [Fraction(10) ** 400, Fraction(10) ** -400, Fraction(10) ** -320])
def test_eigenvalues_outside_float64_are_refused(size):
    with pytest.raises(InputError, match="range"):
        eigenvalues([[2 * size, size], [size, 2 * size]])


def test_progress_rises_to_one_whatever_the_callers_decimal_context():
    shares = []
    with localcontext(prec=3):
        values = eigenvalues(gallery.beam(9, True).matrix, progress=shares.append)
    assert shares == sorted(shares)
    assert shares[-1] == pytest.approx(1)
    assert_accurate(values, 16 * np.sin(np.arange(1, 10) * np.pi / 20) ** 4)


@pytest.mark.parametrize("seed", range(10))
def test_a_ball_holds_the_exact_value(seed):
    draw = random.Random(seed)
    with localcontext(context(40)):
        pairs = [
            (x, Ball.around(x)) for x in (Fraction(draw.randint(1, 99), 97) for _ in range(30))
        ]
        for _ in range(60):
            operation = draw.choice([operator.sub, operator.mul, operator.truediv])
            (x, X), (y, Y) = draw.sample(pairs, 2)
            if y:
                pairs.append((operation(x, y), operation(X, Y)))
    assert all(abs(x - Fraction(X.centre)) <= Fraction(X.radius) for x, X in pairs)


@pytest.mark.parametrize("example", [gallery.multiple_laguerre(6, 2, True), gallery.beam(5, True)])
def test_repeating_drives_the_pivots_to_the_eigenvalues(example):
    seen = list(stages(factorize(example.matrix, example.start)))
    reference = sorted(by_mpmath(example.matrix.toarray().tolist(), 40))
    for stage in seen:
        assert_accurate(stage.eigenvalues[::-1], reference)
    assert list(seen[-1].pivots[::-1]) == pytest.approx(reference, rel=1e-6)


def test_the_digits_that_are_shown_are_there():
    A = gallery.multiple_laguerre(24, 2, True).matrix
    reference = np.sort(by_mpmath(A.toarray().tolist(), 100))
    ours, numpy, transposed = compare_eigenvalues(A, lambda share: None)
    for answer in (ours, numpy, transposed):
        errors = abs(answer.values / reference - 1)
        assert (errors <= 10.0**-answer.digits + 1e-15)[answer.digits > 0].all()
        assert (errors > 10.0 ** -(answer.digits + 1))[answer.digits < 13].all()
    assert numpy.digits.min() < transposed.digits.min() < ours.digits.min()


def test_hilberts_gammas_are_better_data_than_its_entries():
    A = gallery.hilbert(13, True).matrix
    ours, theirs = compare_solutions(A, factorize(A), (-1) ** np.arange(13))
    assert ours.error < 1e-14
    assert theirs.error > 1e-2


def tridiagonal(below, main, above):
    A = np.diag(np.array(main, object))
    return A + np.diag(np.array(below, object), -1) + np.diag(np.array(above, object), 1)


def by_symmetric_mpmath(A, digits):
    """An eigenvalue below the working precision counts as 0."""
    with mpmath.workdps(digits):
        exact = [[mpmath.mpf(x.numerator) / x.denominator for x in map(Fraction, r)] for r in A]
        T = mpmath.diag([row[i] for i, row in enumerate(exact)])
        for i in range(len(A) - 1):
            T[i, i + 1] = T[i + 1, i] = mpmath.sqrt(exact[i][i + 1] * exact[i + 1][i])
        noise = mpmath.mnorm(T, 1) * mpmath.mpf(10) ** (20 - digits)
        return [float(x) if abs(x) > noise else 0 for x in mpmath.eigsy(T, eigvals_only=True)]


def test_closed_forms_of_other_signs():
    angles, k = np.arange(1, 201) * np.pi / 402, np.arange(1, 201)
    assert_accurate(
        eigenvalues(tridiagonal([1] * 199, [-2] * 200, [1] * 199)), -4 * np.sin(angles) ** 2
    )
    clement = tridiagonal(k.tolist(), [0] * 201, k[::-1].tolist())
    assert_accurate(eigenvalues(clement), range(-200, 201, 2))
    hermitian = np.diag(k * 1j, -1) + np.diag(k * -1j, 1)
    assert_accurate(eigenvalues(hermitian[:3, :3]), [-(5**0.5), 0, 5**0.5])


@pytest.mark.parametrize(
    "A",
    [
        tridiagonal([1] * 40, [abs(i) for i in range(-20, 21)], [1] * 40),
        tridiagonal([1] * 20, list(range(-10, 11)), [1] * 20),
        tridiagonal([Fraction(i, 2) for i in range(1, 31)], [0] * 31, [1] * 30),
        tridiagonal([3] * 19, [-0.125, *[-3.125] * 18, -3], [0.125] * 19),
        tridiagonal([1, 1e-120, 1, 1e-120, 1], [1, 1, 0, 0, -1, -1], [1, 1e-120, 0, 1e-120, 1]),
    ],
    ids=["Wilkinson's pairs", "Wilkinson's zero", "Hermite", "a generator", "tiny of both signs"],
)
def test_tridiagonals_of_other_signs_against_high_precision(A):
    assert_accurate(eigenvalues(A), by_symmetric_mpmath(A, 300 if len(A) < 9 else 60))


@pytest.mark.parametrize("seed", range(30))
@pytest.mark.parametrize("longest", [np.longdouble, np.float64])
def test_graded_and_singular_tridiagonals_on_any_machine(seed, longest, monkeypatch):
    monkeypatch.setattr(np, "longdouble", longest)
    draw, n = random.Random(seed), 2 + seed % 7

    def entry():
        return draw.choice([0, 1, 1, 2]) * Fraction(10) ** (seed % 3 * draw.randint(-15, 15))

    signs = [draw.choice([-1, 1]) for _ in range(n)]
    below, above = ([sign * entry() for sign in signs[1:]] for _ in "LU")
    A = tridiagonal(below, [draw.choice([-1, 1]) * entry() for _ in range(n)], above)
    assert_accurate(eigenvalues(A), by_symmetric_mpmath(A, 700))


@pytest.mark.parametrize("width", [1, 2])
def test_eigenvalues_across_float64s_whole_range(width):
    d = [Fraction(10) ** k for k in (-134, -62, 245, -65, 272, -235)]
    c = [Fraction(10) ** k for k in (-96, 271, -180, -182, -108)]
    L = tridiagonal(c, [1] * 6, [0] * 5)
    A = L @ tridiagonal([0] * 5, d, [1] * 5)
    reference = by_symmetric_mpmath(A, 1500)
    assert [round(np.log10(x)) for x in reference[::5]] == [-235, 272]
    if width == 2:  # A block beside it makes the band wider, so that the γ's are used.
        A = scipy.linalg.block_diag(A, np.array([[1, 0, 0], [2, 2, 0], [1, 4, 3]], object))
        reference += [1, 2, 3]
    assert_accurate(eigenvalues(A), reference)
