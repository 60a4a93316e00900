"""A system that was read from a file: its first numbers, and the pattern of A."""

from darboux.base import Array, Orderings
from darboux.reading import LoadedSystem
from pages.figures import matrices
from pages.figures.palette import DARBOUX

_WHOLE, _CORNER = 5, 4  # Up to the first N, all of A and b is shown. Past it, so many rows are.


def system_as_read(system: LoadedSystem, x: Array | None = None, whole: int = _WHOLE) -> str:
    size = whole if system.orderings.n <= whole else _CORNER
    return f'<div class="scene preview">{_numbers(system, size, x=x)}</div>'


def patterns(A: Orderings) -> str:
    """Draw A's pattern, and the reordered one if that is narrower."""
    pictures = _pattern(A, "stored", "As read: ")
    if sum(A.widths("rcm")) < sum(A.widths("stored")):
        pictures += _pattern(A, "rcm", "Reordered: ")
    return _strip(pictures)


def system_preview(system: LoadedSystem, suffix: str) -> str:
    """Draw one of several readings, small. `suffix` tells its tables from the others' by name."""
    pattern = _pattern(system.orderings, "stored", f"N\xa0=\xa0{system.orderings.n:,} ")
    return f'<div class="scene preview">{_numbers(system, _CORNER, suffix)}{_strip(pattern)}</div>'


def _numbers(
    system: LoadedSystem, most: int, suffix: str = " as read", x: Array | None = None
) -> str:
    n = system.orderings.n
    size = min(most, n)
    parts = {"A": (system.corner(size), n)}
    for name, vectors in (("b", system.rhs), ("x", x)):
        if vectors is not None:
            columns = vectors.reshape(n, -1)
            parts[name] = columns[:size, :size], columns.shape[1]
    return "".join(
        f'<div class="named"><span>{name} =</span>'
        + matrices.corner(values, (n, width), name + suffix, DARBOUX)
        + "</div>"
        for name, (values, width) in parts.items()
    )


def _pattern(A: Orderings, ordering: str, title: str) -> str:
    (i, j), (p, q) = A.pattern(ordering), A.widths(ordering)
    return matrices.pattern(i, j, A.n, f"{title}p\xa0=\xa0{p:,},\xa0q\xa0=\xa0{q:,}")


def _strip(pictures: str) -> str:
    return f'<div class="strip patterns">{pictures}</div>'
