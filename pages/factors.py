"""The factors: one by one, and multiplied back into A."""

import streamlit as st

from darboux.base import BandedMatrix, count, leading, short
from darboux.export import factors_csv, table_csv
from darboux.factor import (
    Factors,
    as_band,
    difference,
    entry_name,
    has_starting_data,
    trimmed_product,
)
from pages.figures import matrices
from pages.figures.matrices import NUMBERS_N, PICTURE_N
from pages.figures.palette import ALERT, DARBOUX, factor_colours
from pages.model.glossary import GROWTH
from pages.model.limits import CSV_ENTRIES, PLAYER_N
from pages.model.parsers import whole
from pages.model.subject import describe
from pages.widgets import controls, messages, session, slides
from pages.widgets.budget import factored_problem
from pages.widgets.chart import chart
from pages.widgets.downloads import download
from pages.widgets.failure import factorization
from pages.widgets.notices import is_reordered, matrix_notices


def show() -> None:
    matrix_notices()
    built = factored_problem()
    if (f := factorization(built)) is None:
        return
    A, factors, colours = built.A, f.lower + f.upper, factor_colours(f.p, f.q)
    product = count(len(factors), "bidiagonal matrix", "bidiagonal matrices")
    messages.introduction(
        f"{_name()}{', reordered,' * is_reordered()} is the product of {product}."
    )
    picked = session.option("factor", whole(1, len(factors)))
    equation = _equation(A, f, colours, picked)
    st.html(equation or matrices.strip(A, factors[:26], colours[:26], picked - 1, _name()))
    if len(factors) > 26:
        st.caption("The first 26 factors are drawn.")
    # The two parts stand side by side only while two matrices of numbers fit.
    parts = st.container(key="below-equation" if equation else "below-pictures")
    is_split = slides.shows("both") if slides.current() else _is_narrow(f)
    left, right = parts.columns(2, gap="medium") if is_split else (parts, parts)
    if slides.shows("both", "factor"):
        with left:
            _one_factor(f, picked, colours[picked - 1])
    if slides.shows("both", "product"):
        with right:
            _multiplied(f)
    if not slides.current():
        _difference(A, f)
        _downloads(f)


def _name() -> str:
    matrix = session.built_problem().matrix
    return "A" if matrix.factored is matrix.A else "A + E"


def _about(f: Factors) -> str:
    return describe(session.built_problem(), f.arithmetic)


def _equation(A: BandedMatrix, f: Factors, colours: list[str], picked: int) -> str | None:
    if f.n > NUMBERS_N:
        return None
    factors = zip(f.lower + f.upper, colours, strict=True)
    named = [(factor.name, as_band(factor, f.n), colour) for factor, colour in factors]
    return matrices.equation([(_name(), A, DARBOUX), *named], picked)


def _is_narrow(f: Factors) -> bool:
    return f.n <= 8 and all(len(short(x)) <= 4 for x in f.table.values.flat)


def _one_factor(f: Factors, picked: int, colour: str) -> None:
    factors = f.lower + f.upper
    st.header("Pick a factor", anchor=False)
    binding, names = controls.view("factor", picked), {i: x.name for i, x in enumerate(factors, 1)}
    if len(factors) <= 26:
        controls.buttons("Factor", binding, names, label_visibility="collapsed")
    else:
        controls.select("Factor", binding, names, width=200)
    factor = factors[picked - 1]
    kind = "below" if factor.is_lower else "above"
    shape = f"has its diagonal, and one {kind} it" if f.q or factor.is_lower else "is diagonal"
    has_start = has_starting_data(f, picked)
    st.write(f"**{factor.name}** {shape}." + " Its starting data are boxed." * has_start)
    top = as_band(factor, f.n if f.n <= NUMBERS_N else 6)
    if f.n > NUMBERS_N:
        left, right = st.columns([2, 3])
        with left:
            picture = matrices.heat_map(as_band(factor, PICTURE_N), colour)
            chart(picture, "factor-map", f"The sizes of the entries of {factor.name}", _about(f))
        with right:
            chart(
                matrices.factor_lines(factor, colour),
                "factor-lines",
                f"The entries of {factor.name} by row",
                _about(f),
            )
        shown = f"The heat map shows the first {PICTURE_N} rows. " * (f.n > PICTURE_N)
        st.caption(f"{shown}The top left corner, with its γ names:")
    st.html(matrices.numbers(top, colour, factor.name, lambda i, j: _entry_style(f, picked, i, j)))


def _entry_style(f: Factors, picked: int, i: int, j: int) -> tuple[str, str]:
    """Return the CSS classes and the γ name of entry (i, j) in a factor."""
    name, is_start = entry_name(f, picked, i, j)
    return "fresh" * bool(name) + " boxed" * is_start, name


def _multiplied(f: Factors) -> None:
    factors = f.lower + f.upper
    total = len(factors)
    st.header("Multiply them back", anchor=False)
    taken = session.option("multiplied", whole(0, total), min(2, total))
    binding = controls.view("multiplied", taken)
    controls.slider(
        "Factors multiplied",
        binding,
        0,
        total,
        label_visibility="collapsed",
        format=f"%d of {total}",
    )
    P = trimmed_product(f, taken, min(f.n, PICTURE_N))
    p, q = P.p, P.q
    names = [factor.name for factor in factors[:taken]]
    product = "".join(names if taken <= 6 else [*names[:2], " ⋯ ", names[-1]]) or "I"
    result = f" = {_name()}" if taken == total else " = L" if taken == f.p > 0 else ""
    st.write(f"**{product}{result}** has {count(p, 'diagonal')} below the main one and {q} above.")
    if f.n > NUMBERS_N:
        picture = matrices.heat_map(P, DARBOUX)
        chart(picture, "product-map", f"The sizes of the entries of {product}", _about(f))
        return
    newest = q if taken > f.p else -p
    st.html(matrices.numbers(P, DARBOUX, product, lambda i, j: ("fresh" * (j - i == newest), "")))


def _difference(A: BandedMatrix, f: Factors) -> None:
    top = leading(A, PLAYER_N)
    E, size = session.cached("difference", f, lambda: difference(top, f))
    rows = f" in the first {top.n} rows" * (top.n < A.n)
    if not E.ab.any():
        st.write(f"Multiplied out, the factors give {_name()}: the difference is exactly 0{rows}.")
        return
    st.header(f"{_name()} minus the product of all factors", anchor=False)
    st.write(
        f"Rounding in {f.arithmetic} leaves a difference{rows}. Its largest entry is "
        f"**{short(size, 2)}** times A’s largest; the growth is {short(f.growth, 3)}."
    )
    st.caption(GROWTH)
    if f.n <= NUMBERS_N:
        st.html(matrices.numbers(E, ALERT, "A minus the product"))
    else:
        picture = matrices.heat_map(leading(E, PICTURE_N), ALERT)
        chart(
            picture, "difference-map", "The sizes of the entries of A minus the product", _about(f)
        )


def _downloads(f: Factors) -> None:
    if f.n * (f.p + f.q + 1) > CSV_ENTRIES:
        st.caption(
            f"Downloads end at {CSV_ENTRIES:,} entries. "
            "The Python snippet on the γ table page gives all of them."
        )
        return
    tables = [table for table in (f.table, f.upper_table) if table]
    with st.container(horizontal=True, key="extras"):
        download("Factors as CSV", lambda: factors_csv(f), "factors.csv")
        download("γ table as CSV", lambda: table_csv(*tables), "gamma-table.csv")


show()
