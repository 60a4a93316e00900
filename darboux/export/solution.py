"""x under the user's own names: as CSV, as a workbook, and as text to paste."""

import io
import math
import re
from collections.abc import Sequence
from decimal import MAX_EMAX, MIN_EMIN, Context
from fractions import Fraction
from typing import Any, NamedTuple

from darboux.base.arithmetic import Array, Scalar
from darboux.base.errors import InputError
from darboux.base.notation import full
from darboux.export.plain import as_spreadsheet_text, plain_number, spreadsheet_csv
from darboux.export.subject import printable

# A fraction may be past the range of float64.
_DECIMALS = Context(prec=17, Emax=MAX_EMAX, Emin=MIN_EMIN)
_SHEET_ROWS, _SHEET_COLUMNS = 2**20, 2**14  # An Excel sheet has no more.
_UNKNOWN = "Unknown"


class NamedSolution(NamedTuple):
    x: Array
    unknowns: Sequence[str] = ()
    rhs_names: Sequence[str] = ()

    @property
    def names(self) -> Sequence[str]:
        """A header that only counts the columns, as pandas writes it, names nothing."""
        counts = ([str(first + j) for j in range(len(self.unknowns))] for first in (0, 1))
        return () if list(self.unknowns) in counts else self.unknowns

    @property
    def headings(self) -> list[str]:
        """Each column of x is named after its right-hand side, if that has a name."""
        if self.x.ndim > 1:
            return list(self.rhs_names) or [f"x{j + 1}" for j in range(self.x.shape[1])]
        name = "".join(self.rhs_names)
        says_nothing = len(name) < 2 or name.isdigit() or name.lower() == "rhs"
        return ["x" if says_nothing else f"x for {name}"]

    def csv(self) -> str:
        header, *rows = self._lines(self._columns() | self._fractions())
        return spreadsheet_csv(header, rows)

    def to_paste(self, with_names: bool) -> str:
        """Write the numbers with tabs between them, as a spreadsheet copies its cells."""
        columns = self._real_columns()
        lines = self._lines(columns) if with_names else zip(*columns.values(), strict=True)
        return "".join("\t".join(line) + "\n" for line in lines)

    def workbook(self, verdict: Sequence[tuple[str, str | float]]) -> bytes:
        from openpyxl import Workbook

        names = {_UNKNOWN: self.names} if self.names else {}
        numbers, fractions = self._real_columns(), self._fractions()
        header = [*names, *numbers, *fractions]
        if len(self.x) >= _SHEET_ROWS or len(header) > _SHEET_COLUMNS:
            raise InputError("x has more rows or columns than an Excel sheet. Write it as CSV.")
        book, file = Workbook(write_only=True), io.BytesIO()
        sheet, second = book.create_sheet("x"), book.create_sheet("Verdict")
        for each in (sheet, second):
            each.column_dimensions["A"].width = 24
        sheet.append([_cell(sheet, name) for name in header])
        # A spreadsheet would round a long numerator, so those are text.
        are_numbers = [False] * len(names) + [True] * len(numbers) + [False] * len(fractions)
        for row in zip(*names.values(), *numbers.values(), *fractions.values(), strict=True):
            sheet.append([_cell(sheet, *pair) for pair in zip(row, are_numbers, strict=True)])
        for label, value in verdict:
            second.append([label, _cell(second, str(value), not isinstance(value, str))])
        book.save(file)
        return file.getvalue()

    def _each(self) -> list[tuple[str, Array]]:
        return list(zip(self.headings, self.x.reshape(len(self.x), -1).T, strict=True))

    def _columns(self) -> dict[str, list[str]]:
        return {name: list(map(_decimal, x.tolist())) for name, x in self._each()}

    def _real_columns(self) -> dict[str, list[str]]:
        """A cell holds no complex number, so each of its parts gets a column."""
        if self.x.dtype.kind != "c":
            return self._columns()
        return {
            f"{name}, {part} part": list(map(full, values.tolist()))
            for name, x in self._each()
            for part, values in (("real", x.real), ("imaginary", x.imag))
        }

    def _fractions(self) -> dict[str, list[str]]:
        """A spreadsheet would take 1/2 for a date, so the two numbers of a fraction stand apart."""
        if self.x.dtype != object or all(value.denominator == 1 for value in self.x.flat):
            return {}
        return {
            f"{name}_{part}": [full(getattr(value, part)) for value in x]
            for name, x in self._each()
            for part in ("numerator", "denominator")
        }

    def _lines(self, columns: dict[str, list[str]]) -> list[Sequence[str]]:
        header, values = list(map(_as_text, columns)), list(columns.values())
        if self.names:
            header.insert(0, _UNKNOWN)
            values.insert(0, list(map(_as_text, self.names)))
        return [header, *zip(*values, strict=True)]


def _as_text(name: str) -> str:
    """A node's number or a year is safe as it is, and then matches the user's own cell."""
    return name if re.fullmatch("[1-9][0-9]{0,10}", name) else as_spreadsheet_text(name)


def _decimal(value: Scalar) -> str:
    if isinstance(value, Fraction) and value.denominator > 1:
        return str(_DECIMALS.divide(value.numerator, value.denominator))
    return plain_number(value)


def _cell(sheet: Any, text: str, is_number: bool = False) -> Any:
    """Left to itself, openpyxl would drop a float's last digit, and take “=A1” for a formula."""
    from openpyxl.cell import WriteOnlyCell

    cell = WriteOnlyCell(sheet, printable(text))
    cell.data_type = "n" if is_number and math.isfinite(float(text)) else "s"
    return cell
