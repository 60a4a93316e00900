"""Text and CSV, at full precision."""

import csv
import io
from collections.abc import Iterable, Iterator, Sequence

from darboux.base.arithmetic import Array, Scalar, to_float
from darboux.base.notation import full, gamma_name
from darboux.export.cells import Cell, cell_rows, column_names
from darboux.export.subject import printable
from darboux.factor.factors import Factors
from darboux.factor.table import GammaTable


def table_text(table: GammaTable) -> str:
    """Write aligned columns, with the starting data in brackets."""

    def text(cell: Cell) -> str:
        name = gamma_name(cell.k, table.side)
        if cell.value is None:
            return f"{name}: {'breakdown' if cell.kind == 'breakdown' else '-'}"
        equation = f"{name} = {full(cell.value)}"
        return f"[{equation}]" if cell.kind == "start" else equation

    rows = [["m", *column_names(table)]]
    rows += [[str(row[0].m), *map(text, row)] for row in cell_rows(table)]
    widths = [max(len(row[c]) for row in rows if c < len(row)) for c in range(table.p + 2)]
    return "".join("   ".join(map(str.ljust, row, widths)).rstrip() + "\n" for row in rows)


def table_csv(*tables: GammaTable) -> str:
    """Write one line for each cell."""
    exact = tables[0].values.dtype == object
    lines = (
        [table.side, cell.k, cell.m, cell.s, cell.kind, *_value(cell.value, exact)]
        for table in tables
        for row in cell_rows(table)
        for cell in row
    )
    return _csv(["side", "k", "m", "s", "kind", *_value_header(exact)], lines)


def factors_csv(f: Factors) -> str:
    """Write one line for each entry on a factor's two diagonals. Rows and columns count from 0."""
    exact = f.arithmetic == "exact"

    def lines() -> Iterator[list[object]]:
        for letter, factors in (("L", f.lower), ("U", f.upper)):
            for s, factor in enumerate(factors, start=1):
                for i in range(f.n):
                    if factor.is_lower and i > 0:
                        yield [f"{letter}{s}", i, i - 1, *_value(factor.off[i - 1], exact)]
                    yield [f"{letter}{s}", i, i, *_value(factor.diagonal[i], exact)]
                    if not factor.is_lower and i < f.n - 1:
                        yield [f"{letter}{s}", i, i + 1, *_value(factor.off[i], exact)]

    return _csv(["factor", "row", "column", *_value_header(exact)], lines())


def column_csv(values: Array, name: str) -> str:
    return _csv([name], ([plain_number(value)] for value in values.tolist()))


def numbers_csv(x: Array) -> str:
    """Write a line for each row, and no header: the next program in a pipe wants numbers alone."""
    return "".join(
        ",".join(map(plain_number, row)) + "\n" for row in x.reshape(len(x), -1).tolist()
    )


def plain_number(value: Scalar) -> str:
    """A real number among complex ones is written as real, or a spreadsheet would see text."""
    return full(value if value.imag else value.real)


def spreadsheet_csv(header: Sequence[str], lines: Iterable[Sequence[object]]) -> str:
    return with_encoding_mark(_csv(header, lines))


def with_encoding_mark(text: str) -> str:
    """Without this mark Excel misreads every letter beyond ASCII."""
    return text if text.isascii() else f"\ufeff{text}"


def as_spreadsheet_text(text: str) -> str:
    """Put an apostrophe before a text that a spreadsheet would take for a formula or a number."""
    text = printable(text).strip()
    is_safe = any(letter.isalpha() for letter in text) and text[0] not in "=+-@"
    return text if is_safe else f"'{text}"


def _value_header(exact: bool) -> list[str]:
    # Spreadsheets take 7/3 for a date, so a fraction comes with its decimal.
    return ["value", "decimal"] if exact else ["value"]


def _value(value: Scalar | None, exact: bool) -> list[str]:
    if value is None:
        return [""] * (1 + exact)
    return [full(value), full(to_float(value))] if exact else [full(value)]


def _csv(header: Sequence[str], lines: Iterable[Sequence[object]]) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(header)
    writer.writerows(lines)
    return text.getvalue()
