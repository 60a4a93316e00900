"""From the entries that were read to the matrix and right-hand side that the solver takes."""

from dataclasses import replace
from fractions import Fraction
from typing import Any

import numpy as np

from darboux.base import limits
from darboux.base.arithmetic import Array, approximate, first_nonfinite, zeros
from darboux.base.banded import from_entries
from darboux.base.errors import InputError
from darboux.base.notation import count
from darboux.base.ordering import bandwidths, reverse_cuthill_mckee, within_limits
from darboux.reading.coordinates import check_shape
from darboux.reading.model import Block, Job, check_count

_SURELY_SMALL = 10**4  # rows; up to here a matrix with empty rows is left to the solver


def square(block: Block, job: Job) -> Block:
    """A alone, with checked values and no zeros; the last column of [A | b] becomes its `rhs`."""
    m, n = block.shape
    if not m or not n:
        raise InputError("The matrix is empty. Give at least one row and one column.")
    check_shape(block.shape)
    if job.band is not None:
        block = _from_band(block, job.band, job)
    elif n == m + 1 and not block.declared and block.rhs is None:
        job.note(f"The table is {m:,}×{n:,}, so it was read as [A | b]: its last column is b.")
        block = block.augmented()
    elif m != n:
        advice = "Check for a missing or a spare row."
        if min(m, n) == 1:
            advice = "If this is b, give it as the right-hand side."
        elif m == n + 1 and not block.declared:
            advice += " If the last row is b, leave an empty line above it."
        elif n > m and not block.declared:
            advice = (
                "Put a bar | before several right-hand sides. For band storage, say so and give p."
            )
        raise InputError(
            f"The matrix has {count(m, 'row')} and {count(n, 'column')}, "
            f"but it must be square. {advice}"
        )
    values = _checked(block, job, "")
    if (keep := values != 0).all():
        return replace(block, values=values)
    return replace(block, i=block.i[keep], j=block.j[keep], values=values[keep])


def as_matrix(block: Block, job: Job) -> Any:
    n, i, j = block.shape[0], block.i, block.j
    if n > _SURELY_SMALL and len(i) < n:
        raise InputError(
            f"The matrix has {n:,} rows but {count(len(i), 'nonzero entry', 'nonzero entries')}, "
            "so it has empty rows and is singular. Check its size and its indices."
        )
    p, q = int((i - j).max(initial=0)), int((j - i).max(initial=0))
    job.notes.insert(
        0,
        f"Read a {n:,}×{n:,} {'complex ' * (block.values.dtype.kind == 'c')}matrix with "
        f"{count(len(i), 'nonzero entry', 'nonzero entries')} ({block.format}).",
    )
    if job.exact:
        if not within_limits(n, p, q):
            raise _too_wide(n, p, q, "Use float64, in which the matrix may be reordered.")
        return from_entries(n, i, j, block.values)
    from scipy.sparse import csr_array

    matrix = csr_array((block.values, (i.astype(np.int32), j.astype(np.int32))), shape=(n, n))
    if not within_limits(n, p, q):
        order = reverse_cuthill_mckee(matrix)
        if not within_limits(n, *(band := bandwidths(matrix[order][:, order]))):
            p, q = min((p, q), band, key=sum)
            raise _too_wide(n, p, q, "Reordering does not help: use a general sparse solver.")
    return matrix


def as_rhs(block: Block, n: int, job: Job) -> Array:
    rows, columns = block.shape
    if rows != n and (rows, columns) == (1, n):
        block = replace(block, shape=(n, 1), i=block.j, j=block.i)
    elif rows != n or not columns:
        found = count(rows * columns, "entry", "entries")
        found = found if min(rows, columns) <= 1 else f"{rows:,} rows and {columns:,} columns"
        raise InputError(
            f"The right-hand side has {found}, but A has {count(n, 'row')}. "
            "Give b one entry for each row of A."
        )
    check_count(n * block.shape[1], "entries in b")
    values = _checked(block, job, " of b")
    b = zeros(block.shape, values.dtype)
    b[block.i, block.j] = values
    if block.shape[1] == 1:
        return b[:, 0]
    job.note(f"There are {block.shape[1]:,} right-hand sides, one in each column of b.")
    return b


def _from_band(block: Block, p: int, job: Job) -> Block:
    rows, n = block.shape
    if p >= rows:
        raise InputError(
            f"Band storage with p = {p:,} needs at least {p + 1:,} rows, and the table has "
            f"{rows:,}. Give p + q + 1 rows of N numbers, or a smaller p."
        )
    if rows > 2 * n + 1:
        raise InputError(
            f"The table has {rows:,} rows of {count(n, 'number')}, more diagonals than such a "
            "matrix has. Give each diagonal as a row, not as a column."
        )
    q = rows - p - 1
    i = block.i - q + block.j
    inside = (i >= 0) & (i < n)
    job.note(f"The table was read as band storage with p = {p} and q = {q}, top diagonal first.")
    corners = block.values[~inside]
    if (corners == corners).any():  # NaN is a usual filler
        job.note(
            "The unused corners of the band storage hold numbers, which were ignored. "
            "Check p, and that each column of the table is a column of A."
        )
    return replace(block, shape=(n, n), i=i[inside], j=block.j[inside], values=block.values[inside])


def _checked(block: Block, job: Job, of: str) -> Array:
    """The values in the job's arithmetic."""

    def refuse(k: int, problem: str) -> InputError:
        place = f"row {block.i[k] + 1}, column {block.j[k] + 1}{of}"
        return InputError(f"In {place}: “{block.values[k]!s}” {problem}")

    values = block.values
    if values.dtype == object:
        if (holes := np.flatnonzero(values != values)).size:
            raise refuse(holes[0], "is not a finite number. Replace it with one.")
        return np.array([Fraction(value) for value in values], dtype=object)
    if (index := first_nonfinite(values)) is not None:
        raise refuse(index[0], "is not a finite number. Replace it with one.")
    if not job.exact:
        rounded = approximate(values)
        if values.dtype != rounded.dtype:
            lost = np.flatnonzero(np.isinf(rounded) | ((rounded == 0) & (values != 0)))
            if lost.size:
                raise refuse(lost[0], "is outside the range of float64. Scale the system.")
        return rounded
    if values.dtype.kind == "c" and (imaginary := np.flatnonzero(values.imag)).size:
        raise refuse(
            imaginary[0], "is complex, and exact arithmetic is for real numbers. Use float64."
        )
    exact = [Fraction(*value.as_integer_ratio()) for value in values.real.tolist()]
    if any(value.denominator > 2**20 for value in exact):
        job.note("Binary floating-point numbers were taken exactly as stored: 0.1 is not 1/10.")
    return np.array(exact, dtype=object)


def _too_wide(n: int, p: int, q: int, remedy: str) -> InputError:
    if n * (p + q + 1) > limits.BAND_ENTRIES:
        past = (
            f"storage N·(p+q+1) = {n * (p + q + 1):,} is past the limit of {limits.BAND_ENTRIES:,}"
        )
    else:
        past = f"work N·p·q = {n * p * q:,} is past the limit of {limits.BAND_WORK:,}"
    return InputError(f"With N = {n:,}, p = {p:,} and q = {q:,}, the band {past}. {remedy}")
