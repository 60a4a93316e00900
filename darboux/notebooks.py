"""How results show in Jupyter. The HTML comes from a higher layer than their classes."""

import math

from darboux.base.notation import count, short
from darboux.export.html import paragraph, table_html, vector_html
from darboux.factor.table import GammaTable
from darboux.solving.factorization import Factorization
from darboux.solving.results import Solution


def factorization_html(f: Factorization) -> str:
    names = [factor.name for factor in f.lower + f.upper]
    product = " ".join(names if len(names) <= 8 else [names[0], "⋯", names[-1]])
    heading = (
        f"A = {product}, with N = {f.n:,}, p = {f.p}, q = {f.q}, in {f.arithmetic} arithmetic. "
        f"The growth is {short(f.growth, 3)}."
    )
    tables = [table_html(table) for table in (f.table, f.upper_table) if table]
    return f"<div>{paragraph(heading)}{''.join(tables)}</div>"


def solution_html(solution: Solution) -> str:
    method = "the Darboux factors"
    if solution.method == "lapack":
        method = "row exchanges" if solution.attempts[-1].exact else "LAPACK, with row exchanges"
    if solution.digits == math.inf:
        trust = "It is exact."
    elif not solution.digits:
        trust = "No digit can be trusted."
    else:
        trust = f"About {count(int(solution.digits), 'digit')} can be trusted."
    lines = filter(None, [f"This x comes from {method}. {trust}", solution.warning])
    return f"<div>{''.join(map(paragraph, lines))}{vector_html(solution.x)}</div>"


def register() -> None:
    """Give each class the method that Jupyter looks for."""
    shown = {Factorization: factorization_html, GammaTable: table_html, Solution: solution_html}
    for result, as_html in shown.items():
        result._repr_html_ = as_html  # type: ignore[attr-defined]
