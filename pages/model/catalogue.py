"""The gallery as the sidebar offers it. The keys are stored in links."""

from collections.abc import Callable
from dataclasses import dataclass
from textwrap import shorten
from typing import Any

from darboux import gallery
from darboux.base import as_banded, trimmed
from darboux.gallery import Example
from pages.model.limits import MAX_ENTRIES, MAX_N, PLAYER_P, TYPED_N
from pages.model.problem import Problem, parse_list, parse_rows


@dataclass(frozen=True)
class GalleryEntry:
    title: str
    about: str
    function: Callable[..., Example]  # It takes the arguments, and then `exact`.
    arguments: Callable[[Problem], tuple[Any, ...]] = lambda a: (a.n,)
    options: tuple[str, ...] = ()  # the fields of the problem that it reads, besides n
    max_n: int = MAX_N
    min_p: int = 0
    upper_width: Callable[[Problem], int] = lambda a: 1  # This is q, if only p is an option.

    def build(self, problem: Problem, exact: bool) -> Example:
        return self.function(*self.arguments(problem), exact)


def _typed(entries: str, exact: bool) -> Example:
    return Example(trimmed(as_banded(parse_rows(entries))))


def _bands(problem: Problem) -> tuple[int, int]:
    return min(problem.p, problem.n - 1), min(problem.q, problem.n - 1)


CATALOGUE = {
    "whole": GalleryEntry(
        "Small whole numbers",
        "A product of seeded integer factors, so its table can be checked by hand.",
        gallery.whole_numbers,
        lambda a: (a.n, *_bands(a), a.seed),
        ("p", "q", "seed"),
    ),
    "dominant": GalleryEntry(
        "Random, diagonally dominant",
        "The safe kind that implicit time steps produce: its LU needs no row exchange.",
        gallery.diagonally_dominant,
        lambda a: (a.n, *_bands(a), a.seed),
        ("p", "q", "seed"),
    ),
    "constant": GalleryEntry(
        "Constant diagonals",
        "A Toeplitz matrix, as in digital filters and finite differences.",
        gallery.constant_diagonals,
        lambda a: (a.n, a.p, parse_list(a.diagonals)),
        ("p", "q", "diagonals"),
    ),
    "laguerre": GalleryEntry(
        "Multiple Laguerre",
        "The recurrence of multiple orthogonal polynomials, where this factorization comes from.",
        gallery.multiple_laguerre,
        lambda a: (a.n, max(_bands(a)[0], 1)),
        ("p",),
        min_p=1,
    ),
    "pascal": GalleryEntry(
        "Pascal",
        "Binomial coefficients, which count lattice paths. Totally positive, and full.",
        gallery.pascal,
        max_n=PLAYER_P + 1,
    ),
    "hilbert": GalleryEntry(
        "Hilbert",
        "From least-squares fitting by polynomials. Full, and famously ill-conditioned.",
        gallery.hilbert,
        max_n=PLAYER_P + 1,
    ),
    "spline": GalleryEntry(
        "Cubic spline",
        "Diagonals 1, 4, 1: a natural spline through equally spaced points.",
        gallery.cubic_spline,
    ),
    "beam": GalleryEntry(
        "Beam",
        "Fourth differences: the sag of a loaded beam that rests on its two ends.",
        gallery.beam,
    ),
    "whittaker": GalleryEntry(
        "Whittaker smoother",
        "Smooths a noisy series by penalising its second differences, with weight 100.",
        gallery.whittaker,
    ),
    "convection": GalleryEntry(
        "Convection–diffusion",
        "Heat carried by a flow, with second-order upwind differences.",
        gallery.convection_diffusion,
    ),
    "poisson": GalleryEntry(
        "2-D Poisson",
        "Steady heat on a grid of N points, p to a row. A wide band that is mostly zeros.",
        gallery.poisson,
        lambda a: (a.n, a.p),
        ("p",),
        min_p=1,
        upper_width=lambda a: a.p,
    ),
    "typed": GalleryEntry(
        "Type your own",
        "Set N, and type over A on the page γ table. Files open on Solve your matrix.",
        _typed,
        lambda a: (sized_entries(a.entries, a.n),),
        ("entries",),
        max_n=TYPED_N,
    ),
}


def matrix_name(problem: Problem) -> str:
    if problem.upload:
        return problem.upload.title
    if problem.matrix == "typed":
        return "Typed in, from a reordered file" if problem.reordered else "Typed in"
    entry = CATALOGUE[problem.matrix]
    return f"{entry.title}, seed {problem.seed}" if "seed" in entry.options else entry.title


def typed_title(problem: Problem) -> str:
    """Tell a typed matrix from the user's others, by its size and its first entries."""
    rows = (row.split(",") for row in sized_entries(problem.entries, problem.n).split(";"))
    entries = "; ".join(" ".join(filter(None, row)) for row in rows)
    return f"Typed {problem.n}×{problem.n}: {shorten(entries, 18, placeholder=' …')}"


def largest_n(problem: Problem) -> int:
    entry = CATALOGUE[problem.matrix]
    if "p" not in entry.options:
        return entry.max_n
    q = problem.q if "q" in entry.options else entry.upper_width(problem)
    return min(entry.max_n, MAX_ENTRIES // (problem.p + q + 1))


def sized_entries(entries: str, n: int) -> str:
    """Crop the typed matrix to n rows, or extend it by the identity."""
    rows = [row.split(",")[:n] for row in entries.split(";")][:n]
    rows += [[""] * i + ["1"] for i in range(len(rows), n)]
    return ";".join(",".join(row + [""] * (n - len(row))) for row in rows)
