"""NumPy's .npy and .npz, SciPy's sparse .npz among them. Nothing is unpickled."""

import math
import re
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial

import numpy as np

from darboux.base.arithmetic import Array
from darboux.base.errors import InputError
from darboux.base.parsing import quote
from darboux.reading.choosing import choose
from darboux.reading.coordinates import check_shape, from_compressed, from_coordinates, indices
from darboux.reading.model import Block, Item, Job, check_count, damaged, from_dense

MAGIC = b"\x93NUMPY"
_SPARSE = "SciPy sparse .npz"
_SPARSE_PARTS = {"format", "shape", "data", "indices", "indptr", "offsets", "row", "col", "coords"}


def read_npy(data: bytes, format: str = "NumPy .npy") -> Block:
    with damaged(".npy file"):
        return from_dense(_numbers(data), format)


def read_npz(members: Mapping[str, Callable[[], bytes]], job: Job, n: int | None) -> Block:
    parts = {name.removesuffix(".npy"): read for name, read in members.items()}
    items = []
    if {"format", "shape", "data"} <= parts.keys():
        own = {name: parts.pop(name) for name in _SPARSE_PARTS & parts.keys()}
        parts.pop("_is_array", None)
        items.append(Item("A", "the sparse matrix", partial(_load_sparse, own, job)))
    for name, read in parts.items():
        items.append(Item(name, f"the array {quote(name)}", partial(_load_dense, read)))
    return choose(items, job, n)


def _load_dense(read: Callable[[], bytes], _: int | None) -> Block:
    return read_npy(read(), "NumPy .npz")


def _array(data: bytes) -> Array:
    """A view of the array in `data`, so that a false size allocates nothing."""
    if not data.startswith(MAGIC):
        raise ValueError("no magic string")
    start = 10 if data[6] == 1 else 12
    end = start + int.from_bytes(data[8:start], "little")
    header = data[start : min(end, start + 10_000)].decode("latin-1")
    descr = re.search(r"'descr': *(?:'([^']*)'|\[)", header)
    order = re.search(r"'fortran_order': *(True|False)", header)
    sizes = re.search(r"'shape': *\(([0-9L, ]*)\)", header)
    if not (descr and order and sizes):
        raise ValueError("no header")
    if not re.fullmatch(r"[<>|=](?:[biufc][0-9]{1,2}|[SU]3)", descr[1] or ""):
        held = (
            "Python objects, which would be unpickled" if descr[1] == "|O" else "no plain numbers"
        )
        raise InputError(
            f"The array holds {held}. Save A.astype(float), or use scipy.sparse.save_npz "
            "for a sparse matrix."
        )
    shape = [int(size) for size in re.findall("[0-9]+", sizes[1])]
    dtype, total = np.dtype(descr[1]), math.prod(shape)
    if total * dtype.itemsize > len(data) - end:
        check_count(total)
        raise EOFError
    array = np.frombuffer(data, dtype, total, end)
    return array.reshape(shape, order="F" if order[1] == "True" else "C")


def _numbers(data: bytes) -> Array:
    array = _array(data)
    if array.dtype.kind in "SU":
        raise InputError("The array holds text. Save A.astype(float).")
    return array


def _load_sparse(parts: Mapping[str, Callable[[], bytes]], job: Job, _: int | None) -> Block:
    def part(name: str) -> Array:
        return _numbers(parts[name]())

    def entry(k: int) -> str:
        return f"entry {k + 1:,}"

    with damaged("sparse .npz file"):
        layout = _array(parts["format"]()).tobytes().replace(b"\0", b"")
        m, n = shape = _pair(part("shape"))
        check_shape(shape)
        values = part("data")
        check_count(values.size)
        if values.ndim != {b"dia": 2, b"bsr": 3}.get(layout, 1):
            raise ValueError("data of the wrong shape")
        if layout == b"csc":
            return from_compressed(shape, part("indptr"), part("indices"), values, _SPARSE, job)
        if layout == b"coo":
            rows, columns = part("coords") if "coords" in parts else (part("row"), part("col"))
        elif layout == b"dia":
            offsets = part("offsets").astype(np.int64).reshape(len(values))
            k, columns = np.nonzero(values[:, :n])
            rows = columns - offsets[k]
            inside = (rows >= 0) & (rows < m)
            rows, columns, values = rows[inside], columns[inside], values[k, columns][inside]
        elif layout == b"bsr":
            starts, height, width = part("indptr").astype(np.int64), *values.shape[1:]
            if starts[-1] != len(values) or not np.isin(starts, range(len(values) + 1)).all():
                raise ValueError("row pointers out of range")
            k, r, c = np.nonzero(values)
            rows = np.repeat(np.arange(len(starts) - 1), np.diff(starts))[k] * height + r
            columns, values = part("indices").astype(np.int64)[k] * width + c, values[k, r, c]
        elif layout == b"csr":
            block = from_compressed((n, m), part("indptr"), part("indices"), values, _SPARSE, job)
            return replace(block, shape=shape, i=block.j, j=block.i)
        else:
            raise ValueError("an unknown layout")
        if not rows.shape == columns.shape == values.shape:
            raise ValueError("parts of different lengths")
        i, j = indices(rows, m, 0, entry), indices(columns, n, 0, entry)
        return from_coordinates(shape, i, j, values, _SPARSE, job)


def _pair(shape: Array) -> tuple[int, int]:
    m, n = shape.tolist()
    if shape.dtype.kind not in "iu" or min(m, n) < 0:
        raise ValueError("not a shape")
    return m, n
