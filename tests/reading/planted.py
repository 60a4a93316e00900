"""The system that the reader's tests write in every form, and the checks on what comes back."""

import io
import tarfile
import warnings
import zipfile

import numpy as np
import openpyxl
import pytest

from darboux import InputError, read_system

# Not symmetric, so that a transposed reading shows.
A = np.array([[4, 1.5, 0], [-2, 5, 1], [0, 0.25, 6]])
b = np.array([7, 11, 18.5])
AUGMENTED = np.column_stack([A, b])
Z = np.array([[2 + 1j, -1j], [1.5, 3 - 0.5j]])


def read(data, **options):
    """Read a system, and assert that `read_system` warns just if the result says so."""
    if isinstance(options.get("rhs"), str):
        options["rhs"] = options["rhs"].encode()
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        system = read_system(data.encode() if isinstance(data, str) else data, **options)
    assert [x.category for x in caught] == ([UserWarning] if system.warning else [])
    return system


def as_lists(system):
    return system.matrix.toarray().tolist(), None if system.rhs is None else system.rhs.tolist()


def check(data, matrix=A, rhs=None, *, note="", b_file=None, warns=False, **options):
    """Assert that `data` reads as exactly this system, and that the notes say `note`.

    `warns` says whether there must be a warning. None leaves that open.
    """
    system = read(data, rhs=b_file, **options)
    assert as_lists(system) == (np.asarray(matrix).tolist(), np.asarray(rhs).tolist())
    assert system.notes[0].startswith("Read a ")
    assert note in " ".join(system.notes)
    assert warns in (None, bool(system.warning)), system.warning
    return system


def offers(data, matrix, rhs=None, **options):
    """Assert that `data` warns, and has this system as its reading or as an alternative."""
    system = read(data, **options)
    assert system.alternatives
    found = [as_lists(x) for x in (system, *system.alternatives)]
    assert (np.asarray(matrix).tolist(), np.asarray(rhs).tolist()) in found
    return system


def refused(data, *words, **options):
    with pytest.raises(InputError) as caught:
        read(data, **options)
    for word in words:
        assert word in str(caught.value)


def cases(**named):
    """Run a test on each `text`, under its name."""
    return pytest.mark.parametrize("text", named.values(), ids=list(named))


def saved(save, *args, **options):
    save(file := io.BytesIO(), *args, **options)
    return file.getvalue()


def zipped(members):
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        for name, data in members.items():
            archive.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED)
    return file.getvalue()


def tarred(members):
    with tarfile.open(fileobj=(file := io.BytesIO()), mode="w") as archive:
        for name, data in members.items():
            info = tarfile.TarInfo(name)
            info.size = len(data)
            archive.addfile(info, io.BytesIO(data))
    return file.getvalue()


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(list(row))
    return saved(book.save)
