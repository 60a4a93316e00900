"""A problem as a file: Matrix Market, with the b in use as further columns.

The options and the exact fractions are comments. docs/links.md describes them.
"""

import gzip
import re
import textwrap
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from urllib.parse import urlencode

import numpy as np

from darboux.base import Array, InputError, Scalar, diagonals, full, quote, split_list
from darboux.factor import start_cells
from darboux.reading import PROBLEM_FORMAT
from pages.model import link
from pages.model.built import build_matrix, build_problem
from pages.model.catalogue import matrix_name
from pages.model.limits import EXACT_N, PLAYER_P, UPLOAD_BYTES
from pages.model.parsers import whole
from pages.model.problem import Problem, join_list
from pages.model.upload import ReadRequest, Upload
from pages.model.upload_problem import chosen_rhs, problem_from_upload, with_explicit_starts

Entry = tuple[int, int, Scalar]

_OPTIONS = ("arithmetic", "start", "upper_start", "start_seed", "seed")
_LINE = 1000  # Matrix Market allows 1,024 characters in a line.


def problem_file(problem: Problem) -> str:
    name = "".join(letter if letter.isprintable() else " " for letter in matrix_name(problem))
    b, about_b = _rhs_in_use(problem)
    order = None
    if upload := problem.upload:
        problem = with_explicit_starts(upload, problem)
        entries, order = _entries_of(upload), upload.A.permutation(problem.ordering)
        more = {"ordering": problem.ordering, "padding": problem.padding, **upload.zero_diagonals}
    else:
        matrix = build_matrix(replace(problem, arithmetic="exact"))
        if problem.start == "own":
            problem = replace(problem, start=join_list(matrix.start) or "zeros")
        if problem.upper_start == "own":
            problem = replace(problem, upper_start=join_list(matrix.upper_start) or "zeros")
        entries = [
            (rows.start + t, columns.start + t, value)
            for rows, columns, values in diagonals(matrix.A)
            for t, value in enumerate(values.tolist())
            if value
        ]
        # The entries alone do not show an outermost diagonal of zeros.
        widths = {"p": -matrix.A.p, "q": matrix.A.q}
        more = {side: abs(k) for side, k in widths.items() if not matrix.A.diagonal(k).any()}
    options = {option: getattr(problem, option) for option in _OPTIONS} | more | about_b
    query = urlencode(options, safe=",/")
    comments = [f"matrix {name}"]
    comments += [f"options {query[k : k + _LINE]}" for k in range(0, len(query), _LINE)]
    if order is not None:  # Another SciPy may break the ties of the reordering differently.
        lines = textwrap.wrap(" ".join(map(str, order)), _LINE)
        comments += [f"permutation {line}" for line in lines]
    n, columns = b.shape
    entries += [(i, n + k, x) for i, row in enumerate(b.tolist()) for k, x in enumerate(row)]
    return _matrix_market((n, n + columns), entries, comments)


def _rhs_in_use(problem: Problem) -> tuple[Array, dict[str, str]]:
    """Return the columns of b, of which there may be none, and the options that describe them."""
    upload, n = problem.upload, problem.n
    own = upload.rhs(n <= EXACT_N).reshape(n, -1) if upload and upload.columns else np.zeros((n, 0))
    if problem.rhs == "none":
        return np.zeros((n, 0)), {}
    if problem.rhs == "file":
        return own, {"rhs": "file", "column": str(problem.column)}
    options = {
        "rhs": problem.rhs,
        "b": problem.b,
        "file_b": ";".join(map(join_list, own.T.tolist())),
    }
    b = np.zeros((n, 0))
    with suppress(InputError):  # A b with a mistake stays in the options, to be corrected.
        b = chosen_rhs(problem, build_problem(problem))[:, None]
    return b, {name: text for name, text in options.items() if text}


def _matrix_market(shape: tuple[int, int], entries: list[Entry], comments: list[str]) -> str:
    is_complex = any(isinstance(value, complex) for _, _, value in entries)

    def text(value: Scalar) -> str:
        return f"{_decimal(value.real)} {_decimal(value.imag)}" if is_complex else _decimal(value)

    fractions = [
        f"exact {i + 1} {j + 1} {full(value)}"
        for i, j, value in entries
        if isinstance(value, Fraction) and Fraction(_decimal(value)) != value
    ]
    lines = [
        f"%%MatrixMarket matrix coordinate {'complex' if is_complex else 'real'} general",
        *(f"%darboux-{line}" for line in [f"problem {PROBLEM_FORMAT}", *comments, *fractions]),
        f"{shape[0]} {shape[1]} {len(entries)}",
        *(f"{i + 1} {j + 1} {text(value)}" for i, j, value in entries),
    ]
    return "\n".join(lines) + "\n"


def _decimal(value: Scalar) -> str:
    return full(float(value)).removesuffix(".0")


def saved_problem(problem: Problem) -> tuple[str, bytes]:
    """Return the file's name and content. It is compressed if it could not be uploaded as text."""
    words = re.findall("[a-z0-9]+", matrix_name(problem).lower())
    name = "-".join(["darboux", *words])[:60] + ".mtx"
    data = problem_file(problem).encode()
    if len(data) > UPLOAD_BYTES:
        return f"{name}.gz", gzip.compress(data, compresslevel=3, mtime=0)
    return name, data


def open_file(request: ReadRequest) -> tuple[Upload, dict[str, str] | None]:
    """Read any file. A problem file also gives its options."""
    upload = Upload(request)
    if not (saved := upload.system.saved):
        return upload, None
    options = {name: text for name, text in saved.options.items() if name != "file_b"}
    upload.widen(_width(options, "p", "start"), _width(options, "q", "upper_start"))
    return upload, options


def restore_problem(upload: Upload, options: dict[str, str]) -> tuple[Problem, list[str]]:
    """Return the problem that a problem file's options describe, and complaints about bad ones."""
    everything = {"ordering": "stored", "padding": "0", **options}
    return link.read_options(everything, problem_from_upload(upload, Problem()), "The problem file")


def _width(options: dict[str, str], name: str, start: str) -> int:
    """Return the p or q that the file states, or else the one that its starting values fill."""
    if name in options:
        try:
            return whole(0, PLAYER_P)(options[name])
        except InputError as error:
            raise InputError(
                f"The problem file has {name} = {quote(options[name])}. {error}"
            ) from None
    values = len(split_list(options.get(start, "")))
    return next((p for p in range(3, PLAYER_P + 1) if len(start_cells(p)) == values), 0)


def _entries_of(upload: Upload) -> list[Entry]:
    """Return A in the file's own order, in fractions if the app could use them."""
    if upload.n <= EXACT_N:
        A = upload.arranged("stored", 0.0, exact=True)[0].toarray()
        i, j = np.nonzero(A)
        values = A[i, j]
    else:
        sparse = upload.matrix.tocoo()
        i, j, values = sparse.row, sparse.col, sparse.data
    return list(zip(i.tolist(), j.tolist(), values.tolist(), strict=True))
