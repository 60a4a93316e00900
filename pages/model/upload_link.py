"""A small upload in a link: its name, A and every b in the file's own order, and its reordering."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from darboux.base import InputError, count, quote
from pages.model.limits import PLAYER_P, TYPED_N
from pages.model.options import OPTIONS
from pages.model.parsers import whole
from pages.model.problem import Problem, as_typed, join_list, parse_list, parse_rows
from pages.model.upload import ReadRequest, Upload

LONGEST_NAME = 60
_MOST_VALUES = 3000  # More values of b than this cannot fit into a link.


def file_name(upload: Upload) -> str:
    return "".join(filter(str.isprintable, upload.name))[:LONGEST_NAME]


def upload_options(upload: Upload, ordering: str) -> dict[str, str] | None:
    """Return the options that hold the upload's numbers, if a link can."""
    if upload.n > TYPED_N or upload.n * upload.columns > _MOST_VALUES:
        return None
    rows = (upload.exact or upload.system).matrix.toarray().tolist()
    options = {"entries": ";".join(",".join(as_typed(x) if x else "" for x in r) for r in rows)}
    if upload.columns:
        columns = upload.rhs(exact=True).reshape(upload.n, -1).T.tolist()
        options["file_b"] = ";".join(map(join_list, columns))
    try:
        for name in options:
            _read(options, name)
    except InputError:  # A file may hold numbers that are too large or too small to be typed.
        return None
    # Another SciPy may break the ties of the reordering differently.
    if (order := upload.A.permutation(ordering)) is not None:
        options["permutation"] = ",".join(map(str, order))
    return options | upload.zero_diagonals


def linked_upload(options: Mapping[str, str]) -> Upload:
    if "entries" not in options:
        name = quote(options["file"], LONGEST_NAME) if options.get("file") else "Your matrix"
        raise InputError(
            f"{name} is no longer in memory. Open that file again, or its problem file, on the "
            "page Solve your matrix."
        )
    try:
        rows = parse_rows(_read(options, "entries"))
        for text in _read(options, "file_b") or []:
            column = parse_list(text)
            if len(column) != len(rows):
                raise InputError(
                    f"A b has {count(len(column), 'value')}, and A has {count(len(rows), 'row')}."
                )
            rows = [[*row, value] for row, value in zip(rows, column, strict=True)]
        order = _read(options, "permutation")
        p, q = (whole(0, PLAYER_P)(options.get(name, "0")) for name in ("p", "q"))
        name = options.get("file", "matrix from a link")[:LONGEST_NAME]
        request = ReadRequest(name, tuple(map(tuple, rows)), origin="link")
        upload = Upload(request, None if order is None else np.array(order))
        upload.widen(p, q)
    except InputError as error:
        name = quote(options.get("file", "matrix"), LONGEST_NAME)
        raise InputError(f"The link’s {name} is damaged, so ask for it again. {error}") from None
    upload.solve()
    return upload


def _read(options: Mapping[str, str], name: str) -> Any:
    return OPTIONS[name].parser_for(Problem())(options[name]) if name in options else None
