"""Seeded properties: what was written comes back, and damage gives a result or an InputError."""

import faulthandler
import gzip
import io
import json
import multiprocessing
import random
import sys
import warnings
from contextlib import suppress
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import scipy.io
import scipy.sparse
import xlrd  # noqa: F401  (The children then need not import it.)

from darboux import InputError
from darboux.base import limits
from darboux.reading.formats import excel, matlab
from tests.reading.planted import check, read, saved, tarred, workbook, zipped

FILES = sorted((Path(__file__).parents[1] / "data" / "files").iterdir())


@pytest.fixture(autouse=True)
def quick_children(monkeypatch):
    """Fork the child of an .xls or .mat file, since these tests need a thousand of them."""

    def serve(program, data, pipe):
        faulthandler.disable()  # A crash is what the child is for.
        with warnings.catch_warnings(action="ignore"), suppress(Exception):
            exec(
                program,
                {"data": data, "output": (output := io.BytesIO()), "json": json, "sys": sys},
            )
            pipe.send_bytes(output.getvalue())

    def run_child(program, data):
        forking = multiprocessing.get_context("fork")
        ours, its = forking.Pipe(duplex=False)
        with ours, its, warnings.catch_warnings(action="ignore"):
            (child := forking.Process(target=serve, args=(program, data, its))).start()
            its.close()
            try:
                return ours.recv_bytes() if ours.poll(limits.CHILD_SECONDS) else None
            except EOFError:
                return None
            finally:
                child.kill()
                child.join()

    if "fork" in multiprocessing.get_all_start_methods():
        for module in (excel, matlab):
            monkeypatch.setattr(module, "run_child", run_child)


def augmented(A, b):
    return np.column_stack([A, b])


def joined(A, b, comma, end):
    return end.join(comma.join(map(repr, row)) for row in augmented(A, b).tolist())


def market(A, b):
    matrix, rhs = scipy.sparse.coo_array(A), b[:, None]
    return {"m.mtx": saved(scipy.io.mmwrite, matrix), "m_b.mtx": saved(scipy.io.mmwrite, rhs)}


def boeing(A, b):
    scipy.io.hb_write(file := io.StringIO(), scipy.sparse.csc_array(A))
    return tarred({"A.rua": file.getvalue().encode(), "b.txt": saved(np.savetxt, b)})


def sparse_npz(A, b):
    matrix = saved(scipy.sparse.save_npz, scipy.sparse.csr_array(A), compressed=False)
    return tarred({"A.npz": matrix, "b.npy": saved(np.save, b)})


WRITERS = {
    "savetxt": lambda A, b: saved(np.savetxt, augmented(A, b), header="A and b"),
    "pandas": lambda A, b: pd.DataFrame(augmented(A, b)).to_csv(),
    "pandas, no index": lambda A, b: pd.DataFrame(augmented(A, b)).to_csv(index=False),
    "german": lambda A, b: joined(A, b, ";", "\r\n").replace(".", ",").encode("utf-16"),
    "matlab": lambda A, b: f"M = [{joined(A, b, ' ', '; ')}];",
    "python": lambda A, b: f"A = np.array({A.tolist()})\nb = {b.tolist()}",
    "mathematica": lambda A, b: "{{" + joined(A, b, ", ", "}, {").replace("e", "*^") + "}}",
    "latex": lambda A, b: r"\begin{bmatrix}" + joined(A, b, " & ", r" \\ ") + r"\end{bmatrix}",
    "xlsx": lambda A, b: workbook(A=A, b=b[:, None]),
    "npy": lambda A, b: saved(np.save, augmented(A, b)),
    "npz": lambda A, b: saved(np.savez, A=A, b=b),
    "sparse npz": sparse_npz,
    "mat": lambda A, b: saved(scipy.io.savemat, {"P": {"A": scipy.sparse.csc_array(A), "b": b}}),
    "mat 4": lambda A, b: saved(scipy.io.savemat, {"A": A, "b": b}, format="4"),
    "market zip": lambda A, b: zipped(market(A, b)),
    "market tar.gz": lambda A, b: gzip.compress(tarred(market(A, b)), mtime=0),
    "boeing": boeing,
}


def random_system(seed):
    """Small integers, decimals, or numbers of every size, in a band."""
    rng = np.random.default_rng(seed)
    n = rng.integers(2, 10)  # one row cannot tell “4,5;1” from two, nor a header from numbers
    p, q = rng.integers(0, n, 2)
    values = rng.integers(1, 10 if seed % 3 == 0 else 10**6, (n, n + 1)).astype(str)
    powers = rng.integers(*[(0, 1), (-5, -4), (-90, 90)][seed % 3], values.shape).astype(str)
    table = (values + "e" + powers).astype(float) * rng.choice([-1, 1], values.shape)
    return np.triu(np.tril(table[:, :n], q), -p), table[:, n]


def damage(data, rng):
    data = bytearray(data)
    for _ in range(rng.choice([1, 1, 2, 5])):
        # The padding of a tar file is not worth damaging.
        at, span = rng.randrange(len(data.rstrip(b"\0")) + 1), rng.choice([1, 1, 4, 30])
        match rng.randrange(6):
            case 0:
                del data[at:]
            case 1:
                del data[at : at + span]
            case 2:
                data[at:at] = data[at : at + span]
            case 3:
                data[at : at + span] = rng.randbytes(span)
            case 4:
                data[at : at + 1] = bytes([rng.choice(b"\0\xff\n\t ,;|\"'[](){}&\\#%=.-+e/09i")])
            case 5:
                data[at:at] = rng.choice([b"nan", b"9" * 25, b"e999", b"\n\n", "²−".encode()])
    return bytes(data)


def survives(data, seed, rounds):
    rng = random.Random(seed)
    for _ in range(rounds):
        options = rng.choice([{}, {}, {"exact": True}, {"band": 1}, {"symmetric": True}, None])
        broken = damage(data, rng)
        try:
            system = (
                read("4 1 0\n1 4 1\n0 1 4", rhs=broken)
                if options is None
                else read(broken, **options)
            )
        except InputError:
            continue
        if options != {"exact": True}:
            assert np.isfinite(system.matrix.data).all()
            assert system.rhs is None or len(system.rhs) == system.matrix.shape[0]


@pytest.mark.parametrize("writer", WRITERS)
def test_round_trip(writer):
    for seed in range(30):
        A, b = random_system(seed)
        check(WRITERS[writer](A, b), A, b)


@pytest.mark.parametrize("writer", WRITERS)
def test_damaged_file(writer):
    data = WRITERS[writer](*random_system(1))
    survives(data.encode() if isinstance(data, str) else data, writer, 150)


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.name)
def test_damaged_sample(path):
    survives(path.read_bytes(), path.name, 100)
