"""MATLAB's .mat, versions 4 to 7.

SciPy's compiled reader trusts the sizes and types in a file, so this one walks the bytes itself.
"""

import math
import struct
import zlib
from collections.abc import Iterator
from functools import partial

import numpy as np

from darboux.base.arithmetic import Array
from darboux.base.errors import InputError
from darboux.base.parsing import quote
from darboux.reading.coordinates import (
    check_shape,
    from_compressed,
    from_coordinates,
    indices,
    with_imaginary,
)
from darboux.reading.model import Block, Item, Job, check_count, damaged, from_dense

FORMAT = "MATLAB .mat"
_TYPES = {
    1: "i1",
    2: "u1",
    3: "i2",
    4: "u2",
    5: "i4",
    6: "u4",
    7: "f4",
    9: "f8",
    12: "i8",
    13: "u8",
}
_TYPES_4 = ("f8", "f4", "i4", "i2", "u2", "u1")
_MATRIX, _COMPRESSED = 14, 15  # types of element
_STRUCT, _SPARSE, _NUMERIC = 2, 5, range(6, 16)  # classes of array
_COMPLEX, _LOGICAL = 0x800, 0x200  # flags
_MOST_VARIABLES = 2000


def is_matlab(data: bytes) -> bool:
    marked = data[124:128] in (b"\x00\x01IM", b"\x01\x00MI", b"\x00\x02IM", b"\x02\x00MI")
    return marked or data.startswith((b"MATLAB 5.0 MAT", b"MATLAB 7.3 MAT")) or bool(_order_4(data))


def matlab_items(data: bytes, job: Job) -> list[Item]:
    if data.startswith(b"MATLAB 7.3") or data[124:128] in (b"\x00\x02IM", b"\x02\x00MI"):
        raise InputError(
            "This .mat file is of version 7.3, which is HDF5 and is not read here. "
            "In MATLAB, save it again with save('system.mat', 'A', 'b', '-v7')."
        )
    items: list[Item] = []
    with damaged(".mat file"):
        if order := _order_4(data):
            return list(_variables_4(data, order, job))
        order = {b"IM": "<", b"MI": ">"}[data[126:128]]
        for type_, body in _elements(memoryview(data)[128:], order):
            if type_ == _COMPRESSED:
                type_, body = _inflate(body, order, job)
            if type_ != _MATRIX:
                raise ValueError("not a variable")
            items += _variables(body, order, job)
    return items


def _elements(data: memoryview, order: str) -> Iterator[tuple[int, memoryview]]:
    at = 0
    for _ in range(_MOST_VARIABLES):
        if at >= len(data):
            return
        type_, size = struct.unpack_from(order + "II", data, at)
        if small := type_ >> 16:  # up to four bytes share the tag's eight
            yield type_ & 0xFFFF, data[at + 4 : at + 4 + min(small, 4)]
            at += 8
            continue
        if at + 8 + size > len(data):
            raise EOFError
        yield type_, data[at + 8 : at + 8 + size]
        at += 8 + size + (0 if type_ == _COMPRESSED else -size % 8)
    raise _too_many()


def _too_many() -> InputError:
    return InputError(
        f"The file is past the limit of {_MOST_VARIABLES:,} variables. Save A and b alone."
    )


def _inflate(packed: memoryview, order: str, job: Job) -> tuple[int, memoryview]:
    type_, size = struct.unpack(order + "II", zlib.decompressobj().decompress(packed, 8))
    job.spend(size)
    stream = zlib.decompressobj()
    data = stream.decompress(packed, size + 16)
    if len(data) < size + 8 or not stream.eof:  # the checksum is tested only at the end
        raise EOFError
    return type_, memoryview(data)[8 : 8 + size]


def _variables(body: memoryview, order: str, job: Job, path: tuple[str, ...] = ()) -> list[Item]:
    """The numeric variable in `body`, or those in its fields if it is a struct."""
    if not body:
        return []
    parts = _elements(body, order)
    flags = int(_numbers(next(parts, None), order)[0])
    if flags & 0xFF not in (_STRUCT, _SPARSE, *_NUMERIC):
        return []
    shape = [int(size) for size in _numbers(next(parts, None), order)[:33]]
    name, *rest = parts
    path = path or (bytes(name[1][:200]).decode("latin-1"),)
    if flags & 0xFF != _STRUCT:
        load = partial(_load, flags, shape, rest, order, job)
        return [Item(path[-1], f"the variable {quote('.'.join(path))}", load)] if path[0] else []
    if math.prod(shape) != 1 or len(path) > 1:
        return []
    length, names = int(_numbers(rest[0], order)[0]), bytes(rest[1][1])
    items = []
    for k, (_, field) in enumerate(rest[2:]):
        title = names[k * length : (k + 1) * length].partition(b"\0")[0].decode("latin-1")
        if (path[0], title) != ("Problem", "id"):
            items += _variables(field, order, job, (*path, title))
    return items


def _numbers(element: tuple[int, memoryview] | None, order: str) -> Array:
    if element is None:
        raise EOFError
    return np.frombuffer(element[1], order + _TYPES[element[0]])


def _load(
    flags: int,
    shape: list[int],
    elements: list[tuple[int, memoryview]],
    order: str,
    job: Job,
    _: int | None,
) -> Block:
    with damaged(".mat file"):
        sparse = flags & 0xFF == _SPARSE
        if min(shape) < 0 or len(elements) != 1 + 2 * sparse + bool(flags & _COMPLEX):
            raise ValueError("not the parts of a matrix")
        if sparse and flags & _LOGICAL:  # MATLAB tags these bytes as doubles
            elements = [*elements[:2], (2, elements[2][1])]
        parts = [_numbers(element, order) for element in elements]
        if not sparse and math.prod(shape) != len(parts[0]):
            check_count(math.prod(shape))
        values = parts[-1]
        if flags & _COMPLEX:
            values = with_imaginary(parts[-2], values.reshape(parts[-2].shape))
        if not sparse:
            return from_dense(values.reshape(shape, order="F"), FORMAT)
        m, n = shape
        values = np.ones(len(parts[0]), bool) if flags & _LOGICAL else values
        return from_compressed((m, n), parts[1], parts[0], values, FORMAT, job)


def _order_4(data: bytes) -> str:
    """The byte order, if the data start with a version 4 header, which has no magic string."""
    for machine, order in enumerate("<>" if len(data) > 21 else ""):
        code, _, _, imaginary, length = struct.unpack_from(order + "5I", data)
        known = code // 100 == 10 * machine and code // 10 % 10 < 6 and code % 10 < 3
        if (
            known
            and imaginary < 2
            and 1 < length < 100
            and data[19 + length : 20 + length] == b"\0"
        ):
            return order
    return ""


def _variables_4(data: bytes, order: str, job: Job) -> Iterator[Item]:
    at = 0
    for _ in range(_MOST_VARIABLES):
        if at == len(data):
            return
        code, m, n, imaginary, length = struct.unpack_from(order + "5I", data, at)
        name = data[at + 20 : at + 20 + min(length, 200)].rstrip(b"\0").decode("latin-1")
        check_count(m * n)
        dtype = order + _TYPES_4[code // 10 % 10]
        parts = np.frombuffer(data, dtype, m * n * (2 if imaginary else 1), at + 20 + length)
        at += 20 + length + parts.nbytes
        if code % 10 != 1:  # text
            values = with_imaginary(*parts.reshape(2, -1)) if imaginary else parts
            load = partial(_load_4, values.reshape((m, n), order="F"), code % 10 == 2, job)
            yield Item(name, f"the variable {quote(name)}", load)
    raise _too_many()


def _load_4(table: Array, sparse: bool, job: Job, _: int | None) -> Block:
    if not sparse:
        return from_dense(table, FORMAT)
    with damaged(".mat file"):
        # Triplets, whose last row holds the shape.
        shape, table = (int(table[-1, 0].real), int(table[-1, 1].real)), table[:-1]
        if min(shape) < 0:
            raise ValueError("not a shape")
        check_shape(shape)
        i, j = (indices(table[:, c], shape[c], 1, lambda k: f"entry {k + 1:,}") for c in (0, 1))
        values = with_imaginary(*table.T[2:]) if table.shape[1] == 4 else table[:, 2]
        return from_coordinates(shape, i, j, values, FORMAT, job)
