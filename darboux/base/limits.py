"""Every size limit, in one place. Each is checked before the memory is taken."""

UPLOAD_BYTES = 50 * 10**6
UNPACKED_BYTES = 500 * 10**6
BAND_ENTRIES = 5 * 10**7  # N·(p+q+1), for a matrix from a file
BAND_WORK = 10**10  # N·p·q, for a matrix from a file

PAPER_FORMULA_P = 16  # the formula has 2ᵖ − 1 products a row
EXACT_DIGITS = 1000  # of a numerator or denominator that is typed, read or computed in the app
