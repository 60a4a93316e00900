"""The costliest links that the app allows: `python -m benchmarks.links`. It takes two minutes.

A link may cost four times the processor time of its own factoring, or a second if that is more.
"""

import logging
import time
from collections.abc import Callable, Iterator
from typing import NamedTuple
from urllib.parse import parse_qsl

from streamlit.testing.v1 import AppTest

from benchmarks.measuring import run, show
from benchmarks.serving import ROOT
from pages.model import link
from pages.model.built import build_problem

WORST = 3
PAGES = {
    "gamma_table": ("",),
    "factors": ("multiplied=24",),
    "residual": ("", "refined=5"),
    "stability": ("", "measure=backward&plane=complex"),
    "eigenvalues": ("",),
    "stability laws": ("law=n", "law=p"),
}
_WIDE = "matrix=dominant&p=12&q=12"
_FULL = ";".join(
    ",".join(f"{1 + 99 * (i == j)}/{1 + (7 * i + j * j) % 9}" for j in range(30)) for i in range(30)
)
_LONG = f"{3**2070}/{7**1170}", f"{11**950}/{13**888}"
PROBLEMS = (
    f"{_WIDE}&n=200&arithmetic=exact&start=random",
    f"{_WIDE}&n=200&arithmetic=exact",
    "matrix=whole&p=12&q=12&n=200&arithmetic=exact",
    "matrix=dominant&p=3&q=3&n=200&arithmetic=exact&start=random",
    "matrix=laguerre&p=5&n=200&arithmetic=exact",
    "matrix=laguerre&p=2&n=200&arithmetic=exact",
    "matrix=hilbert&n=13&arithmetic=exact&start=random",
    f"matrix=typed&n=30&arithmetic=exact&start=random&entries={_FULL}",
    f"{_WIDE}&n=200&arithmetic=float64&start=golden",
    f"{_WIDE}&n=8000&arithmetic=float16",
    "matrix=dominant&p=2&q=2&n=200000&arithmetic=float16",
    f"{_WIDE}&n=200000&arithmetic=float64&start=random",
    f"{_WIDE}&n=200000&arithmetic=float32&start=golden",
    "matrix=dominant&p=2&q=2&n=1000000&arithmetic=float64",
    "matrix=beam&n=1000000&arithmetic=float64&start=golden",
    "matrix=constant&n=200&diagonals=1e-300,0.3,1e300,0.7&arithmetic=float64&start=1",
    "matrix=constant&n=200&diagonals=1e-300,0.3,1e300,0.7&arithmetic=exact&start=1",
    "matrix=dominant&p=2&q=12&n=200&arithmetic=float64",
    "matrix=poisson&p=12&n=200&arithmetic=exact&start=1e-300",
    f"matrix=constant&n=200&p=0&rhs=ones&diagonals={_LONG[0]},{_LONG[1]}",
    f"matrix=constant&n=200&p=1&diagonals={_LONG[0]},{_LONG[1]},{_LONG[0]}",
    f"matrix=constant&n=200&p=2&diagonals={_LONG[0]},3,{_LONG[1]}",
    "n=200&rhs=typed&b=" + ",".join(f"1/{10**12 + k}" for k in range(200)),
)


class Cost(NamedTuple):
    excess: float  # The rule holds up to 1.
    seconds: float
    factoring: float
    query: str


def processor_time(call: Callable[[], object]) -> float:
    begun = time.process_time()
    call()
    return time.process_time() - begun


def factoring_time(query: str) -> float:
    built = build_problem(link.problem_at(query))
    return processor_time(lambda: built.outcome)


def link_time(page: str, query: str) -> float:
    app = AppTest.from_file(str(ROOT / "pages" / "_shell.py"), default_timeout=600)
    app.query_params.update(parse_qsl(query))
    seconds = processor_time(app.switch_page(f"{page.split()[0]}.py").run)
    assert not app.exception, (page, query, app.exception)
    return seconds


def warm_up() -> None:
    """Load the imports and each arithmetic's kernels, which a server does only once."""
    for page in PAGES:
        link_time(page, "")
    for arithmetic in ("float64", "float32"):
        for start in ("random", "golden"):
            link_time("residual", f"{_WIDE}&n=20000&arithmetic={arithmetic}&start={start}")


def links() -> None:
    logging.disable(logging.WARNING)  # Streamlit warns at each run that it has no browser.
    warm_up()
    costs = {page: list[Cost]() for page in PAGES}
    for problem in PROBLEMS:
        factoring = factoring_time(problem)
        for page, views in PAGES.items():
            for view in views:
                query = "&".join(filter(None, (view, problem)))
                seconds = link_time(page, query)
                excess = seconds / max(4 * factoring, 1)
                costs[page].append(Cost(excess, seconds, factoring, query[:90]))

    def rows() -> Iterator[list[str]]:
        for page, measured in costs.items():
            over = f"{sum(cost.excess > 1 for cost in measured)} of {len(measured)}"
            for excess, seconds, factoring, query in sorted(measured, reverse=True)[:WORST]:
                figures = (f"{x:.2f}" for x in (seconds, factoring, excess))
                yield [page, over, f"`{query}`", *figures]

    header = [
        "Page",
        "Links over the limit",
        "Link",
        "Seconds",
        "Its factoring",
        "Against the limit",
    ]
    show("The processor time of the worst links", header, rows())


if __name__ == "__main__":
    run(links)
