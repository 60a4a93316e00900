"""Eigenvalues are pinned down, and proved, by counting how many lie below a shift."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal, localcontext
from typing import NamedTuple

import numpy as np

from darboux.base.arithmetic import Array
from darboux.base.errors import InputError
from darboux.spectrum.ball import context

Progress = Callable[[float], object]

# Together these stay below the promised 10⁻¹².
_COUNTING_ERROR, _ROUNDING_ERROR = 9e-14, 8e-13
# The last suffices for any eigenvalue that float64 holds, since they span 10⁶³².
_DIGITS = (38, 114, 342, 684)
_LARGEST = np.finfo(np.float64).max
_LAST = np.float64(_LARGEST).view(np.int64)


class Arithmetic(NamedTuple):
    convert: Callable[[Sequence[Decimal] | Array], Array]
    unit_roundoff: Decimal
    digits: int  # The decimals around it have this many.


class Counter(NamedTuple):
    """`below` tells how many eigenvalues lie below each shift, for a matrix near the true one.

    Its eigenvalue λ is within absolute + relative·|λ| of the true matrix's.
    """

    below: Callable[[Array], Array]
    absolute: Decimal
    relative: Decimal


@dataclass(frozen=True, eq=False)
class Spectrum:
    values: Array
    errors: Array  # These are proved bounds on the relative errors.


def prove(
    guesses: Array,
    counter_in: Callable[[Arithmetic], Counter],
    progress: Progress,
    zeros: Callable[[], slice] = lambda: slice(0),
) -> Spectrum:
    """Correct the sorted guesses, in ever more digits for those that need them.

    No count can prove a relative error of a true 0, so `zeros` says where those are.
    """
    values, errors = np.nan_to_num(guesses), np.full(len(guesses), np.inf)
    pending = np.arange(len(values))
    for stage, arithmetic in enumerate(_arithmetics()):
        if stage == 1:
            found = zeros()
            values[found] = errors[found] = 0
            pending = pending[errors[pending] > 0]
        # Where floats run out of range, the decimals go on.
        with suppress(FloatingPointError), localcontext(context(arithmetic.digits)):
            counter = counter_in(arithmetic)
            values[pending] = _bisect(counter.below, values[pending], pending)
            errors[pending] = [_counting_error(counter, value) for value in values[pending]]
        pending = np.flatnonzero(errors > _COUNTING_ERROR)
        progress(1 - len(pending) / len(values))
        if not len(pending):
            break
    with np.errstate(all="ignore"):
        rounding = np.where(values == 0, 0, np.spacing(abs(values)) / abs(values))
    if len(pending) or not (rounding <= _ROUNDING_ERROR).all():
        raise InputError(
            "An eigenvalue of A lies outside float64’s range, 10⁻³⁰⁸ to 10³⁰⁸ in size, or too near "
            "its end to be given to 12 digits. Scale A, or use mpmath.eig."
        )
    order = np.argsort(values, kind="stable")
    return Spectrum(values[order], (errors + rounding)[order])


def _arithmetics() -> Iterator[Arithmetic]:
    """Yield the machine's longest floats, and then decimals of ever more digits."""

    def longest(numbers: Sequence[Decimal] | Array) -> Array:
        if isinstance(numbers, np.ndarray) and numbers.dtype != object:
            return numbers.astype(np.longdouble)
        if any(x and abs(x.adjusted()) >= info.maxexp * 0.3 for x in numbers):
            raise FloatingPointError
        return np.array([np.longdouble(f"{x:.36e}") for x in numbers], np.longdouble)

    def decimals(numbers: Sequence[Decimal] | Array) -> Array:
        return np.array([+Decimal(x) for x in numbers], object)

    info = np.finfo(np.longdouble)
    # Some machines imitate long floats by pairs, which do not round correctly. Those get no credit.
    unit = float(info.eps) if info.nmant in (63, 112) else 2.0**-52
    yield Arithmetic(longest, Decimal.from_float(unit / 2), _DIGITS[0])
    for digits in _DIGITS:
        yield Arithmetic(decimals, Decimal(f"5e-{digits}"), digits)


def _counting_error(counter: Counter, value: float) -> float:
    size = abs(Decimal(value))
    return float(counter.absolute / size + counter.relative) if 0 < size < _LARGEST else np.inf


def _bisect(count: Callable[[Array], Array], guesses: Array, ranks: Array) -> Array:
    """Return for each rank a float within one step of that eigenvalue, or an end of the range.

    Floats are handled by their places in order, so that 64 halvings suffice at any scale.
    """
    low, high = np.maximum(_places(guesses) - 1, -_LAST), np.minimum(_places(guesses) + 1, _LAST)
    for end, other, way in ((low, high, -1), (high, low, 1)):
        moving, step = np.arange(len(ranks)), 2
        while len(moving):
            is_above = count(_floats(end[moving])) > ranks[moving]
            moving = moving[(is_above != (way > 0)) & (way * end[moving] < _LAST)]
            other[moving] = end[moving]
            end[moving] = way * (np.minimum(way * end[moving], _LAST - step) + step)
            step = min(8 * step, 2**62)
    while len(moving := np.flatnonzero(high - 2 > low)):
        middle = _middle(low[moving], high[moving])
        is_above = count(_floats(middle)) > ranks[moving]
        high[moving[is_above]], low[moving[~is_above]] = middle[is_above], middle[~is_above]
    places = np.where(high == _LAST, high, np.where(low == -_LAST, low, _middle(low, high)))
    return _floats(places)


def _middle(low: Array, high: Array) -> Array:
    return np.asarray((low >> 1) + (high >> 1) + (low & high & 1))  # The sum itself may overflow.


def _places(values: Array) -> Array:
    return np.asarray(abs(values).view(np.int64) * np.where(values < 0, -1, 1))


def _floats(places: Array) -> Array:
    return np.asarray(abs(places).view(np.float64) * np.where(places < 0, -1, 1))
