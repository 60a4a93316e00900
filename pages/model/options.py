"""The table of the options that a link can hold. Links are read, written and tested from it."""

from collections.abc import Callable, Collection
from dataclasses import dataclass
from functools import partial
from typing import Any, Literal

from darboux.base import UNIT_ROUNDOFF, split_list
from darboux.solving import MAX_STEPS
from pages.model import parsers
from pages.model.built import bands
from pages.model.catalogue import CATALOGUE, largest_n
from pages.model.limits import MAX_SEED, MOST_SHEETS, PLAYER_P
from pages.model.parsers import one_of, switch, whole
from pages.model.problem import PRESETS, RIGHT_HAND_SIDES, Problem

Parser = Callable[[str], Any]
PAGES = {
    "": "γ table",
    "factors": "Factors",
    "residual": "Residual",
    "stability": "Stability lab",
    "solve": "Solve your matrix",
    "lessons": "Lessons",
    "method": "The method",
    "eigenvalues": "Eigenvalues",
    "worksheet": "Worksheet",
}
# These stand in place of a page: an option of the problem, of an upload, or of every page's view.
PROBLEM, UPLOAD, EVERY_PAGE = "problem", "upload", "every page"


@dataclass(frozen=True)
class Option:
    name: str
    page: str
    parser_for: Callable[[Problem], Parser]  # A page may narrow it to what it shows.
    default_for: Callable[[Problem], Any]  # None leaves the choice to the page.
    applies: Callable[[Problem], bool] = lambda problem: True
    is_needed: Callable[[Problem], bool] = lambda problem: True  # Otherwise links leave it out.
    writer: Literal["server", "player"] = "server"
    stale_on: Collection[str] = ()  # A change of one of these options drops this one.


def _of_problem(
    name: str,
    parser_for: Callable[[Problem], Parser],
    default_for: Callable[[Problem], Any] | None = None,
    **columns: Any,
) -> Option:
    """Describe a field of `Problem`. Its default is the field's, unless one is given here."""
    return Option(name, PROBLEM, parser_for, default_for or (lambda a: getattr(a, name)), **columns)


def _of(page: str, name: str, parse: Parser, default: Any = None, **columns: Any) -> Option:
    return Option(name, page, lambda a: parse, lambda a: default, **columns)


def _is_upload(problem: Problem) -> bool:
    return problem.upload is not None


def _is_example(problem: Problem) -> bool:
    return problem.upload is None


def _reads(name: str) -> Callable[[Problem], bool]:
    return lambda a: _is_example(a) and name in CATALOGUE[a.matrix].options


def _default_n(problem: Problem) -> int:
    return problem.entries.count(";") + 1 if problem.matrix == "typed" else problem.n


def _default_diagonals(problem: Problem) -> str:
    known = dict(enumerate(split_list(Problem.diagonals), start=-2))
    return ",".join(known.get(k, "1") for k in range(-problem.p, problem.q + 1))


def _default_upper_start(problem: Problem) -> str:
    return problem.start if problem.start in PRESETS else "own"


def _start(side: int) -> Callable[[Problem], Parser]:
    return lambda a: lambda text: text if text in PRESETS else parsers.start(text, bands(a)[side])


def _columns(problem: Problem) -> int:
    return problem.upload.columns if problem.upload else 0


def right_hand_sides(problem: Problem) -> list[str]:
    return [name for name in RIGHT_HAND_SIDES if name != "file" or _columns(problem)]


# "band" stands for the p and q that the matrix really has, and "upload" for the file.
_SHAPE = ("matrix", "band")
_ENTRIES = (*_SHAPE, "upload", "p", "q", "seed", "diagonals", "entries", "ordering", "padding")
_MATRIX = (*_ENTRIES, "n")
_FACTORS = (*_MATRIX, "arithmetic", "start", "upper_start", "start_seed")

# The problem's options are read in this order, so each may depend on those above it.
_TABLE = (
    _of_problem("matrix", lambda a: one_of(["upload"] if a.upload else CATALOGUE)),
    _of_problem(
        "p",
        lambda a: whole(CATALOGUE[a.matrix].min_p, PLAYER_P),
        lambda a: 2 if a.matrix == "constant" else a.p,
        applies=_reads("p"),
    ),
    _of_problem("q", lambda a: whole(0, PLAYER_P), applies=_reads("q")),
    _of_problem(
        "diagonals",
        lambda a: partial(parsers.diagonals, p=a.p),
        _default_diagonals,
        applies=_reads("diagonals"),
    ),
    _of_problem("entries", lambda a: parsers.entries, applies=_reads("entries")),
    _of_problem("n", lambda a: whole(1, largest_n(a)), _default_n, applies=_is_example),
    _of_problem(
        "reordered", lambda a: switch, applies=_reads("entries"), is_needed=lambda a: a.reordered
    ),
    _of_problem(
        "ordering", lambda a: one_of(a.upload.orderings if a.upload else ()), applies=_is_upload
    ),
    _of_problem("padding", lambda a: parsers.padding, applies=_is_upload),
    _of_problem(
        "seed",
        lambda a: whole(0, MAX_SEED),
        is_needed=lambda a: _reads("seed")(a) or a.rhs == "random",
    ),
    _of_problem("arithmetic", lambda a: one_of(UNIT_ROUNDOFF)),
    _of_problem("start", _start(0)),
    _of_problem(
        "upper_start",
        _start(1),
        _default_upper_start,
        is_needed=lambda a: a.upper_start != _default_upper_start(a),
    ),
    _of_problem(
        "start_seed",
        lambda a: whole(0, MAX_SEED),
        is_needed=lambda a: "random" in (a.start, a.upper_start),
    ),
    _of_problem("rhs", lambda a: one_of(right_hand_sides(a)), is_needed=lambda a: a.rhs != "none"),
    _of_problem("b", lambda a: parsers.numbers, is_needed=lambda a: a.rhs == "typed"),
    _of_problem("column", lambda a: whole(1, _columns(a) or 1), is_needed=lambda a: a.column > 1),
    _of(UPLOAD, "private", str),
    _of(UPLOAD, "file", str),
    _of(UPLOAD, "file_b", lambda text: [parsers.numbers(column) for column in text.split(";")]),
    _of(UPLOAD, "permutation", parsers.permutation),
    _of(EVERY_PAGE, "present", switch, False),
    _of(EVERY_PAGE, "slide", whole(1), 0),
    _of(EVERY_PAGE, "deck", str),  # Without it, the slide is one of the built-in class.
    _of(EVERY_PAGE, "own", switch, False),  # The deck is the class with the link's matrix.
    _of(EVERY_PAGE, "slide_step", whole(0), 0, stale_on=["slide"]),
    _of("", "step", whole(0), 1, writer="player", stale_on=_FACTORS),
    _of("", "order", one_of(("row", "diagonal")), "row", writer="player"),
    _of("", "from", one_of(("l", "a")), "l", writer="player"),
    # With "upper", the step counts from the upper side's first cell.
    _of("", "side", one_of(("lower", "upper")), "lower", writer="player", stale_on=_FACTORS),
    _of("", "predict", whole(0, 1), 0, writer="player"),
    _of("", "tour", whole(0), 0, writer="player"),
    _of("", "handouts", switch, False),
    _of("", "sheet_p", whole(2, 4), 3),
    # The home page and the class show the answers to seeds 1 and 2.
    _of("", "sheet_seed", whole(0, MAX_SEED), 3),
    _of("", "sheets", whole(1, MOST_SHEETS), 1),
    _of("factors", "factor", whole(1), 1, stale_on=_MATRIX),
    _of("factors", "multiplied", whole(0), stale_on=_MATRIX),
    _of("residual", "solved", whole(0), 1, writer="player", stale_on=_FACTORS),
    _of("residual", "refined", whole(0, MAX_STEPS), 0, stale_on=(*_FACTORS, "rhs", "b", "column")),
    _of("residual", "stages", switch, False),
    _of("residual", "by_row", switch, False),
    _of("stability", "law", one_of(("n", "p"))),
    _of("stability", "measure", one_of(("growth", "backward", "forward")), "growth"),
    _of("stability", "plane", one_of(("line", "complex", "pair")), stale_on=_SHAPE),
    _of("stability", "axes", str, stale_on=_SHAPE),
    _of("stability", "window", str, stale_on=(*_ENTRIES, "plane", "axes")),
    _of("stability", "pins", str, stale_on=_SHAPE),
    _of("stability", "view", str, stale_on=_SHAPE),
    _of("stability", "complex", switch, False),
    _of("stability", "pictures", switch, False),
    _of("stability", "effect", switch, False),  # The link opens on Cause and effect.
    _of("stability", "precision", one_of(("float16", "float32", "float64"))),
    _of("eigenvalues", "frame", whole(0), 0, writer="player", stale_on=_FACTORS),
    _of("solve", "fractions", switch, False, stale_on=_MATRIX),
    _of("lessons", "lesson", str, "1"),
    _of("lessons", "setting", str, stale_on=["lesson"]),
    _of("lessons", "guess", whole(0), stale_on=["lesson"]),
    _of("lessons", "dragged", parsers.number, stale_on=["lesson", "setting"]),
)
OPTIONS = {option.name: option for option in _TABLE}
PROBLEM_OPTIONS = {option.name: option for option in _TABLE if option.page == PROBLEM}
VIEW_OPTIONS = {option.name: option for option in _TABLE if option.page not in (PROBLEM, UPLOAD)}


def as_text(value: object) -> str:
    return str(int(value)) if isinstance(value, bool) else str(value)
