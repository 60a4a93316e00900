"""Read MATLAB's .mat files, versions 4 to 7, with SciPy.

`loadmat` trusts the sizes and types in a file and can crash on a damaged one, so a child runs it.
"""

import io
import json
import struct
import zlib
from functools import partial

import numpy as np

from darboux.base import limits
from darboux.base.arithmetic import Array
from darboux.base.errors import InputError
from darboux.base.parsing import quote
from darboux.reading.entries import Entries, check_count, check_shape, from_coordinates, from_dense
from darboux.reading.formats.child import run_child
from darboux.reading.sheets import Sheet
from darboux.reading.source import Allowance, reporting_damage

_COMPRESSED = 15  # This is the type of a compressed variable.
_HDF5_MARKS = (b"\x00\x02IM", b"\x02\x00MI")
# It writes a line of JSON for each numeric variable or field, and then its arrays as .npy.
_LOADMAT = """
import io, numpy as np, scipy.io, scipy.sparse
def write(struct, name, value):
    if scipy.sparse.issparse(value):
        if value.format == "csc":
            value.check_format(True)
        value = value.tocoo()
        arrays = value.row, value.col, value.data
    elif isinstance(value, np.ndarray) and value.dtype.kind in "biufc":
        arrays = (value,)
    else:
        return
    output.write(json.dumps([struct, name, value.shape, len(arrays)]).encode() + b"\\n")
    for array in arrays:
        np.save(file := io.BytesIO(), array)
        output.write(file.getbuffer())
for name, value in scipy.io.loadmat(io.BytesIO(data)).items():
    if isinstance(value, np.ndarray) and value.dtype.names and value.size == 1:
        for field in value.dtype.names:
            if (name, field) != ("Problem", "id"):
                write(name, field, value.flat[0][field])
    elif not name.startswith("__"):
        write("", name, value)
"""


def is_matlab(data: bytes) -> bool:
    marked = data[124:128] in (b"\x00\x01IM", b"\x01\x00MI", *_HDF5_MARKS)
    return marked or data.startswith((b"MATLAB 5.0 MAT", b"MATLAB 7.3 MAT")) or bool(_size_4(data))


def matlab_sheets(data: bytes, allowance: Allowance) -> list[Sheet]:
    if data.startswith(b"MATLAB 7.3") or data[124:128] in _HDF5_MARKS:
        raise InputError(
            "This .mat file is of version 7.3, which is HDF5 and is not read here. "
            "In MATLAB, save it again with save('system.mat', 'A', 'b', '-v7')."
        )
    sheets = []
    with reporting_damage(".mat file"):
        if size := _size_4(data):
            check_count(size[0] * size[1])
        else:
            allowance.spend(_inflated_size(data))
        if (written := run_child(_LOADMAT, data)) is None:
            raise ValueError("loadmat failed")
        output = io.BytesIO(written)
        while line := output.readline():
            owner, name, shape, parts = json.loads(line)
            load = partial(_entries, tuple(shape), [np.load(output) for _ in range(parts)])
            path = f"{owner}.{name}" if owner else name
            sheets.append(
                Sheet(path, f"the variable {quote(path)}", "MATLAB .mat", load, name, owner)
            )
    return sheets


def _entries(shape: tuple[int, int], arrays: list[Array]) -> Entries:
    if len(arrays) == 1:
        return from_dense(arrays[0])
    check_shape(shape)
    return from_coordinates(shape, *arrays)


def _inflated_size(data: bytes) -> int:
    """Add up what the compressed variables say that they hold, before any is unpacked."""
    tag, at, total = "<II" if data[126:128] == b"IM" else ">II", 128, 0
    for _ in range(limits.CANDIDATES):
        if at < len(data):
            type_, size = struct.unpack_from(tag, data, at)
            if type_ == _COMPRESSED:
                head = zlib.decompressobj().decompress(data[at + 8 : at + 1000], 8)
                total += struct.unpack(tag, head)[1]
            at += 8 + size
    return total


def _size_4(data: bytes) -> tuple[int, int] | None:
    """Return the first variable's shape if the data start with a header of version 4."""
    for machine, order in enumerate("<>" if len(data) > 21 else ""):
        code, m, n, imaginary, length = struct.unpack_from(order + "5I", data)
        known = code // 100 == 10 * machine and code // 10 % 10 < 6 and code % 10 < 3
        named = 1 < length < 100 and data[19 + length : 20 + length] == b"\0"
        if known and named and imaginary < 2:
            return m, n
    return None
