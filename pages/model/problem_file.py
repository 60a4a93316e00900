"""A problem as a file: Matrix Market, with b as further columns and the options in comments.

Users keep these files, so format 1 must stay readable. docs/links.md describes it.
"""

import re
from dataclasses import replace
from urllib.parse import parse_qsl, urlencode

import numpy as np

from darboux.base import Array, InputError, Scalar, diagonals, full, quote
from pages.model import link
from pages.model.built import build_matrix
from pages.model.limits import EXACT_N
from pages.model.problem import Problem, as_typed, join_list
from pages.model.upload import ReadRequest, Upload
from pages.model.upload_problem import with_explicit_starts

FORMAT = 1
_OPTIONS = ("arithmetic", "start", "upper_start", "start_seed", "rhs", "b", "seed")
_COMMENT = re.compile(r"^%darboux-(problem|options|permutation)[ \t]*(.*?)\s*$", re.MULTILINE)


def problem_file(problem: Problem) -> str:
    upload = problem.upload if problem.matrix == "upload" else None
    names, comments = list(_OPTIONS), []
    if upload:
        problem = with_explicit_starts(upload, problem)
        names += ["ordering", "padding"]
        entries, shape = _entries_of(upload)
        if (
            order := upload.A.permutation(problem.ordering)
        ) is not None:  # Another SciPy may break the ties differently.
            comments.append(f"%darboux-permutation {' '.join(map(str, order))}")
    else:
        matrix = build_matrix(replace(problem, arithmetic="exact"))
        own = {"start": join_list(matrix.start), "upper_start": join_list(matrix.upper_start)}
        named = {
            name: text or "zeros" for name, text in own.items() if getattr(problem, name) == "own"
        }
        problem, shape = replace(problem, **named), matrix.A.shape  # type: ignore[arg-type]
        entries = [
            (rows.start + t, columns.start + t, value)
            for rows, columns, values in diagonals(matrix.A)
            for t, value in enumerate(values.tolist())
            if value
        ]
    is_complex = any(isinstance(value, complex) for *_, value in entries)

    def text(value: Scalar) -> str:
        return f"{full(value.real)} {full(value.imag)}" if is_complex else as_typed(value)

    lines = [
        f"%%MatrixMarket matrix coordinate {'complex' if is_complex else 'real'} general",
        f"%darboux-problem {FORMAT}",
        "%darboux-options "
        f"{urlencode({name: getattr(problem, name) for name in names}, safe=',/')}",
        *comments,
        f"{shape[0]} {shape[1]} {len(entries)}",
        *(f"{i + 1} {j + 1} {text(value)}" for i, j, value in entries),
    ]
    return "\n".join(lines) + "\n"


def open_file(request: ReadRequest) -> tuple[Upload, dict[str, str] | None]:
    """Read any file. A problem file also gives its options."""
    data = request.data
    if isinstance(data, bytes):
        is_wide = data[:2] in (b"\xff\xfe", b"\xfe\xff")
        encoding = "utf-16" if is_wide else "latin-1"
        data = (
            data.decode(encoding, "replace")
            if "%darboux-" in data[:1000].decode(encoding, "replace")
            else ""
        )
    found = dict(_COMMENT.findall(data)) if "%darboux-" in data[:1000] else {}
    if "problem" not in found:
        return Upload(request), None
    if found["problem"] != str(FORMAT):
        raise InputError(
            f"This problem file has format {quote(found['problem'])}, and this version of Darboux "
            f"reads format {FORMAT}. Install a newer one."
        )
    upload = Upload(request, _permutation(found.get("permutation")))
    upload.is_problem_file = True
    return upload, dict(parse_qsl(found.get("options", "")))


def restore_problem(upload: Upload, options: dict[str, str]) -> tuple[Problem, list[str]]:
    """Return the problem that a problem file's options describe, and complaints about bad ones."""
    everything = {"ordering": "stored", "padding": "0", **options, "matrix": "upload"}
    return link.from_options(everything, Problem(upload=upload), origin="The problem file")


def _permutation(text: str | None) -> Array | None:
    if text is None:
        return None
    if not re.fullmatch(r"[0-9 ]*", text) or any(len(word) > 9 for word in text.split()):
        raise InputError("The problem file’s permutation is damaged. Download the file again.")
    return np.array(text.split(), dtype=np.intp)


def _entries_of(upload: Upload) -> tuple[list[tuple[int, int, Scalar]], tuple[int, int]]:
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
    return entries, (upload.n, upload.n + b.shape[1])
