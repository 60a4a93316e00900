"""The four arithmetics, and the one way by which a user's numbers enter them."""

import sys
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from numbers import Complex, Integral, Rational, Real
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from darboux.base.errors import InputError, RangeError, TooManyDigits, at_row
from darboux.base.notation import equation, short
from darboux.base.parsing import parse_number, quote

Array: TypeAlias = NDArray[Any]
Scalar: TypeAlias = Any  # a Fraction, a float of any width, a complex number, or a grid of floats
Place: TypeAlias = Callable[[tuple[int, ...]], str]  # names an entry in a message

UNIT_ROUNDOFF = {"exact": 0.0, "float64": 2.0**-53, "float32": 2.0**-24, "float16": 2.0**-11}
_COMPLEX = {"float64": np.complex128, "float32": np.complex64}


def indexed(name: str) -> Place:
    """Return a function that names entries as Python does, such as b[3] or A[2, 0]."""
    return lambda index: f"{name}[{', '.join(map(str, index))}]" if index else name


def ordinal(index: int) -> str:
    """Name an index from 0 in a way that cannot be miscounted: index 2 is the 3rd."""
    k = int(index) + 1
    suffix = "th" if 10 < k % 100 < 14 else {1: "st", 2: "nd", 3: "rd"}.get(k % 10, "th")
    return f"{k:,}{suffix}"


def as_numbers(values: Any, name: str, place: Place | None = None) -> Array:
    """Check that all values are finite numbers. Fractions come back in an array of objects."""
    place = place or indexed(name)
    if np.ma.is_masked(values):
        raise InputError(f"{name} has masked entries. Fill them first, as in {name}.filled(0).")
    values = _from_pandas(values, place)
    try:
        array = np.asarray(values)
    except ValueError:
        raise InputError(_ragged(values, name)) from None
    if array.dtype.kind in "OUS":
        array = _from_objects(np.array(values, dtype=object), place)
    elif array.dtype.kind not in "biufc":
        raise InputError(f"{name} holds {array.dtype}, not numbers. Convert it to numbers first.")
    if array.dtype.kind in "fc" and (index := first_nonfinite(array)) is not None:
        raise InputError(f"{place(index)} is {array[index]}. Replace it with a finite number.")
    return array


def first_nonfinite(array: Array) -> tuple[int, ...] | None:
    if array.dtype == object:
        return None
    finite = np.isfinite(array)
    if finite.all():
        return None
    return tuple(int(i) for i in np.unravel_index(np.argmin(finite), array.shape))


def choose_dtype(arithmetic: str | None, matrix: Array, *others: Array) -> np.dtype[Any]:
    """Choose the dtype to compute in. The dtype `object` stands for fractions."""
    kinds = {array.dtype.kind for array in (matrix, *others) if array.size or array is matrix}
    if arithmetic is None:
        fractions = matrix.dtype == object or ("O" in kinds and "f" not in kinds)
        if fractions and "c" not in kinds:
            return np.dtype(object)
        arithmetic = "float32" if matrix.dtype in (np.float32, np.complex64) else "float64"
    if not isinstance(arithmetic, str) or arithmetic not in UNIT_ROUNDOFF:
        raise InputError(
            f"There is no arithmetic {quote(str(arithmetic))}. Use {', '.join(UNIT_ROUNDOFF)}."
        )
    if "c" not in kinds:
        return np.dtype(object if arithmetic == "exact" else arithmetic)
    if arithmetic not in _COMPLEX:
        raise InputError(
            f"Complex numbers do not work in {arithmetic} arithmetic. Use float64 or float32."
        )
    return np.dtype(_COMPLEX[arithmetic])


def widened(arithmetic: str, b: np.dtype[Any]) -> str:
    """As in SciPy, single precision is kept only if it can hold the numbers of b’s type."""
    is_too_narrow = arithmetic == "float32" and not np.can_cast(b, np.complex64)
    return "float64" if is_too_narrow else arithmetic


def arithmetic_of(dtype: np.dtype[Any]) -> str:
    return "exact" if dtype.kind == "O" else str(np.finfo(dtype).dtype.name)


def convert(array: Array, dtype: np.dtype[Any], place: Place) -> Array:
    """Round checked numbers to `dtype`. A float becomes the fraction that it is exactly."""
    if array.dtype == dtype:
        return array
    if dtype.kind == "O":
        exact = [Fraction(*x.as_integer_ratio()) for x in array.ravel().tolist()]
        return np.array(exact, dtype=object).reshape(array.shape)
    with np.errstate(over="ignore", under="ignore"):
        rounded = (approximate(array) if array.dtype == object else array).astype(dtype)
    if (index := first_nonfinite(rounded)) is not None:
        name = place(index)
        raise InputError(
            f"{equation(name, array[index])} is too large for {arithmetic_of(dtype)}, which ends "
            f"at {short(np.finfo(dtype).max)}{' (indices count from 0)' * ('[' in name)}. "
            "Scale it down or use a wider arithmetic."
        )
    return rounded


def approximate(array: Array) -> Array:
    """Round to float64 or complex128. A fraction past their range becomes ±∞."""
    if array.dtype != object:
        return array.astype(np.complex128 if array.dtype.kind == "c" else np.float64, copy=False)
    return np.array([to_float(x) for x in array.flat], dtype=np.float64).reshape(array.shape)


def to_float(value: Scalar) -> float:
    try:
        return float(value)
    except OverflowError:
        return np.inf if value > 0 else -np.inf


def zeros(shape: int | tuple[int, ...], dtype: np.dtype[Any]) -> Array:
    return np.full(shape, Fraction(0), object) if dtype.kind == "O" else np.zeros(shape, dtype)


def ones(shape: int | tuple[int, ...], dtype: np.dtype[Any]) -> Array:
    return np.full(shape, Fraction(1), object) if dtype.kind == "O" else np.ones(shape, dtype)


def scalars(array: Array) -> list[Scalar]:
    """Return the entries as nested lists for a Python loop. They still round as their dtype."""
    if array.dtype in (np.float64, np.complex128, object):
        return list(array.tolist())  # Python's own floats are several times quicker.
    return [list(row) for row in array] if array.ndim == 2 else list(array)


def _from_pandas(values: Any, place: Place) -> Any:
    """Unpack pandas' nullable columns, which NumPy would turn into objects, and so fractions."""
    pandas = sys.modules.get("pandas")  # Whoever holds a frame has imported it.
    if pandas is None or not isinstance(values, pandas.DataFrame | pandas.Series):
        return values
    dtypes = set(values.dtypes) if values.ndim == 2 else {values.dtype}
    plain = [getattr(dtype, "numpy_dtype", dtype) for dtype in dtypes]
    if not plain or not all(isinstance(d, np.dtype) and d.kind in "biufc" for d in plain):
        return values
    if all(isinstance(dtype, np.dtype) for dtype in dtypes):
        return values.to_numpy(np.result_type(*plain))
    columns = [values] if values.ndim == 1 else [column for _, column in values.items()]
    arrays = [column.array for column in columns]
    for j, array in enumerate(arrays):
        if (missing := array.isna()).any():
            index = (int(missing.argmax()), j)[: values.ndim]
            raise InputError(
                f"{place(index)} is missing (NA). Fill it with a number, as fillna(0) does."
            )
    dtype = np.result_type(*plain)
    return np.array([array.to_numpy(dtype) for array in arrays]).T.reshape(values.shape)


def _from_objects(array: Array, place: Place) -> Array:
    numbers = [_number(value, index, place) for index, value in np.ndenumerate(array)]
    is_complex = any(isinstance(x, complex) for x in numbers)
    finite = all(np.isfinite(x) for x in numbers if isinstance(x, float))
    exact = any(isinstance(x, Fraction) for x in numbers) or all(type(x) is int for x in numbers)
    if exact and finite and not is_complex:
        return np.array([Fraction(x) for x in numbers], dtype=object).reshape(array.shape)
    floats = [x if isinstance(x, complex) else to_float(x) for x in numbers]
    return np.array(floats).reshape(array.shape)


def _number(value: Any, index: tuple[int, ...], place: Place) -> Scalar:
    if isinstance(value, str):
        try:
            return parse_number(value)
        except InputError as error:
            raise InputError(f"{place(index)}: {error}") from None
    if isinstance(value, Integral | np.bool_):
        return int(value)
    if isinstance(value, Rational):
        return Fraction(int(value.numerator), int(value.denominator))
    if isinstance(value, Decimal):
        return _number(str(value), index, place)
    if isinstance(value, Real):
        return float(value)
    if isinstance(value, Complex):
        return complex(value)
    raise InputError(f"{place(index)} is {quote(repr(value))}. Replace it with a number.")


def _ragged(values: Any, name: str) -> str:
    lengths = [len(row) if hasattr(row, "__len__") else 1 for row in values]
    for i, length in enumerate(lengths):
        if length != lengths[0]:
            return (
                f"{name}[{i}] has {length} entries and {name}[0] has {lengths[0]}. "
                "Give every row the same length."
            )
    return f"{name} has a list where a number belongs. Give one number for each entry."


def has_more_digits(value: Scalar, digits: int | None) -> bool:
    """Tell whether a fraction's numerator or denominator has more than this many digits."""
    if digits is None or not isinstance(value, Fraction):
        return False
    largest = max(abs(value.numerator), value.denominator)
    return largest.bit_length() > 3 * digits and largest >= 10**digits


def overflow(row: int, what: str, like: Array) -> Exception:
    """Make the error for a result that outgrew the arithmetic of the array `like`."""
    arithmetic = arithmetic_of(like.dtype)
    wider = "exact arithmetic" if arithmetic == "float64" else "a wider arithmetic"
    message = f"{what} overflows {arithmetic} in the {ordinal(row)} row."
    return at_row(RangeError(f"{message} Scale the numbers, or use {wider}."), row)


def too_many_digits(row: int, max_digits: int | None) -> Exception:
    message = f"The fractions pass {max_digits:,} digits in the {ordinal(row)} row."
    return at_row(TooManyDigits(f"{message} Use float64 or a smaller N."), row)
