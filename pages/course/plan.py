"""The 50-minute class. `docs/teaching.md` lists it, and links store each slide's number."""

from pages.model.deck import Slide

_FIRST = "matrix=whole&n=6&p=3&q=1"
_LAB = "matrix=constant&arithmetic=float64"
_LAGUERRE = "matrix=laguerre&p=2"

# Each caption must stay true whatever is dragged on its slide.
CLASS = (
    Slide(
        "How does a banded matrix split into bidiagonal ones?",
        "",
        f"{_FIRST}&tour=1",
        stops=(1, 2, 3, 4, 5, 6),
    ),
    Slide(
        "Between two wires, just one path has an unknown cell.",
        "",
        f"{_FIRST}&step=1",
        stops=(1, 2, 3, 4, 5, 6, 7, 8, 9, 12),
    ),
    Slide(
        "Your turn: what is the next cell?",
        "",
        f"{_FIRST}&seed=2&step=0&predict=1",
        stops=(0, 1, 2, 3, 4, 5, 6, 12),
    ),
    Slide(
        "A bidiagonal solve has only two terms in each row.",
        "residual",
        _FIRST,
        stops=(1, 2, 3, 6, 12, 18, 19, 20, 24, 25),
        part="player",
    ),
    Slide(
        "Another start gives other factors. Does every start work?",
        "",
        f"{_FIRST}&step=12",
        steps=("start=1,2,1", "start=0,2,1", "start=1.9,2,1", "start=2,2,1"),
    ),
    Slide(
        "Where do the breakdowns come from?",
        "lessons",
        "lesson=9",
        steps=(
            "guess=&setting=forgetting",
            "guess=0&setting=forgetting",
            "guess=0&setting=wandering",
            "guess=0&setting=complex",
        ),
    ),
    Slide(
        "What does rounding do to a breakdown?",
        "lessons",
        "lesson=3",
        steps=("guess=&setting=float64", "guess=0&setting=float64", "guess=0&setting=exact"),
    ),
    Slide(
        "Which starts are safe, and what spoils the others?",
        "stability",
        f"{_LAB}&n=12&p=2&diagonals=2,3,1&window=0,4,-1,1",
        steps=("start=2.6", "start=2.34", "start=2.999", "start=1.5"),
        part="picture",
    ),
    Slide(
        "Growth belongs to the start, the condition number to A.",
        "stability",
        f"{_LAB}&n=14&p=3&diagonals=1,1,1,5,1&window=-1.5,1.5,-1.5,1.5",
        steps=("start=0.5,0.5,0.5", "start=-0.21,0.5,0.5", "start=0.5,0.35,0.5"),
        part="condition",
    ),
    Slide(
        "Can poor factors still give a good answer?",
        "lessons",
        "lesson=7",
        steps=(
            "guess=&setting=grid",
            *(f"guess=0&setting={name}" for name in ("grid", "narrow", "wide", "pivot")),
        ),
    ),
    Slide(
        "Moving a factor to the back keeps the eigenvalues.",
        "eigenvalues",
        f"{_LAGUERRE}&n=5",
        stops=(0, 1, 2, 3, 5, 8, 12, 16),
        part="player",
    ),
    Slide(
        "The γ’s can give eigenvalues that NumPy loses.",
        "eigenvalues",
        _LAGUERRE,
        steps=("n=10", "n=20", "n=30", "n=60"),
        part="comparison",
    ),
    Slide("Splitting L costs operations on top of band LU’s.", "method", "", part="chart"),
)
