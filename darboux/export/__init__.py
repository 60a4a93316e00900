"""Tables, factors and solutions as text, CSV and LaTeX."""

from darboux.export.cells import Cell, cell_rows, column_names
from darboux.export.latex import factors_latex, table_latex
from darboux.export.plain import factors_csv, solution_csv, table_csv, table_text
from darboux.export.subject import Subject, describe_starts
from darboux.export.worksheet import Exercise, keys_latex, worksheets_latex
