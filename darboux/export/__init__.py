"""Tables, factors and solutions as text, CSV and LaTeX."""

from darboux.export.cells import Cell, cell_rows, column_names
from darboux.export.files import write_whole
from darboux.export.latex import factors_latex, table_latex
from darboux.export.plain import (
    as_spreadsheet_text,
    column_csv,
    factors_csv,
    numbers_csv,
    plain_number,
    spreadsheet_csv,
    table_csv,
    table_text,
    with_encoding_mark,
)
from darboux.export.solution import NamedSolution
from darboux.export.subject import Subject, describe_starts, printable
from darboux.export.text_table import text_table_latex
from darboux.export.worksheet import Exercise, keys_latex, worksheets_latex
