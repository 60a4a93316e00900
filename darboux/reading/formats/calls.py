"""Read a call such as Tridiagonal(dl, d, du), whose arguments say what its literals are."""

import re
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple, TypeAlias

import numpy as np

from darboux.base.arithmetic import Array
from darboux.base.errors import InputError, Spot
from darboux.base.notation import count
from darboux.base.parsing import quote
from darboux.reading.entries import Entries, as_complex, check_count, from_diagonals, from_list

Reader: TypeAlias = Callable[[str], Entries]  # This reads a literal, or the variable of that name.

_CALL = re.compile(r"(?:\w+\.)*(\w+)(?:\{\w+\})?\(")
_CONVERSION = re.compile(r"(?:\.(?:toarray|todense|tocs[rc]|tocoo|tolil)\(\)|\.A)?")
_WRAPPER = re.compile(
    r"(?:Matrix|sparse|full|(?:\w+\.)*cs[rc]_(?:array|matrix))\((\w[\w.{}]*\(.*\))\)", re.DOTALL
)
_LIST_COLUMNS = re.compile(r"sparse\( *(\w+)\(:, *1\), *\1\(:, *2\), *\1\(:, *3\) *\)")
_SETTINGS = {"format", "dtype", "overwrite_ab", "overwrite_b", "check_finite"}


class Call(NamedTuple):
    function: str
    arguments: dict[str, str]

    @property
    def operands(self) -> list[str]:
        """These are the arguments, with each list among them taken apart."""
        return [item for text in self.arguments.values() for item in _items(text)]

    def read(self, reader: Reader) -> Entries:
        entries = _FUNCTIONS[self.function][1](reader, **self.arguments)
        return entries.noting(f"The numbers were read as the arguments of {self.function}.")


def as_call(value: str) -> Call | None:
    """Return the call if the value is nothing but one call of a function that is known here."""
    value = _LIST_COLUMNS.sub(r"spconvert(\1)", value)
    if wrapper := _WRAPPER.fullmatch(value):
        value = wrapper[1].strip()
    start = _CALL.match(value)
    if not start or start[1] not in _FUNCTIONS:
        return None
    texts, rest = _split(value[start.end() :])
    names = _FUNCTIONS[start[1]][0]
    spare = "unknown" if "variable" in names else "format"  # sparse(i, j, v) converts nothing.
    arguments = {}
    for k, text in enumerate(texts):
        keyword = re.match(r"(\w+) *= *", text)
        name = keyword[1] if keyword else names[k] if k < len(names) else spare
        if name not in _SETTINGS:
            arguments[name] = text[keyword.end() :] if keyword else text
    if "variable" in names and not arguments.get("variable", "").isidentifier():
        return None  # A literal inside it is read as a literal.
    is_complete = set(names) - {"offsets", "shape"} <= arguments.keys() <= set(names)
    if is_complete and all(arguments.values()) and _CONVERSION.fullmatch(rest):
        return Call(start[1], arguments)
    return None


def banded_solve(statement: str) -> tuple[Call, str] | None:
    """Return a call of solve_banded and its text, whatever is done with its result."""
    if start := re.search(r"\bsolve_banded\(", statement):
        body = statement[start.end() :]
        text = start[0] + body.removesuffix(_split(body)[1])
        if call := as_call(text):
            return call, text
    return None


def _split(text: str) -> tuple[list[str], str]:
    """Split at the commas up to the bracket that closes the list, and return the rest too."""
    items, depth, start = [], 0, 0
    for mark in re.finditer(r"[\[\](){},]", text):
        depth += (mark[0] in "[({") - (mark[0] in "])}")
        if depth < 0 or (depth == 0 and mark[0] == ","):
            items.append(text[start : mark.start()].strip())
            start = mark.end()
        if depth < 0:
            break
    return list(filter(None, items)), text[start:]


def _items(text: str) -> list[str]:
    """Return the items of a list or tuple, each of which may be a name. Anything else is one."""
    items, rest = _split(text[1:])
    return items if text[0] in "[(" and not rest else [text]


def _vector(reader: Reader, text: str) -> Array:
    return reader(text).toarray().ravel()


def _whole_numbers(reader: Reader, text: str) -> list[int]:
    numbers = [x for item in _items(text) for x in _vector(reader, item).tolist()]
    if any(x != int(x.real) for x in numbers):
        raise InputError("The call's offsets and sizes must be whole numbers. Correct them.")
    return [int(x.real) for x in numbers]


def _matrix(n: int, diagonals: dict[int, Array]) -> Entries:
    for k, values in diagonals.items():
        if len(values) != n - abs(k):
            raise InputError(
                f"In the call, diagonal {k} has {count(len(values), 'entry', 'entries')}, but "
                f"N = {n:,} calls for {max(n - abs(k), 0):,}. Correct its length."
            )
    return from_diagonals(n, diagonals)


def _solve_banded(reader: Reader, l_and_u: str, ab: str, b: str) -> Entries:
    storage = reader(ab)
    try:
        widths = _whole_numbers(reader, l_and_u)
    except InputError:
        raise InputError(
            f"solve_banded is given the widths {quote(l_and_u)}, and nothing is evaluated here. "
            "Write them as numbers, such as (1, 1)."
        ) from None
    if len(widths) != 2 or min(widths) < 0 or sum(widths) + 1 != storage.shape[0]:
        raise InputError(
            f"solve_banded is given the widths {tuple(widths)}, which do not fit "
            f"{count(storage.shape[0], 'row')} of band storage. Give it l + u + 1 rows."
        )
    (rows, n), array, q = storage.shape, storage.toarray(), widths[1]
    offsets = (k for k in range(q, q - rows, -1) if abs(k) < n)
    diagonals = {k: array[q - k, max(k, 0) : n + min(k, 0)] for k in offsets}
    return _matrix(n, diagonals)


def _spconvert(reader: Reader, entries: str) -> Entries:
    table = reader(entries).toarray()
    if table.shape[1] not in (3, 4):
        raise InputError(
            f"The list has {table.shape[1]:,} columns. "
            "Give a row, a column and a value on each line."
        )
    values = as_complex(*table.T[2:]) if table.shape[1] == 4 else table[:, 2]
    found = from_list(table[:, 0], table[:, 1], values, [lambda k: Spot(f"entry {k + 1}")] * 2)
    return found if found.shape[1] == 1 else replace(found, shape=(max(found.shape),) * 2)


def _conversion(reader: Reader, variable: str) -> Entries:
    return reader(variable)


def _tridiagonal(reader: Reader, dl: str, d: str, du: str) -> Entries:
    diagonals = {k: _vector(reader, text) for k, text in ((0, d), (-1, dl), (1, du))}
    return _matrix(len(diagonals[0]), diagonals)


def _symmetric(reader: Reader, dv: str, ev: str) -> Entries:
    main, beside = _vector(reader, dv), _vector(reader, ev)
    beside = beside[:-1] if len(beside) == len(main) else beside  # Julia ignores the last one.
    return _matrix(len(main), {0: main, -1: beside, 1: beside})


def _diags(reader: Reader, diagonals: str, offsets: str = "0", shape: str = "None") -> Entries:
    """Follow SciPy, which repeats a lone number and cuts off a diagonal that is too long."""
    ks, items = _whole_numbers(reader, offsets), _items(diagonals)
    if len(items) == len(ks):
        vectors = [_vector(reader, item) for item in items]
    elif len(ks) == 1:
        vectors = [_vector(reader, diagonals)]
    else:
        array = reader(diagonals).toarray()
        vectors = list(array.T if len(array) == 1 else array)
    if len(vectors) != len(ks) or len(set(ks)) != len(ks):
        raise InputError("diags needs one offset of its own for each diagonal. Correct the call.")
    sizes = [len(vectors[0]) + abs(ks[0])] if shape == "None" else _whole_numbers(reader, shape)
    if len(set(sizes)) != 1 or sizes[0] < 1:
        raise InputError(f"diags is given the shape {tuple(sizes)}, but A must be square.")
    n = sizes[0]
    check_count(n * len(ks))
    lengths = [max(n - abs(k), 0) for k in ks]
    filled = (
        np.repeat(x, size) if len(x) == 1 else x[:size]
        for x, size in zip(vectors, lengths, strict=True)
    )
    return _matrix(n, dict(zip(ks, filled, strict=True)))


_FUNCTIONS: dict[str, tuple[tuple[str, ...], Callable[..., Entries]]] = {
    "solve_banded": (("l_and_u", "ab", "b"), _solve_banded),
    "spconvert": (("entries",), _spconvert),
    **dict.fromkeys(("array", "asarray", "Matrix", "sparse"), (("variable",), _conversion)),
    "Tridiagonal": (("dl", "d", "du"), _tridiagonal),
    "SymTridiagonal": (("dv", "ev"), _symmetric),
    "diags": (("diagonals", "offsets", "shape"), _diags),
    "diags_array": (("diagonals", "offsets", "shape"), _diags),
}
