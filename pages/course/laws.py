"""The lesson on how the growth depends on N and on p."""

from pages.course.lesson import Illustration, Lesson, Opening, Setting
from pages.figures.laws import growth_law
from pages.model.built import BuiltProblem
from pages.model.glossary import GROWTH
from pages.model.laws import against_n, against_p, finding
from pages.model.subject import describe_study


def _setting(label: str, matrix: str, law: str) -> Setting:
    return Setting(label, f"{matrix}&arithmetic=float64", view={"law": law})


_SETTINGS = {
    "bounded": _setting("(a) 2, 3, 1", "matrix=constant&n=100&p=2&diagonals=2,3,1", "n"),
    "rows": _setting("(b) Whittaker", "matrix=whittaker&n=100", "n"),
    "diagonals": _setting("(c) Random", "matrix=dominant&n=40&p=3", "p"),
}


def _law(built: BuiltProblem) -> Illustration:
    study = against_p(built) if built.problem.matrix == "dominant" else against_n(built)
    figure = growth_law(study, 340, with_present=False)
    about = f"{describe_study(built, study.variable, with_start=False)} {finding(study)}"
    return Illustration([figure], finding(study), about)


LAWS = Lesson(
    "How growth depends on N and p",
    Opening(
        "matrix=constant&n=100&p=3&diagonals=1,1,1,5,1&arithmetic=float64",
        _law,
        "This is the growth of random starts as N rises, for the diagonals 1, 1, 1, 5, 1.",
    ),
    "Take real starts at random. What does the growth do (a) for the triangular matrix with "
    "diagonals 2, 3, 1 as N rises, (b) for the Whittaker smoother as N rises, and (c) for a random "
    "matrix as p rises?",
    ("Bounded; bounded; like p", "Bounded; like N; like 3ᵖ", "Like N; like N²; like p²"),
    2,
    "The case",
    _SETTINGS,
    _law,
    "In (a) the columns settle, so later rows add no danger. In (b) real γ’s wander for ever. "
    "Among N rows, one comes within about 1/N of a breakdown, and the next γ has about the size N. "
    "Complex γ’s keep off the real line. In (c) each diagonal adds a factor, whose entries must "
    "cancel against those of all the others.",
    page="stability",
    definitions=(GROWTH,),
)
