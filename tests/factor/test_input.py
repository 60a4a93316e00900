"""What `factorize` accepts, and how it refuses the rest."""

from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
import scipy.sparse

import darboux
from darboux import gallery
from darboux.base.arithmetic import ordinal
from darboux.base.notation import full, short
from darboux.base.parsing import parse_number

A = np.array([[4, 1, 0, 0], [2, 5, 1, 0], [1, 1, 6, 1], [0, 3, 1, 7]])


@pytest.mark.parametrize(
    ("matrix", "start", "dtype"),
    [
        (A.tolist(), None, np.float64),
        (A.astype(np.float32), 0.3, np.float32),
        (A.astype(np.float32), "golden", np.complex64),
        (A.astype(np.float16), None, np.float64),
        (A * Fraction(1), 0.25, object),
        (A * Fraction(1), 1j, np.complex128),
        (A, Fraction(7, 3), object),
        (A * 1.0, Fraction(7, 3), np.float64),
        (A.astype(str).tolist(), "7/3", object),
        (scipy.sparse.csr_array(A), None, np.float64),
        (scipy.sparse.dia_matrix(A), None, np.float64),
    ],
)
def test_the_arithmetic_follows_the_input(matrix, start, dtype):
    f = darboux.factorize(matrix, start)
    assert (f.p, f.q, f.lower[0].toarray().dtype) == (2, 1, dtype)
    np.testing.assert_allclose(f.solve(A.sum(axis=1)).astype(float), 1, rtol=1e-5)


def test_band_storage_ignores_its_corners():
    ab = [[np.nan, 1, 1], [4, 4, 4], [2, 2, np.inf]]
    f = darboux.factorize(darboux.BandedMatrix(1, 1, ab))
    np.testing.assert_allclose(f.solve([5, 7, 6]), 1)


def test_a_sparse_matrix_stays_sparse(monkeypatch):
    sparse = scipy.sparse.diags_array([1.0, 4.0, 1.0], offsets=[-1, 0, 1], shape=(50, 50)).tocoo()
    for method in ("toarray", "todense"):
        monkeypatch.setattr(type(sparse), method, None)
    assert darboux.factorize(sparse).gamma(2) == 0.25


def test_no_start_means_the_first_that_works():
    L = gallery.constant_diagonals(3, 2, [1, 0, 1], exact=True).matrix
    assert darboux.factorize(L).start == (1,)
    with pytest.raises(darboux.BreakdownError):
        darboux.factorize(L, "zeros")


def test_a_breakdown_on_the_upper_side_says_so():
    U = gallery.constant_diagonals(6, 0, [1, 3, 2], exact=True).matrix
    with pytest.raises(darboux.BreakdownError, match=r"γ′₅.*γ′₃ = 0.*upper starting") as caught:
        darboux.factorize(U, upper_start=3)
    assert (caught.value.side, caught.value.gamma_index) == ("upper", 5)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"A": [[1, 2, 3], [4, 5, 6]]}, r"shape \(2, 3\).*last column is b"),
        ({"A": [1, 2]}, "must be square"),
        ({"A": []}, "empty"),
        ({"A": [[1, 2], [3]]}, r"A\[1\] has 1 entries"),
        ({"A": [[1, 2], [np.nan, 1]]}, r"A\[1, 0\] is nan"),
        ({"A": [[Fraction(1), np.inf], [1, 1]]}, r"A\[0, 1\] is inf"),
        ({"A": scipy.sparse.csr_array([[1, 0], [np.inf, 1]])}, r"A\[1, 0\] is inf"),
        ({"A": [[1, None], [1, 1]]}, r"A\[0, 1\] is “None”"),
        ({"A": [[1, "l"], [1, 1]]}, r"A\[0, 1\]: “l” is not a number"),
        ({"A": np.ma.masked_equal(A, 6)}, "masked"),
        ({"A": A * 20000, "arithmetic": "float16"}, r"A\[0, 0\] = 80000 is too large for float16"),
        ({"A": A, "start": [1, 2]}, "2 values, but p = 2 takes 1 starting value. Give γ₂"),
        ({"A": A, "upper_start": [1]}, "q = 1 takes 0 starting values"),
        ({"A": A, "start": [np.nan]}, r"start\[0\] is nan"),
        ({"A": A, "start": 1e6, "arithmetic": "float16"}, "γ₂ = 10⁶ is too large"),
        ({"A": A, "start": "gold"}, "no start called “gold”"),
        ({"A": A, "start": "golden", "arithmetic": "exact"}, "Use float64 or float32"),
        ({"A": A * 1j, "arithmetic": "float16"}, "Use float64 or float32"),
        ({"A": A, "arithmetic": "double"}, "no arithmetic “double”"),
        ({"A": A, "algorithm": "fast"}, "no algorithm"),
        ({"A": np.tri(18), "algorithm": "paper"}, "p, q ≤ 16"),
    ],
)
def test_bad_input_is_named(arguments, message):
    with pytest.raises(darboux.InputError, match=message):
        darboux.factorize(**arguments)


@pytest.mark.parametrize(
    ("b", "message"), [([1, 2], r"shape \(2,\), but A has 4 rows"), ([1, 2, np.nan, 4], r"b\[2\]")]
)
def test_a_bad_right_hand_side_is_named(b, message):
    with pytest.raises(darboux.InputError, match=message):
        darboux.factorize(A).solve(b)


@pytest.mark.parametrize("arithmetic", ["exact", "float64", "float16"])
def test_zero_pivots(arithmetic):
    with pytest.raises(darboux.ZeroPivotError, match=r"γ₃ = U\[1, 1\].*row exchange"):
        darboux.factorize([[1, 1, 0], [1, 1, 1], [0, 1, 1]], arithmetic=arithmetic)
    with pytest.raises(darboux.ZeroPivotError, match="singular"):
        darboux.factorize([[1, 1], [1, 1]], arithmetic=arithmetic)


def test_overflow_is_an_error_wherever_it_happens():
    with pytest.raises(np.linalg.LinAlgError, match="A = LU overflows float16 in the 2nd row"):
        darboux.factorize([[0.001, 100], [100, 1]], arithmetic="float16")
    L = [[1, 0, 0], [0.001, 1, 0], [100, 1, 1]]
    for algorithm in ("peel", "paper"):
        with pytest.raises(darboux.BreakdownError, match=r"γ₅.*overflows float16"):
            darboux.factorize(L, 0, arithmetic="float16", algorithm=algorithm)
    with pytest.raises(
        np.linalg.LinAlgError, match="Solving with U overflows float64 in the 2nd row"
    ):
        darboux.factorize(np.diag([1, 1e-300])).solve([1, 1e300], refine=False)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("7/3", Fraction(7, 3)),
        (" −0.5 ", Fraction(-1, 2)),
        ("1.5D+02", 150),
        ("1+2i", 1 + 2j),
        ("-i", -1j),
        ("1e-2j", 0.01j),
        ("(3.0e+00+-1.0e+00j)", 3 - 1j),
        ("1/2 - 3/4 i", 0.5 - 0.75j),
    ],
)
def test_typed_numbers(text, value):
    assert parse_number(text) == value
    assert parse_number(full(parse_number(text))) == value


@pytest.mark.parametrize("text", ["", "1,5", "1 2", "1/0", "nan", "1e999999999", "2+", "1_0", "٣"])
def test_what_is_no_number(text):
    with pytest.raises(darboux.InputError):
        parse_number(text)


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (Fraction(-7, 3), "−7/3"),
        (Fraction(10**5000 + 1, 3), "≈3.333·10⁴⁹⁹⁹"),
        (np.float16(0.1), "0.09998"),
        (1200.0, "1200"),
        (-1.25e-8, "−1.25·10⁻⁸"),
        (-0.0, "0"),
        (1 - 2.3456j, "1−2.35i"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_the_number_format(value, text):
    assert short(value) == text


def test_messages_name_rows_by_their_ordinals():
    names = [ordinal(k - 1) for k in (1, 2, 3, 4, 11, 13, 21, 112, 1002)]
    assert names == ["1st", "2nd", "3rd", "4th", "11th", "13th", "21st", "112th", "1,002nd"]
    with pytest.raises(darboux.ZeroPivotError, match=r"2nd row.*U\[1, 1\]") as caught:
        darboux.factorize([[1, 1, 0], [1, 1, 1], [0, 1, 1]])
    assert caught.value.row == 1
    with pytest.raises(darboux.InputError, match=r"A\[1, 0\].*count from 0"):
        darboux.factorize([[1, 0], [1e9, 1]], arithmetic="float16")


@pytest.mark.parametrize("solve", [lambda b: darboux.solve(A, b).x, darboux.factorize(A).solve])
def test_a_sparse_b(solve):
    x = np.array([[1, 0], [0, 0], [0, 2], [3, 0]])
    for sparse in (scipy.sparse.csr_matrix, scipy.sparse.csc_array, scipy.sparse.dok_array):
        np.testing.assert_allclose(solve(sparse(A @ x)), x, atol=1e-14)
    np.testing.assert_allclose(solve(scipy.sparse.coo_array(A @ x[:, 0])), x[:, 0], atol=1e-14)
    with pytest.raises(darboux.InputError, match="fewer columns"):
        solve(scipy.sparse.coo_array((4, 10**9)))


@pytest.mark.parametrize(
    "dtype", ["Int64", "Float64", "int64[pyarrow]", "double[pyarrow]", {0: "UInt8", 1: "Float32"}]
)
def test_nullable_columns_are_solved_in_floats(dtype):
    frame, b = pd.DataFrame(A).astype(dtype), pd.Series(A @ [1, 2, 3, 4], dtype="Int64")
    x = darboux.solve(frame, b).x
    assert x.dtype == np.float64
    np.testing.assert_allclose(x, [1, 2, 3, 4], rtol=1e-14)
    frame.iloc[2, 1] = b[3] = pd.NA
    with pytest.raises(darboux.InputError, match=r"A\[2, 1\] is missing"):
        darboux.factorize(frame)
    with pytest.raises(darboux.InputError, match=r"b\[3\] is missing"):
        darboux.solve(A, b)


def test_a_frame_keeps_its_fractions_and_long_integers():
    assert darboux.solve(pd.DataFrame([[Fraction(1, 3)]]), [1]).x.tolist() == [Fraction(3)]
    frame = pd.DataFrame([[2**60 + 1]], dtype="Int64")
    assert darboux.solve(frame, [1], arithmetic="exact").x.tolist() == [Fraction(1, 2**60 + 1)]
