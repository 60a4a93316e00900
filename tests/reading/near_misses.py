"""Write files that invite a wrong guess. Each comes with its system, and perhaps its parts."""

from tests.reading.writing import beside, joined, padded, plant, text_of, transposed


def tridiagonal(rng, smallest=4):
    while (system := plant(rng, smallest, sides=(1, 1))).b is None or 0 in system.b:
        pass
    return system


def letters_in_order(rng):
    system = tridiagonal(rng)
    names = rng.choice(["adcb", "acbd", "acbf", "cbad", "badc"])
    found = [padded(system, k, "row", 0) for k in (-1, 0, 1)] + [system.b]
    parts = dict(zip(["lower", "diag", "upper", "b"], names, strict=True))
    if rng.random() < 0.5:
        return system, joined(rng, [list(names), *transposed(found)]), parts
    found = rng.choice([found, [*map(system.diagonal, (-1, 0, 1)), system.b]])
    return system, "\n".join(map("{} = {}".format, names, found)), parts


def band_storage_and_b(rng):
    system = plant(rng, sides=(1, 2))
    system = system._replace(b=[rng.randint(1, 9) for _ in system.A])
    ab = [padded(system, k, "column", 0) for k in range(system.q, -system.p - 1, -1)]
    call = f"x = solve_banded(({system.p}, {system.q}), ab, b)"
    # Without the call, a square array may well be the matrix.
    call = call if len(ab) == system.n or rng.random() < 0.5 else ""
    return system, f"ab = np.array({ab})\nb = np.array({system.b})\n{call}", None


def list_under_parameters(rng):
    system = plant(rng, smallest=4)._replace(b=None)
    base, roles = rng.randint(0, 1), rng.choice(["row column value", "value row column"]).split()
    cells = [(i + base, j + base, x) for i, row in enumerate(system.A) for j, x in enumerate(row)]
    lines = [dict(zip(["row", "column", "value"], cell, strict=True)) for cell in cells if cell[2]]
    top = [system.n, rng.randint(1, 3)][: rng.randint(1, 2)]
    parts = {role: f"{c}2:{c}{len(lines) + 1}" for role, c in zip(roles, "ABC", strict=True)}
    return system, joined(rng, [top, *([line[role] for role in roles] for line in lines)]), parts


def blocks_under_sizes(rng):
    system = tridiagonal(rng)._replace(b=None)
    n, offsets = system.n, rng.choice([(0, -1, 1), (0, 1, -1)])
    rows = [[n], [1], [1], *(x for k in offsets for x in [[], *([y] for y in system.diagonal(k))])]
    places = [f"5:{n + 4}", f"{n + 6}:{2 * n + 4}", f"{2 * n + 6}:{3 * n + 4}"]
    roles = [("diag", "upper", "lower")[k] for k in offsets]
    return system, text_of(rows, " "), dict(zip(roles, places, strict=True))


def first_guess_below(rng):
    system = tridiagonal(rng, smallest=3)
    rows = [*beside(system, system.A), [rng.randint(0, 1)] * system.n]
    return system, joined(rng, rows, (" ", ", ")), {"A": f"1:{system.n}"}


def several_systems(rng):
    systems = [tridiagonal(rng, smallest=3) for _ in range(rng.randint(2, 3))]
    rows = [row for x in systems for row in [[x.n], *beside(x, x.A), []]]
    return systems[0], joined(rng, rows), {"A": f"2:{systems[0].n + 1}"}


def lapack_columns(rng):
    system = plant(rng, smallest=7, sides=(1, 2))._replace(b=None)
    found = [padded(system, k, "column", 0) for k in range(system.q, -system.p - 1, -1)]
    return system, joined(rng, transposed([[0] * system.n] * system.p + found)), None


def wrapped(rng):
    system = plant(rng)
    n, numbers = system.n, [x for row in system.A for x in row]
    width = rng.choice([k for k in (1, 2, 3, 5, 8, n * n) if k not in (n, n + 1)])
    rows = [numbers[k : k + width] for k in range(0, n * n, width)]
    parts = {"A": f"2:{len(rows) + 1}"} | ({"b": f"{len(rows) + 2}:999"} if system.b else {})
    rows += [system.b[k : k + width] for k in range(0, n, width)] if system.b else []
    return system, joined(rng, [[n], *rows], (" ", ", ")), parts


def beside_its_solution(rng):
    system = tridiagonal(rng, smallest=3)
    gap = [""] * rng.randint(0, 1)
    header = ["A", *[""] * (system.n - 1), *gap, "x", *gap, "b"]
    rows = [[*row, *gap, i + 1, *gap, system.b[i]] for i, row in enumerate(system.A)]
    return system, joined(rng, [header, *rows], ",;\t"), {"A": "A:" + chr(64 + system.n), "b": "b"}


def first_row_like_sizes(rng):
    system = tridiagonal(rng)
    system.A[0][:2], system.b[0] = (system.n - 1, 1), 2
    rows = [row[max(i - 1, 0) : i + 2] for i, row in enumerate(system.A)]
    return system, joined(rng, beside(system, rows), (" ", ", ")), None


def size_and_tolerance(rng):
    system = tridiagonal(rng, smallest=3)
    rows = beside(system, [[x or "" for x in row] for row in system.A])
    return system, joined(rng, [[system.n, 1e-6], *rows], ",;"), {"A": "2:99"}


NEAR_MISSES = {
    write.__name__: write
    for write in (
        letters_in_order,
        band_storage_and_b,
        list_under_parameters,
        blocks_under_sizes,
        first_guess_below,
        several_systems,
        lapack_columns,
        wrapped,
        beside_its_solution,
        first_row_like_sizes,
        size_and_tolerance,
    )
}
