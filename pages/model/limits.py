"""The app's size limits. They keep each page quick on a server that a class shares."""

from darboux.base import EXACT_DIGITS, BandedMatrix

UPLOAD_BYTES = 50 * 10**6
MAX_N = 10**6
MAX_ENTRIES = 5 * 10**6  # This bounds N·(p+q+1), since each viewer holds a few such arrays.
MAX_SEED = 2**31 - 1
TYPED_N = 30
LONGEST_LINK = 6000  # Proxies commonly refuse a query of 8,000 characters.
# A tab keeps so many uploads, while the older ones take at most so much memory.
MOST_UPLOADS, OLDER_UPLOADS_BYTES = 50, 500 * 10**6
# The uploads of all viewers share the first. One that takes at most the second is never refused.
UPLOADS_MEGABYTES, SMALL_UPLOAD_BYTES = 3000, 10**6
# The tab's own copy of an upload has at most so many bytes, before and after compression.
COPY_BYTES, PACKED_COPY_BYTES = 10 * 10**6, 500_000
WORK_BYTES, WORK_ENTRIES = 5 * 10**6, 1000  # These bound a file of saved work.
CLIPBOARD_ENTRIES, WORKBOOK_ENTRIES = 30_000, 300_000  # A longer x leaves only as CSV.
CSV_ENTRIES = 2 * 10**6  # A longer download would hold up the server for every viewer.
LAPACK_WORK = 10**9  # Up to this N·p·(p+q), LAPACK also solves an upload, for comparison.
CONDITION_ROWS = 20_000  # The condition number of this many rows takes milliseconds to estimate.

PLAYER_N, PLAYER_P = 200, 12
DRAG_FRAMES = 121  # A drag passes through at most this many values.
# These count the γ's in the frames: for all cells at once, for one cell, and in the offline player.
PREPARED_NUMBERS, DRAG_NUMBERS, OFFLINE_NUMBERS = 30_000, 150_000, 1_500_000
FACTORS_P = 200  # The factors of a wider band are not shown: they have p²/2 starting values.

EXACT_N = 200
# Elimination with row exchanges is judged beforehand, by a bound on its numbers that may be twice
# too long. So the budget of digits allows that bound 7 bits a digit.
EXACT_UPLOAD_N, EXACT_UPLOAD_BITS = 50, 7 * EXACT_DIGITS
# float16 has no compiled loops. At this N·(p+q+1)², plain Python takes a second or two.
FLOAT16_WORK = 5 * 10**6

LAB_P = 40  # A row costs p² array operations, and a map needs well over p rows.
# Up to this N times `row_work`, the lab has all rows of A. Past it, it has at most LAB_ROWS.
WHOLE_LAB_WORK, LAB_ROWS = 10**5, 200
CURVE_POINTS, CURVE_NUMBERS = 601, 100_000  # These bound the stops of a drag, and their γ's.
MAP_POINTS = 201  # The points along an axis are odd in number, so that round values lie on it.
# These count operations on single numbers. The first fixes the rows of a long matrix, and with them
# the numbers that links show. The second fixes the points, and takes about half a second.
LAB_WORK, MAP_WORK = 6 * 10**8, 4 * 10**8
MOST_PINS = 4  # A link holds so many other starts.
MOST_TRIALS, DRAWN_TRIALS, LONGEST_NOTE = 100, 12, 500
LAW_ROWS, LAW_WORK = 10**4, 5 * 10**5  # The second bounds the rows times `row_work`.
LAW_ROWS_FOR_P = 300  # All widths together then take about LAW_WORK.
MOST_SHEETS = 60
MOST_SLIDES, LONGEST_CAPTION, MOST_CLICKS = 40, 150, 50

# Up to this N and this N·(p+q+1), the eigenvalues are computed unasked.
QUICK_EIGENVALUES_N, QUICK_EIGENVALUES_ENTRIES = 200, 800


def row_work(A: BandedMatrix) -> int:
    """Count the operations in one row of both γ tables, with the growth."""
    return A.p**2 + A.q**2 + 8 * (A.p + A.q) + 8
