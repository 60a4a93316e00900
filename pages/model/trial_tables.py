"""The trials as tables: on the screen, in CSV and in LaTeX."""

from collections.abc import Sequence

from darboux.base import short
from darboux.export import as_spreadsheet_text, spreadsheet_csv, text_table_latex
from pages.model.glossary import GOLDEN_START, GROWTH
from pages.model.trials import Trial

HEADER = (
    *("Trial", "Matrix", "N", "p", "q", "Arithmetic", "Start"),
    *("Growth", "Backward error", "Forward error"),
)
METHOD = (
    "The errors are those of one unrefined solve for x = 1.1, 2.1, …, 5.1, 1.1, …, in the ∞-norm."
)
# A number is a column's width in millimetres, within which its text wraps.
_LATEX_COLUMNS = ("r", 28, "r", "r", "r", "l", 35, "r", "r", "r")


def cells(trial: Trial) -> list[str]:
    """Write a row for reading. A failure stands in place of the three results."""
    given = [trial.number, trial.matrix, f"{trial.n:,}", trial.p, trial.q, trial.arithmetic]
    results = [trial.failure]
    if not trial.failure:
        errors = (trial.backward_error, trial.forward_error)
        results = [short(float(trial.growth), 3), *(short(float(text), 2) for text in errors)]
    return [*map(str, given), trial.start_name, *results]


def trials_csv(trials: Sequence[Trial], address: str) -> str:
    """Write every number in full. `address` is that of the lab, without a query."""
    header = [
        *("trial", "matrix", "n", "p", "q", "arithmetic", "start", "upper_start"),
        *("growth", "backward_error", "forward_error", "failure", "link"),
    ]
    rows = [
        [
            *(t.number, as_spreadsheet_text(t.matrix), t.n, t.p, t.q, t.arithmetic),
            # Without brackets a spreadsheet would take 7/3 for a date, and 1,2 for a decimal.
            *(f"[{values.replace(',', ', ')}]" for values in (t.start, t.upper_start)),
            *(t.growth, t.backward_error, t.forward_error),
            t.failure and as_spreadsheet_text(t.failure),
            "" if t.is_private else f"{address}?{t.query}",  # Only Copy link shares an upload.
        ]
        for t in trials
    ]
    return spreadsheet_csv(header, rows)


def trials_latex(trials: Sequence[Trial]) -> str:
    notes = [GROWTH, METHOD]
    if any("golden" in trial.start_name for trial in trials):
        notes.append(GOLDEN_START)
    return text_table_latex(HEADER, _LATEX_COLUMNS, list(map(cells, trials)), " ".join(notes))
