"""A problem as a file: Matrix Market, with b as further columns and the options in comments.

Users keep these files, so format 1 must stay readable. docs/links.md describes it.
"""

import gzip
import io
import re
import zlib
from contextlib import suppress
from dataclasses import replace
from urllib.parse import parse_qsl, urlencode

import numpy as np

from darboux.base import Array, InputError, Scalar, diagonals, full, quote, split_list
from darboux.factor import start_cells
from pages.model import link
from pages.model.built import build_matrix
from pages.model.catalogue import matrix_name
from pages.model.limits import EXACT_N, PLAYER_P, UPLOAD_BYTES
from pages.model.parsers import whole
from pages.model.problem import Problem, as_typed, join_list
from pages.upload.problem import problem_from_upload, with_explicit_starts
from pages.upload.system import ReadRequest, Rows, Upload

FORMAT = 1  # This is the version of the problem file.
Entry = tuple[int, int, Scalar]

_OPTIONS = ("arithmetic", "start", "upper_start", "start_seed", "rhs", "b", "seed")
_COMMENT = re.compile(
    r"^%darboux-(problem|matrix|options|permutation)[ \t]*(.*?)\s*$", re.MULTILINE
)
_HEAD = 1000  # A problem file says what it is within this many bytes.


def problem_file(problem: Problem) -> str:
    name = "".join(letter if letter.isprintable() else " " for letter in matrix_name(problem))
    comments = [f"%darboux-matrix {name}"]
    if problem.rhs == "none":
        problem = replace(problem, rhs="known")
    if upload := problem.upload:
        problem = with_explicit_starts(upload, problem)
        shape, entries = _entries_of(upload)
        more = {"ordering": problem.ordering, "padding": problem.padding, **upload.zero_diagonals}
        if problem.column > 1:
            more["column"] = problem.column
        # Another SciPy may break the ties of the reordering differently.
        if (order := upload.A.permutation(problem.ordering)) is not None:
            comments.append(f"%darboux-permutation {' '.join(map(str, order))}")
    else:
        matrix = build_matrix(replace(problem, arithmetic="exact"))
        if problem.start == "own":
            problem = replace(problem, start=join_list(matrix.start) or "zeros")
        if problem.upper_start == "own":
            problem = replace(problem, upper_start=join_list(matrix.upper_start) or "zeros")
        shape = matrix.A.shape
        entries = [
            (rows.start + t, columns.start + t, value)
            for rows, columns, values in diagonals(matrix.A)
            for t, value in enumerate(values.tolist())
            if value
        ]
        # The entries alone do not show an outermost diagonal of zeros.
        widths = {"p": -matrix.A.p, "q": matrix.A.q}
        more = {side: abs(k) for side, k in widths.items() if not matrix.A.diagonal(k).any()}
    options = {option: getattr(problem, option) for option in _OPTIONS} | more
    comments.insert(1, f"%darboux-options {urlencode(options, safe=',/')}")
    return _matrix_market(shape, entries, comments)


def _matrix_market(shape: tuple[int, int], entries: list[Entry], comments: list[str]) -> str:
    """The second line tells the reader that all columns past the square are right-hand sides."""
    is_complex = any(isinstance(value, complex) for _, _, value in entries)

    def text(value: Scalar) -> str:
        return f"{full(value.real)} {full(value.imag)}" if is_complex else as_typed(value)

    lines = [
        f"%%MatrixMarket matrix coordinate {'complex' if is_complex else 'real'} general",
        f"%darboux-problem {FORMAT}",
        *comments,
        f"{shape[0]} {shape[1]} {len(entries)}",
        *(f"{i + 1} {j + 1} {text(value)}" for i, j, value in entries),
    ]
    return "\n".join(lines) + "\n"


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
    found = dict(_COMMENT.findall(_problem_text(request.data)))
    if "problem" not in found:
        return Upload(request), None
    if found["problem"] != str(FORMAT):
        raise InputError(
            f"This problem file has format {quote(found['problem'])}, and this version of Darboux "
            f"reads format {FORMAT}. Install a newer one."
        )
    options = dict(parse_qsl(found.get("options", "")))
    band = _width(options, "p", "start"), _width(options, "q", "upper_start")
    upload = Upload(request, _permutation(found.get("permutation")), band)
    upload.is_problem_file, upload.title = True, found.get("matrix") or upload.name
    return upload, options


def restore_problem(upload: Upload, options: dict[str, str]) -> tuple[Problem, list[str]]:
    """Return the problem that a problem file's options describe, and complaints about bad ones."""
    everything = {"ordering": "stored", "padding": "0", **options}
    if upload.request.rhs is not None:  # The user has given it another b since.
        everything |= {"rhs": "file", "column": "1"}
    return link.read_options(everything, problem_from_upload(upload, Problem()), "The problem file")


def _problem_text(data: bytes | str | Rows) -> str:
    """Return the text of a problem file, or at least its comments. Any other file gives none."""
    if isinstance(data, tuple):
        return ""
    if isinstance(data, str):
        return data if "%darboux-" in data[:_HEAD] else ""
    if data.startswith(b"\x1f\x8b"):
        # The reader reports a damaged file.
        with suppress(OSError, EOFError, zlib.error), gzip.open(io.BytesIO(data)) as file:
            if b"%darboux-" in (head := file.read(_HEAD)):
                data = head + file.read(UPLOAD_BYTES)
    encoding = "utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8"
    if "%darboux-" in data[:_HEAD].decode(encoding, "replace"):
        return data.decode(encoding, "replace")
    return ""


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


def _permutation(text: str | None) -> Array | None:
    if text is None:
        return None
    if not re.fullmatch(r"[0-9 ]*", text) or any(len(word) > 9 for word in text.split()):
        raise InputError("The problem file’s permutation is damaged. Download the file again.")
    return np.array(text.split(), dtype=np.intp)


def _entries_of(upload: Upload) -> tuple[tuple[int, int], list[Entry]]:
    """Return [A | b] in the file's own order, in fractions if the app could use them."""
    exact = upload.n <= EXACT_N
    if exact:
        A = upload.arranged("stored", 0.0, exact=True)[0].toarray()
        i, j = np.nonzero(A)
        values = A[i, j]
    else:
        sparse = upload.matrix.tocoo()
        i, j, values = sparse.row, sparse.col, sparse.data
    entries = list(zip(i.tolist(), j.tolist(), values.tolist(), strict=True))
    b = np.zeros((upload.n, 0)) if upload.b is None else upload.rhs(exact).reshape(upload.n, -1)
    entries += [(i, upload.n + k, x) for i, row in enumerate(b.tolist()) for k, x in enumerate(row)]
    return (upload.n, upload.n + b.shape[1]), entries
