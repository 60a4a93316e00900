"""The method in our own words, its cost, and the paper's errata."""

import streamlit as st

from darboux.notation import short
from pages.figures.cost import WIDTHS, N, cost_chart, counts
from pages.widgets.chart import chart

IDEA = r"""
A banded matrix has $p$ diagonals below the main one and $q$ above it. The Darboux factorization
writes it as a product of matrices that each have just one:

$$
A = L^{(1)} \cdots L^{(p)} \, U^{(1)} \cdots U^{(q)}.
$$

Solving $Ax = b$ then takes one short sweep for each factor. For $p = q = 1$ this is the familiar
tridiagonal algorithm.

The method is from D. Barrios Rolanía and J. C. García-Ardila, *A note on banded linear systems*,
[arXiv:2111.02698](https://arxiv.org/abs/2111.02698). The paper works out $q = 1$ and sketches the rest.
"""

TABLE = r"""
First comes $A = LU$, without row exchanges. What remains is to split $L$ into $p$ factors with ones
on their diagonals. Their other entries, with the pivots of $U$, make up the **γ table**.

| Notation | Meaning |
|---|---|
| Row $m$, column $L^{(s)}$ | entry $(m, m-1)$ of that factor; a matrix’s rows and columns count from 0 |
| Column $U$ | the pivots |
| $\gamma_k$ | the cells, numbered along the rows: $k = (m-1)(p+1) + s + 1$ |
| Starting data | the $p(p-1)/2$ boxed cells with $m + s \le p$ |
| Secondary diagonal $i$ | the cells with $m - p + s = i$; they multiply to $l_{i+p-1,\,i-1}$ |

The factors have $p(p-1)/2$ more entries than $L$ has. That many can be chosen, and each of the
others then follows from one entry of $L$.
"""

FILLING = r"""
**The paper’s formula.** An entry $l$ of $L$ is a sum of products, each a path up the table with one
cell in a row. Taken in the right order, only one path holds an unknown cell, so

$$
\gamma_k = \frac{l - \text{the other products}}{\Gamma},
$$

where $\Gamma$ is the rest of that path: the cells above $\gamma_k$ on its secondary diagonal. This is
the formula that the player shows.

**Peeling** reaches the same numbers with far less work. Write $L = L^{(1)} T$, where $T$ has one
diagonal fewer than the $w$ of $L$. With $g_m$ for row $m$ of the first column,

$$
g_m = \frac{L_{m,\,m-w}}{T_{m-1,\,m-w}}, \qquad T_{m,\cdot} = L_{m,\cdot} - g_m \, T_{m-1,\cdot}
$$

and the same again on $T$ gives $L^{(2)}$. For $q > 1$, write $U = DV$ with the pivots in $D$, and split
$V^\mathsf{T}$ like $L$. It has a table and starting data of its own, written $\gamma'_k$.
"""

STABILITY = r"""
A divisor that is zero is a **breakdown**, unless the numerator is zero too: then the cell is taken
as 0. A divisor that is merely small makes large γ’s that must cancel when the factors are multiplied.
The **growth** measures this:

$$
\rho = \frac{\bigl\| \, |L^{(1)}| \cdots |U^{(q)}| \, \bigr\|_\infty}{\|A\|_\infty}.
$$

With unit roundoff $u$, a solve has a backward error of up to about $u\rho$. The growth belongs to the
method and its start. The condition number belongs to $A$, and no method escapes it. The paper has no
stability analysis; the stability lab lets you make your own.
"""

RETURN = """
**So this is not the cheapest way to solve a banded system.** It needs the LU first, and it can be less
stable than the LU alone. In return it gives the bidiagonal factors themselves. They are the Darboux
transformations of multiple orthogonal polynomials, they show whether a matrix is totally positive, and
every solve with them is the same two-term recurrence. Where the solver here is quicker than a library’s,
that comes from one compiled pass without row exchanges, not from fewer operations.
"""

ERRATA = r"""
The app follows the paper with these corrections.

1. Nonzero starting data do not make every γ nonzero. For $p = 2$, the start $\gamma_2 = l_{1,0}$ gives
   $\gamma_3 = 0$, and $\gamma_5$ does not exist.
2. Zeros are allowed as starting data, since no starting value is ever a divisor.
3. The algorithm’s sums should end at $\sigma_{m-s+1}$, not at $\sigma_p$.
4. Above its diagonal $U$ has the entries of $A$, which need not be ones.
5. The closed form of $M_2$, and the total after it, lose the term $p(N-p)$. The count for each entry
   also leaves out the additions inside the sum.
6. The “$p + 1$ tridiagonal systems” are bidiagonal.
"""


def _cost() -> None:
    chart(
        cost_chart(),
        "cost",
        "Operations against p for the paper’s formula, its printed count, peeling and band LU",
    )
    paper, _, peeling, lu = (values[-1] for values in counts().values())
    st.write(
        f"The solid and dotted lines count each +, −, × and ÷ that this app’s own code performs for N = {N}. "
        f"At p = {WIDTHS[-1]}, band LU takes {lu:,} operations. Splitting its L then takes another "
        f"{peeling:,} by peeling, or {paper:,} by the paper’s formula, which is {short(paper / peeling, 2)} times as many."
    )
    st.write(RETURN)


with st.container(width=820):
    st.write(IDEA)
    for title, text in (
        ("The table", TABLE),
        ("Two ways to fill it", FILLING),
        ("What can go wrong", STABILITY),
    ):
        st.header(title, anchor=False)
        st.write(text)
    st.header("What it costs", anchor=False)
    _cost()
    st.header("Errata", anchor=False)
    st.write(ERRATA)
