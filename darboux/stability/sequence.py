"""For p = 2, one hidden sequence y decides the table: g(m, 2) = −y_m / y_(m−1)."""

from darboux.base.arithmetic import Array, Scalar, scalars


def hidden_sequence(L: Array, start: Scalar) -> list[Scalar]:
    """Begin with 1 and γ₂ − L[1, 0], and go on by Ly = 0. A zero breaks the table one row on."""
    rows = scalars(L)
    y = [rows[0][0], start - rows[1][1]]
    for _, near, far in rows[2:]:
        y.append(-near * y[-1] - far * y[-2])
    return y
