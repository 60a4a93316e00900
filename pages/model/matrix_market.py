"""Writing [A | b] as Matrix Market text, whose entries may be fractions."""

from collections.abc import Sequence

from darboux.base import Scalar, full
from pages.model.problem import as_typed

FORMAT = 1  # This is the version of the problem file.
Entry = tuple[int, int, Scalar]


def matrix_market(
    shape: tuple[int, int], entries: Sequence[Entry], comments: Sequence[str] = ()
) -> str:
    """The second line tells the reader that all columns past the square are right-hand sides."""
    is_complex = any(isinstance(value, complex) for _, _, value in entries)

    def text(value: Scalar) -> str:
        return f"{full(value.real)} {full(value.imag)}" if is_complex else as_typed(value)

    lines = [
        f"%%MatrixMarket matrix coordinate {'complex' if is_complex else 'real'} general",
        f"%darboux-problem {FORMAT}",
        *comments,
        f"{shape[0]} {shape[1]} {len(entries)}",
        *(f"{i + 1} {j + 1} {text(value)}" for i, j, value in entries),
    ]
    return "\n".join(lines) + "\n"


def dense_matrix_market(rows: Sequence[Sequence[Scalar]]) -> str:
    entries = [(i, j, value) for i, row in enumerate(rows) for j, value in enumerate(row) if value]
    return matrix_market((len(rows), len(rows[0])), entries)
