"""Read NumPy's .npy and .npz files, and SciPy's sparse .npz. Nothing is unpickled."""

import io
import math
import warnings
from collections.abc import Callable
from functools import partial

import numpy as np

from darboux.base.errors import InputError
from darboux.base.parsing import quote
from darboux.reading.entries import Entries, check_count, check_shape, from_coordinates, from_dense
from darboux.reading.formats.archives import Members
from darboux.reading.sheets import Sheet
from darboux.reading.source import reporting_damage

MAGIC = b"\x93NUMPY"
_SPARSE_PARTS = {"format", "shape", "data", "indices", "indptr", "offsets", "row", "col", "coords"}


def read_npy(data: bytes) -> Entries:
    with reporting_damage(".npy file"), warnings.catch_warnings(action="ignore"):
        dtype = _checked_type(data)
        if dtype.kind not in "biufc":
            held = "Python objects, which would be unpickled" if dtype.hasobject else "no numbers"
            raise InputError(
                f"The array holds {held}. Save A.astype(float), or use scipy.sparse.save_npz "
                "for a sparse matrix."
            )
        return from_dense(np.load(io.BytesIO(data)))


def npz_sheets(data: bytes, members: Members) -> list[Sheet]:
    parts = {name.removesuffix(".npy"): read for name, read in members.items()}
    sheets = []
    if {"format", "shape", "data"} <= parts.keys():
        own = {name: parts.pop(name) for name in (_SPARSE_PARTS | {"_is_array"}) & parts.keys()}
        load = partial(_read_sparse, data, own)
        sheets.append(Sheet("A", "the sparse matrix", "SciPy sparse .npz", load))
    for name, read in parts.items():
        sheets.append(Sheet(name, f"the array {quote(name)}", "NumPy .npz", partial(_read, read)))
    return sheets


def _read(member: Callable[[], bytes]) -> Entries:
    return read_npy(member())


def _checked_type(data: bytes) -> np.dtype[np.generic]:
    """NumPy takes the memory that a header asks for, before it finds the file too short."""
    file, npy = io.BytesIO(data), np.lib.format
    read = npy.read_array_header_1_0 if npy.read_magic(file)[0] == 1 else npy.read_array_header_2_0
    shape, _, dtype = read(file)
    if not dtype.hasobject and math.prod(shape) * dtype.itemsize > len(data) - file.tell():
        check_count(math.prod(shape))
        raise EOFError
    return dtype


def _read_sparse(data: bytes, members: Members) -> Entries:
    from scipy.sparse import load_npz

    with reporting_damage("sparse .npz file"), warnings.catch_warnings(action="ignore"):
        for read in members.values():
            _checked_type(read())
        m, n = np.load(io.BytesIO(members["shape"]())).tolist()
        check_shape((m, n))
        matrix = load_npz(io.BytesIO(data))
        if matrix.format in ("csr", "csc", "bsr"):
            matrix.check_format(True)
        check_count(matrix.data.size)
        matrix = matrix.tocoo()
        if matrix.dtype.kind not in "biufc":
            raise ValueError("no numbers")
        return from_coordinates((m, n), matrix.row, matrix.col, matrix.data)
