"""Read MATLAB's .mat files, versions 4 to 7.

SciPy's compiled reader trusts the sizes and types in a file, so this one parses the bytes itself.
"""

import math
import struct
import zlib
from collections.abc import Iterator
from functools import partial

import numpy as np

from darboux.base import limits
from darboux.base.arithmetic import Array
from darboux.base.errors import InputError
from darboux.base.parsing import quote
from darboux.reading.choose import Candidate
from darboux.reading.model import Entries, ReadContext, check_count, check_shape, from_dense
from darboux.reading.source import reporting_damage
from darboux.reading.sparse import as_complex, from_compressed, from_coordinates, indices

_Element = tuple[int, memoryview]  # a type code and the data

FORMAT = "MATLAB .mat"
_TYPES = {1: "i1", 2: "u1", 3: "i2", 4: "u2", 5: "i4", 6: "u4", 12: "i8", 13: "u8"}
_TYPES |= {7: "f4", 9: "f8"}
_TYPES_4 = ("f8", "f4", "i4", "i2", "u2", "u1")
_MATRIX, _COMPRESSED = 14, 15  # types of element
_STRUCT, _SPARSE, _NUMERIC = 2, 5, range(6, 16)  # classes of array
_COMPLEX, _LOGICAL = 0x800, 0x200  # flags


def is_matlab(data: bytes) -> bool:
    marked = data[124:128] in (b"\x00\x01IM", b"\x01\x00MI", b"\x00\x02IM", b"\x02\x00MI")
    return marked or data.startswith((b"MATLAB 5.0 MAT", b"MATLAB 7.3 MAT")) or bool(_order_4(data))


def matlab_candidates(data: bytes, ctx: ReadContext) -> list[Candidate]:
    if data.startswith(b"MATLAB 7.3") or data[124:128] in (b"\x00\x02IM", b"\x02\x00MI"):
        raise InputError(
            "This .mat file is of version 7.3, which is HDF5 and is not read here. "
            "In MATLAB, save it again with save('system.mat', 'A', 'b', '-v7')."
        )
    candidates: list[Candidate] = []
    with reporting_damage(".mat file"):
        if order := _order_4(data):
            return list(_variables_4(data, order, ctx))
        order = {b"IM": "<", b"MI": ">"}[data[126:128]]
        for type_, body in _elements(memoryview(data)[128:], order):
            if type_ == _COMPRESSED:
                type_, body = _inflate(body, order, ctx)
            if type_ != _MATRIX:
                raise ValueError("not a variable")
            candidates += _variables(body, order, ctx)
    return candidates


def _elements(data: memoryview, order: str) -> Iterator[_Element]:
    at = 0
    for _ in range(limits.MATLAB_VARIABLES):
        if at >= len(data):
            return
        type_, size = struct.unpack_from(order + "II", data, at)
        if small := type_ >> 16:  # Up to four bytes share the tag's eight.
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
        f"The file is past the limit of {limits.MATLAB_VARIABLES:,} variables. Save A and b alone."
    )


def _inflate(packed: memoryview, order: str, ctx: ReadContext) -> _Element:
    type_, size = struct.unpack(order + "II", zlib.decompressobj().decompress(packed, 8))
    ctx.add_unpacked(size)
    stream = zlib.decompressobj()
    data = stream.decompress(packed, size + 16)
    if len(data) < size + 8 or not stream.eof:  # The checksum is tested only at the end.
        raise EOFError
    return type_, memoryview(data)[8 : 8 + size]


def _variables(
    body: memoryview, order: str, ctx: ReadContext, path: tuple[str, ...] = ()
) -> list[Candidate]:
    """Return the numeric variable in `body`, or those in its fields if it is a struct."""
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
        load = partial(_load, flags, shape, rest, order, ctx)
        label = f"the variable {quote('.'.join(path))}"
        return [Candidate(path[-1], label, load, struct="".join(path[:-1]))] if path[0] else []
    if math.prod(shape) != 1 or len(path) > 1:
        return []
    length, names = int(_numbers(rest[0], order)[0]), bytes(rest[1][1])
    candidates = []
    for k, (_, field) in enumerate(rest[2:]):
        title = names[k * length : (k + 1) * length].partition(b"\0")[0].decode("latin-1")
        if (path[0], title) != ("Problem", "id"):
            candidates += _variables(field, order, ctx, (*path, title))
    return candidates


def _numbers(element: _Element | None, order: str) -> Array:
    if element is None:
        raise EOFError
    return np.frombuffer(element[1], order + _TYPES[element[0]])


def _load(
    flags: int,
    shape: list[int],
    elements: list[_Element],
    order: str,
    ctx: ReadContext,
    _: int | None,
) -> Entries:
    with reporting_damage(".mat file"):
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
            values = as_complex(parts[-2], values.reshape(parts[-2].shape))
        if not sparse:
            return from_dense(values.reshape(shape, order="F"), FORMAT)
        m, n = shape
        values = np.ones(len(parts[0]), bool) if flags & _LOGICAL else values
        return from_compressed((m, n), parts[1], parts[0], values, FORMAT, ctx)


def _order_4(data: bytes) -> str:
    """Return the byte order if the data start with a version 4 header, and otherwise ""."""
    for machine, order in enumerate("<>" if len(data) > 21 else ""):
        code, _, _, imaginary, length = struct.unpack_from(order + "5I", data)
        known = code // 100 == 10 * machine and code // 10 % 10 < 6 and code % 10 < 3
        named = 1 < length < 100 and data[19 + length : 20 + length] == b"\0"
        if known and named and imaginary < 2:
            return order
    return ""


def _variables_4(data: bytes, order: str, ctx: ReadContext) -> Iterator[Candidate]:
    at = 0
    for _ in range(limits.MATLAB_VARIABLES):
        if at == len(data):
            return
        code, m, n, imaginary, length = struct.unpack_from(order + "5I", data, at)
        name = data[at + 20 : at + 20 + min(length, 200)].rstrip(b"\0").decode("latin-1")
        check_count(m * n)
        dtype = order + _TYPES_4[code // 10 % 10]
        parts = np.frombuffer(data, dtype, m * n * (2 if imaginary else 1), at + 20 + length)
        at += 20 + length + parts.nbytes
        if code % 10 != 1:  # text
            values = as_complex(*parts.reshape(2, -1)) if imaginary else parts
            load = partial(_load_4, values.reshape((m, n), order="F"), code % 10 == 2, ctx)
            yield Candidate(name, f"the variable {quote(name)}", load)
    raise _too_many()


def _load_4(table: Array, sparse: bool, ctx: ReadContext, _: int | None) -> Entries:
    if not sparse:
        return from_dense(table, FORMAT)
    with reporting_damage(".mat file"):
        # Triplets, whose last row holds the shape.
        shape, table = (int(table[-1, 0].real), int(table[-1, 1].real)), table[:-1]
        if min(shape) < 0:
            raise ValueError("not a shape")
        check_shape(shape)
        i, j = (indices(table[:, c], shape[c], 1) for c in (0, 1))
        values = as_complex(*table.T[2:]) if table.shape[1] == 4 else table[:, 2]
        return from_coordinates(shape, i, j, values, FORMAT, ctx)
