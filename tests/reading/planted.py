"""The system that the reader's tests write in every form, and the checks on what comes back."""

import io
import tarfile
import zipfile

import numpy as np
import openpyxl
import pytest

from darboux import AmbiguousInputError, InputError, read_system

# Not symmetric, so that a transposed reading shows.
A = np.array([[4, 1.5, 0], [-2, 5, 1], [0, 0.25, 6]])
b = np.array([7, 11, 18.5])
AUGMENTED = np.column_stack([A, b])
Z = np.array([[2 + 1j, -1j], [1.5, 3 - 0.5j]])


def read(data, **options):
    if isinstance(options.get("rhs"), str):
        options["rhs"] = options["rhs"].encode()
    return read_system(data.encode() if isinstance(data, str) else data, **options)


def readings(data, **options):
    """Return the system that is read, or else those that the question offers."""
    try:
        return [read(data, **options)]
    except AmbiguousInputError as error:
        return list(error.alternatives)


def asked(data, *words, **options):
    """Assert that `data` gives a question with these words, and return its alternatives."""
    with pytest.raises(AmbiguousInputError) as caught:
        read(data, **options)
    for word in words:
        assert word in str(caught.value)
    return caught.value.alternatives


def as_lists(system):
    return system.matrix.toarray().tolist(), None if system.rhs is None else system.rhs.tolist()


def check(data, matrix=A, rhs=None, *, note="", b_file=None, **options):
    """Assert that `data` reads as exactly this system, and that the notes say `note`."""
    system = read(data, rhs=b_file, **options)
    assert as_lists(system) == (np.asarray(matrix).tolist(), np.asarray(rhs).tolist())
    assert system.notes[0].startswith("Read a ")
    assert note in " ".join(system.notes)
    return system


def offers(data, matrix, rhs=None, *, note="", b_file=None, **options):
    """Assert that `data` gives a question, one of whose answers is this system. Return which."""
    found = [as_lists(x) for x in asked(data, rhs=b_file, **options)]
    reading = found.index((np.asarray(matrix).tolist(), np.asarray(rhs).tolist())) + 1
    check(data, matrix, rhs, note=note, b_file=b_file, reading=reading, **options)
    return reading


def reaches(data, matrix, rhs=None, **options):
    """Assert that `data` reads as this system, or gives a question that offers it."""
    try:
        check(data, matrix, rhs, **options)
    except AmbiguousInputError:
        offers(data, matrix, rhs, **options)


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
