"""What each way to the factors costs, against p."""

from functools import cache

import numpy as np

from darboux.base import Array
from darboux.factor import lu_operations, printed_operations, table_operations
from pages.figures.charts import LogScale, Spec, figure, whole_axis
from pages.figures.palette import DARBOUX, LAPACK

N = 100
WIDTHS = range(2, 11)


@cache
def counts() -> dict[str, Array]:
    return {
        "The paper’s formula, after LU": np.array(
            [table_operations("paper", N, p) for p in WIDTHS]
        ),
        "Its printed count": np.array([printed_operations(N, p) for p in WIDTHS]),
        "Peeling, after LU": np.array([table_operations("peel", N, p) for p in WIDTHS]),
        "Band LU itself, q = 1": np.array([lu_operations(N, p, 1) for p in WIDTHS]),
    }


def cost_chart() -> Spec:
    scale = LogScale(*counts().values())
    looks = [
        ("#a9744f", "solid", "square"),
        ("#a9744f", "dash", "square-open"),
        (DARBOUX, "solid", "circle"),
        (LAPACK, "dot", "diamond-open"),
    ]
    traces = [
        scale.series(
            name,
            np.array(WIDTHS),
            values,
            colour,
            line={"dash": dash},
            marker={"symbol": symbol, "size": 9},
        )
        for (name, values), (colour, dash, symbol) in zip(counts().items(), looks, strict=True)
    ]
    return figure(
        traces, 380, xaxis=whole_axis("p", WIDTHS[-1]), yaxis=scale.axis(f"Operations at N = {N}")
    )
