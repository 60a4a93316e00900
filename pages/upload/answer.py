"""The answer of an upload: its verdict, the ways to take x away, and x as a table and a plot."""

import math
from collections.abc import Callable
from typing import Literal

import numpy as np
import pandas as pd
import streamlit as st

from darboux.base import approximate, count, quote, short
from darboux.export import NamedSolution, plain_number, printable
from darboux.solving import Solution, verdict_rows
from pages.figures.solutions import MOST_LINES, solutions
from pages.model.limits import CLIPBOARD_ENTRIES, WORKBOOK_ENTRIES
from pages.model.upload import Upload
from pages.widgets import messages, session
from pages.widgets.assets import asset
from pages.widgets.chart import chart
from pages.widgets.downloads import download

_ROWS_IN_VIEW = 7
_TABLE_ROWS = 1000
_COPY = """<div class="toolbar">
  <button value="numbers">Copy x</button><button value="named">Copy with names</button>
</div>"""


def show_verdict(upload: Upload, solution: Solution) -> None:
    say: Callable[[str], None]
    if solution.digits == math.inf:
        say = messages.success
        sentence = (
            "Solved in fractions, by elimination with row exchanges. A is not singular, and this x "
            "is exact for the numbers as you gave them."
        )
    elif solution.method == "lapack":
        # A small residual alone does not make x a solution: the system may have none.
        did = "solved this system" if solution.digits else "gave this x"
        reason = next((str(a) for a in reversed(upload.attempts) if a.method == "darboux"), "")
        say = messages.warning
        sentence = (
            f"LAPACK {did} with row exchanges; the Darboux factorization did not. "
            f"{reason} {solution.warning or _trusted(solution)}"
        )
    elif solution.warning:
        say, sentence = messages.warning, f"The Darboux factors gave this x. {solution.warning}"
    else:
        say, sentence = messages.success, f"Solved from the Darboux factors. {_trusted(solution)}"
    if upload.b is None:
        st.markdown("**A test, not your answer:** for b = A·1, every entry of x should be 1.")
        say = messages.caption if say is messages.success else say
    say(sentence)


def _trusted(solution: Solution) -> str:
    return f"About {count(int(solution.digits), 'digit')} of x can be trusted."


def show_correction(upload: Upload) -> None:
    if not (correction := upload.correction):
        return
    name, in_a, in_b, earlier = correction
    changes = [
        f"{count(k, 'entry', 'entries')} of {part}" for k, part in ((in_a, "A"), (in_b, "b")) if k
    ]
    since = "the last version" if name == upload.name else quote(name, 40)
    sentence = f"Since {since}, {' and '.join(changes) or 'no entry'} changed."
    if changes and earlier is not None:
        moved, size = abs(upload.trusted_x - earlier).max(), abs(earlier).max()
        share = (
            f", which is {short(100 * moved / size, 2)}% of its largest entry before"
            if size
            else ""
        )
        sentence += f" x moved by up to {short(moved, 3)}{share}. The earlier x is drawn faintly."
    st.markdown(f":material/compare_arrows: {messages.plain(sentence)}")


def show_x(upload: Upload, solution: Solution) -> None:
    named = NamedSolution(solution.x, upload.system.unknowns, upload.system.rhs_names)
    _downloads(upload, solution, named)
    x = approximate(solution.x)
    names = upload.rhs_names if x.ndim > 1 else named.headings
    earlier = upload.correction.x if upload.correction else None
    left, right = st.columns([1, 1] if x.ndim > 1 else [2, 3], gap="small")
    with left.container(key="x-table"):
        _table(named, names)
    with right:
        figure = solutions(x, named.names, names, earlier)
        chart(figure, "solution", "The solution by row", about(upload))
    if upload.n > _TABLE_ROWS:
        st.caption(f"The table has the first {_TABLE_ROWS:,} rows. The downloads have all.")
    if len(names) > MOST_LINES:
        st.caption(f"These are {MOST_LINES} of {len(names):,} solutions. The downloads have all.")


def about(upload: Upload) -> str:
    return f"{printable(upload.title)}; N = {upload.n:,}."


def _table(named: NamedSolution, names: list[str]) -> None:
    """The cells are plain numbers, since a user may copy them."""
    x = named.x.reshape(len(named.x), -1)[:_TABLE_ROWS, :MOST_LINES]
    values = np.vectorize(plain_number)(x) if x.dtype.kind == "c" else approximate(x)
    table = pd.DataFrame(values, columns=names[:MOST_LINES]).rename_axis("Row, from 0")
    if named.names:
        table.index = pd.Index(named.names[:_TABLE_ROWS], name="Unknown")
    digits = st.column_config.NumberColumn(format="%.6g" if len(names) > 1 else "%.12g")
    formats = {} if x.dtype.kind == "c" else dict.fromkeys(table.columns, digits)
    if x.dtype == object and len(names) == 1:
        table["As a fraction"] = list(map(plain_number, x[:, 0]))
    height: int | Literal["content"] = "content" if len(x) <= _ROWS_IN_VIEW else 280
    st.dataframe(table, height=height, column_config=formats, alt="The solution x")


def _downloads(upload: Upload, solution: Solution, named: NamedSolution) -> None:
    def workbook() -> bytes:
        has_rhs = upload.b is not None
        return named.workbook(verdict_rows(solution, upload.title, has_rhs, upload.system.doubt))

    size, name = solution.x.size, "x-test" if upload.b is None else "x"
    with st.container(
        horizontal=True, vertical_alignment="center", gap="xsmall", key="for-readers"
    ):
        download("x as CSV", named.csv, f"{name}.csv")
        if size <= WORKBOOK_ENTRIES:
            download("x as Excel", workbook, f"{name}.xlsx")
        if size > CLIPBOARD_ENTRIES:
            too_long = "Copy" if size <= WORKBOOK_ENTRIES else "Copy or a workbook"
            st.caption(f"With {size:,} numbers, x is too long for {too_long}.", width="content")
            return
        # The browser grants the clipboard only to a click, so the text must be there before it.
        texts = session.cached(
            "clipboard",
            solution,
            lambda: {
                "numbers": named.to_paste(with_names=False),
                "named": named.to_paste(with_names=True) if named.names or named.x.ndim > 1 else "",
            },
        )
        css = asset("toolbar.css") + "button { height: 2.5rem; }"
        copy = st.components.v2.component(
            "copy", html=_COPY, css=css, js=asset("copy.js", "upload")
        )
        copy(key="copy-x", data=texts, width="content")
