"""Errors, limits, numbers and their notation, band storage and ordering."""

from darboux.base.arithmetic import (
    UNIT_ROUNDOFF,
    Array,
    Scalar,
    approximate,
    as_numbers,
    choose_dtype,
    convert,
    first_nonfinite,
    has_more_digits,
    indexed,
    ones,
    to_float,
)
from darboux.base.banded import (
    BandedMatrix,
    as_banded,
    astype,
    by_rows,
    diagonals,
    leading,
    trimmed,
    zero_band,
)
from darboux.base.errors import (
    AmbiguousInputError,
    BreakdownError,
    InputError,
    LayoutError,
    RangeError,
    SingularMatrixError,
    Spot,
    TooManyDigits,
    ZeroPivotError,
)
from darboux.base.limits import EXACT_DIGITS
from darboux.base.notation import (
    column_name,
    count,
    equation,
    factor_name,
    forms,
    full,
    gamma_name,
    marked,
    marked_all,
    short,
    short_all,
    superscript,
)
from darboux.base.ordering import Orderings, within_limits
from darboux.base.parsing import parse_number, quote, split_list
