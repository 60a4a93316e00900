"""These are the package's size limits. Each is checked before the memory or time is taken."""

UNPACKED_BYTES = 500 * 10**6
BAND_ENTRIES = 5 * 10**7  # N·(p+q+1), for a matrix from a file
BAND_WORK = 10**10  # N·p·q, for a matrix from a file
PACKING_LAYERS = 4  # archives inside one another; .tar.gz is two
ARCHIVE_MEMBERS = 5000
CANDIDATES = 1000  # the variables, sheets or tables among which A and b are sought
LATEX_MATRICES = 100
BRACKET_DEPTH = 12  # in pasted code
XML_DEPTH = 100  # in a workbook
ODS_CELLS = 10**7  # filled cells; in .ods one element can stand for any number of them
CHILD_SECONDS, CHILD_BYTES = 30, 2 * 10**9  # for the process that reads an .xls or .mat file
TEXT_CHARACTERS, TEXT_LINES = 10**8, 5 * 10**6  # for a table with more than plain numbers in it

ATTEMPTS_WORK = 10**10  # The solver begins no Darboux attempt past this many operations.
# In a wider band a second start seldom helps, and costs many times LAPACK's whole solve.
WIDE_BAND, WIDE_ATTEMPTS_WORK = 32, 5 * 10**7
SINGULARITY_WORK = 2 * 10**9  # The exact test of singularity is skipped past this many.
PAPER_FORMULA_P = 16  # The formula has 2ᵖ − 1 products a row.
EXACT_DIGITS = 1000  # A numerator or denominator that is typed or read may have this many.
BREAKDOWN_WORK = 10**11  # N·(p·digits)², for exact breakdown values, takes five to ten seconds.

EIGENVALUES_N, EIGENVALUES_ENTRIES = 2000, 50_000  # N, and N·(p+q+1)
EIGENVALUES_DIGITS = 50_000  # A fraction on the way to the γ's may have this many.
# Within these, LAPACK's eigenvalues take under a minute: N, and N²·(p+1) for a symmetric band.
LAPACK_DENSE_N, LAPACK_BAND_WORK = 3000, 10**9
