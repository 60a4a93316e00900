"""The gallery as the sidebar offers it. The keys are stored in links."""

from collections.abc import Callable
from dataclasses import dataclass

from darboux import gallery
from darboux.banded import as_banded, trimmed
from darboux.gallery import Example
from darboux.limits import ANIMATED_P
from pages.model.problem import Problem, parse_list, parse_rows

MAX_N = 10**6
MAX_ENTRIES = 5 * 10**6  # N·(p+q+1): each viewer of a shared server holds a few such arrays
TYPED_N = 30


@dataclass(frozen=True)
class Entry:
    title: str
    about: str
    build: Callable[[Problem, bool], Example]
    options: tuple[str, ...] = ()  # the fields of the problem that it reads, besides n
    max_n: int = MAX_N
    min_p: int = 0


def _typed(problem: Problem, exact: bool) -> Example:
    rows = parse_rows(sized_entries(problem.entries, problem.n))
    return Example(trimmed(as_banded(rows)))


def _bands(problem: Problem) -> tuple[int, int]:
    return min(problem.p, problem.n - 1), min(problem.q, problem.n - 1)


CATALOGUE = {
    "whole": Entry(
        "Small whole numbers",
        "A product of seeded integer factors, so its table can be checked by hand.",
        lambda a, exact: gallery.whole_numbers(a.n, *_bands(a), a.seed, exact),
        ("p", "q", "seed"),
    ),
    "dominant": Entry(
        "Random, diagonally dominant",
        "The safe kind that implicit time steps produce: its LU needs no row exchange.",
        lambda a, exact: gallery.diagonally_dominant(a.n, *_bands(a), a.seed, exact),
        ("p", "q", "seed"),
    ),
    "constant": Entry(
        "Constant diagonals",
        "A Toeplitz matrix, as in digital filters and finite differences.",
        lambda a, exact: gallery.constant_diagonals(a.n, a.p, parse_list(a.diagonals), exact),
        ("p", "q", "diagonals"),
    ),
    "laguerre": Entry(
        "Multiple Laguerre",
        "The recurrence of multiple orthogonal polynomials, where this factorization comes from.",
        lambda a, exact: gallery.multiple_laguerre(a.n, max(_bands(a)[0], 1), exact),
        ("p",),
        min_p=1,
    ),
    "pascal": Entry(
        "Pascal",
        "Binomial coefficients, which count lattice paths. Totally positive, and full.",
        lambda a, exact: gallery.pascal(a.n, exact),
        max_n=ANIMATED_P + 1,
    ),
    "hilbert": Entry(
        "Hilbert",
        "From least-squares fitting by polynomials. Full, and famously ill-conditioned.",
        lambda a, exact: gallery.hilbert(a.n, exact),
        max_n=ANIMATED_P + 1,
    ),
    "spline": Entry(
        "Cubic spline",
        "Diagonals 1, 4, 1: a natural spline through equally spaced points.",
        lambda a, exact: gallery.cubic_spline(a.n, exact),
    ),
    "beam": Entry(
        "Beam",
        "Fourth differences: the sag of a loaded beam that rests on its two ends.",
        lambda a, exact: gallery.beam(a.n, exact),
    ),
    "whittaker": Entry(
        "Whittaker smoother",
        "Smooths a noisy series by penalising its second differences, with weight 100.",
        lambda a, exact: gallery.whittaker(a.n, exact),
    ),
    "convection": Entry(
        "Convection–diffusion",
        "Heat carried by a flow, with second-order upwind differences.",
        lambda a, exact: gallery.convection_diffusion(a.n, exact),
    ),
    "poisson": Entry(
        "2-D Poisson",
        "Steady heat on a grid of N points, p to a row. A wide band that is mostly zeros.",
        lambda a, exact: gallery.poisson(a.n, a.p, exact),
        ("p",),
        min_p=1,
    ),
    "typed": Entry(
        "Type your own",
        "Fill in the grid. A blank cell is a zero.",
        _typed,
        ("entries",),
        max_n=TYPED_N,
    ),
}


def largest_n(problem: Problem) -> int:
    entry = CATALOGUE[problem.matrix]
    if "p" not in entry.options:
        return entry.max_n
    q = problem.q if "q" in entry.options else problem.p if problem.matrix == "poisson" else 1
    return min(entry.max_n, MAX_ENTRIES // (problem.p + q + 1))


def sized_entries(entries: str, n: int) -> str:
    """The typed grid cropped to n rows, or extended by the identity."""
    rows = [row.split(",")[:n] for row in entries.split(";")][:n]
    rows += [[""] * i + ["1"] for i in range(len(rows), n)]
    return ";".join(",".join(row + [""] * (n - len(row))) for row in rows)
