"""Plant a random banded system, and write it down in each layout that people use."""

import random
from typing import NamedTuple

import numpy as np


class Planted(NamedTuple):
    A: list
    b: list | None
    p: int
    q: int

    @property
    def n(self):
        return len(self.A)

    def diagonal(self, k):
        return np.diagonal(np.array(self.A, object), k).tolist()


def plant(rng, smallest=3, sides=(0, 3)):
    """Small whole numbers are the hard case, since they look like sizes and indices."""
    n = rng.randint(smallest, 12)
    p, q = (min(rng.randint(*sides), n - 1) for _ in range(2))
    p, q = (1, 1) if p + q == 0 or rng.random() < 0.3 else (p, q)
    pool = rng.choice(
        [
            range(1, 6),
            range(1, 10),
            [*range(-9, 0), *range(1, 10)],
            [k / 4 for k in range(-31, 40, 2)],
        ]
    )
    zeros = rng.choice([0, 0, 0.1])
    extra = rng.choice([0, 0, 9 * (p + q)])

    def entry(i, j):
        if i == j:
            return abs(rng.choice(pool)) + extra
        is_end_of_edge = (i, j) in ((p, 0), (0, q), (n - 1, n - 1 - p), (n - 1 - q, n - 1))
        is_zero = not -p <= j - i <= q or (rng.random() < zeros and not is_end_of_edge)
        return 0 if is_zero else rng.choice(pool)

    A = [[entry(i, j) for j in range(n)] for i in range(n)]
    b = [0 if rng.random() < zeros else rng.choice(pool) for _ in range(n)]
    return Planted(A, b if rng.random() < 0.6 else None, p, q)


def text_of(rows, separator, fill=False):
    width = max(map(len, rows)) if fill else 0
    cells = ([*map(str, row), *[""] * (width - len(row))] for row in rows)
    return "".join(separator.join(row) + "\n" for row in cells)


def joined(rng, rows, separators=(" ", "  ", ",", ", ", ";", "\t")):
    """Join the cells as a person would, or pad the rows to one length as a spreadsheet does."""
    separator = rng.choice(separators)
    return text_of(rows, separator, fill=separator in (",", ";", "\t") and rng.random() < 0.5)


def beside(system, rows):
    return [[*row, x] for row, x in zip(rows, system.b, strict=True)] if system.b else rows


def with_b(rng, system, rows, is_sized):
    """Put b beside the rows, or below them as a row or a column."""
    place = rng.choice(["beside", "beside", "row", "column"])
    if not system.b or place == "beside":
        return beside(system, rows)
    gap = [] if is_sized and rng.random() < 0.5 else [[]]
    return [*rows, *gap, *([system.b] if place == "row" else [[x] for x in system.b])]


def size_line(rng, system):
    n = system.n
    return rng.choice([[], [], [[n]], [[n]], [[n, n]], [[n, system.p, system.q]] if n > 3 else []])


def matrix(rng):
    system = plant(rng, smallest=2)
    size = size_line(rng, system)
    title = rng.choice([[], [], [["Exercise 3"]], [["Heated rod"], []]])
    return system, joined(rng, title + size + with_b(rng, system, system.A, bool(size)))


def labelled_matrix(rng):
    system = plant(rng)
    rows, first = beside(system, system.A), rng.randint(0, 1)
    header = rng.choice(
        [[f"x{j + first}" for j in range(system.n)], [j + first for j in range(system.n)]]
    )
    header += (["b"] if first else [system.n]) if system.b else []
    labels = rng.choice([[], [f"r{i}" for i in range(system.n)], range(first, system.n + first)])
    if labels:
        rows, header = [[x, *row] for x, row in zip(labels, rows, strict=True)], ["", *header]
    return system, joined(rng, [header, *rows])


def blank_zeros(rng):
    system = plant(rng, smallest=2)
    rows = beside(system, [[x or "" for x in row] for row in system.A])
    text = text_of(rows, separator := rng.choice(",;\t"))
    if rng.random() < 0.3 and system.p < system.n - 1:
        text = "".join(line.rstrip(separator) + "\n" for line in text.splitlines())
    return system, text


def remarks(rng):
    system = plant(rng, smallest=2)
    size = size_line(rng, system)
    rows = size + with_b(rng, system, system.A, bool(size))
    words = rng.choice([":end of matrix A", "last row", "(the wall)", "<- boundary", ": row 4"])
    marked = {len(size) + system.n - 1, rng.randrange(len(rows)), len(rows) - 1}
    separator, lines = rng.choice([" ", "   ", ",", ";", "\t"]), ["Example data"]
    for k, row in enumerate(rows):
        remark = ":values of N" if k < len(size) else words if k in marked and row else ""
        lines.append(separator.join(map(str, row)) + (rng.choice([" ", "   "]) + remark).rstrip())
    return system, "\n".join(lines)


def band_rows(rng):
    system = plant(rng)
    size = size_line(rng, system)
    rows = [row[max(i - system.p, 0) : i + system.q + 1] for i, row in enumerate(system.A)]
    return system, joined(rng, size + with_b(rng, system, rows, bool(size)))


def indented_band(rng):
    system = plant(rng)
    size = size_line(rng, system)
    rows = [
        [x if -system.p <= j - i <= system.q else "" for j, x in enumerate(row)]
        for i, row in enumerate(system.A)
    ]
    lines = size + with_b(rng, system, rows, bool(size))
    return system, "".join("".join(f"{x:>7}" for x in row).rstrip() + "\n" for row in lines)


def entries(rng):
    system = plant(rng)._replace(b=None)
    base = rng.randint(0, 1)
    rows = [
        [i + base, j + base, x] for i, row in enumerate(system.A) for j, x in enumerate(row) if x
    ]
    if rng.random() < 0.3:
        rng.shuffle(rows)
    n = system.n
    top = rng.choice([[], [], [[n, n, len(rows)]], [[n, n]], [[n]], [["row", "column", "value"]]])
    return system, joined(rng, top + rows)


def padded(system, k, alignment, pad):
    front = {"row": max(-k, 0), "column": max(k, 0), "start": 0, "end": abs(k)}[alignment]
    return [pad] * front + system.diagonal(k) + [pad] * (abs(k) - front)


def vectors(rng, system, offsets, as_columns):
    """Return the diagonals and b, with their missing ends left out or padded in one way."""
    alignments = ["row", "row", "column", "start", "end"]
    # A nearly square table shows its diagonals only by the textbook's zeros, as the docs say.
    if system.n < len(offsets) + 4:
        alignments = ["row"] if as_columns or offsets == sorted(offsets) else []
    if not alignments or (not as_columns and rng.random() < 0.5):
        found = [system.diagonal(k) for k in offsets]
    else:
        alignment = rng.choice(alignments)
        found = [padded(system, k, alignment, 0) for k in offsets]
    return found + ([system.b] if system.b else [])


def transposed(rows):
    return [list(row) for row in zip(*rows, strict=True)]


def diagonals(rng):
    system = plant(rng, smallest=5, sides=(1, 2))
    offsets, as_columns = list(range(-system.p, system.q + 1)), rng.random() < 0.5
    if not as_columns and rng.random() < 0.3:
        offsets.reverse()
    found = vectors(rng, system, offsets, as_columns)
    size = rng.choice([[], [[system.n]]])
    return system, joined(rng, size + (transposed(found) if as_columns else found))


def main_first(rng):
    system = plant(rng, smallest=4, sides=(1, 1))
    found = vectors(rng, system, rng.choice([[0, -1, 1], [0, 1, -1]]), as_columns=False)
    return system, joined(rng, rng.choice([[], [[system.n]]]) + found)


def with_labels(rng, system, offsets, names):
    as_columns = rng.random() < 0.5
    found = vectors(rng, system, offsets, as_columns)
    names = names + (["rhs"] if system.b else [])
    if as_columns:
        return joined(rng, [names, *transposed(found)])
    return joined(rng, [[name, *vector] for name, vector in zip(names, found, strict=True)])


def labelled_diagonals(rng):
    system = plant(rng, sides=(1, 1))
    if rng.random() < 0.3:  # Fixed boundary rows make zeros that look like padding.
        system.A[0][1] = system.A[-1][-2] = 0
    names = rng.choice([("lower", "diag", "upper"), ("sub", "main", "super"), ("a", "b", "c")])
    offsets = rng.sample([-1, 0, 1], 3)
    text = with_labels(rng, system, offsets, [names[k + 1] for k in offsets])
    return system, text if names[0] != "a" else text.replace("rhs", "d")


def offsets(rng):
    system = plant(rng, smallest=5, sides=(1, 4))
    kept = [k for k in range(-system.p, system.q + 1) if k in (0, -1) or rng.random() < 0.6]
    A = [[x if j - i in kept else 0 for j, x in enumerate(row)] for i, row in enumerate(system.A)]
    system = system._replace(A=A)
    rng.shuffle(kept)
    name = rng.choice(["diagonal {}", "diag({})", "offset {:+}", "k={}", "{}"])
    return system, with_labels(rng, system, kept, [name.format(k) for k in kept])


def periodic(rng):
    system = plant(rng, smallest=4, sides=(1, 1))
    found = [padded(system, k, "row", rng.randint(1, 4)) for k in (-1, 0, 1)]
    system.A[0][-1], system.A[-1][0] = found[0][0], found[2][-1]
    names = ["lower", "diag", "upper", "rhs"]
    rows = [[name, *x] for name, x in zip(names, [*found, system.b], strict=True) if x]
    return system, joined(rng, transposed(rows) if rng.random() < 0.5 else rows)


def symmetric_lines(rng):
    system = plant(rng, smallest=4, sides=(1, 1))._replace(b=None)
    for i in range(1, system.n):
        system.A[i][i - 1] = system.A[i - 1][i]
    lines = transposed([range(1, system.n + 1), system.diagonal(0), padded(system, 1, "row", 0)])
    return system, joined(rng, rng.choice([[], [[system.n]]]) + lines)


def equations(rng):
    system = plant(rng, smallest=2)
    system = system._replace(b=system.b or [1] * system.n)
    name, times = rng.choice(["x{}", "x_{}", "T{}", "x[{}]"]), rng.choice(["", "", "*", " "])
    space, lines = rng.choice(["", " "]), []
    for row, value in zip(system.A, system.b, strict=True):
        terms = [
            f"{'-' if x < 0 else '+'}{space}{'' if abs(x) == 1 else f'{abs(x)}{times}'}"
            + name.format(j + 1)
            for j, x in enumerate(row)
            if x
        ]
        if rng.random() < 0.2:
            rng.shuffle(terms)
        lines.append(f"{space.join(terms).lstrip('+ ')}{space}={space}{value}")
    return system, rng.choice(["\n", "\n\n", "; "]).join(lines)


LAYOUTS = {
    write.__name__: write
    for write in (
        matrix,
        labelled_matrix,
        blank_zeros,
        remarks,
        band_rows,
        indented_band,
        entries,
        diagonals,
        main_first,
        labelled_diagonals,
        offsets,
        periodic,
        symmetric_lines,
        equations,
    )
}


def written(layout, seed):
    """Return a planted system and its text."""
    return LAYOUTS[layout](random.Random(f"{layout} {seed}"))
