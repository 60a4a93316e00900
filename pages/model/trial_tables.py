"""The trials as tables: on the screen, in CSV and in LaTeX."""

from collections.abc import Sequence

from darboux.base import UNIT_ROUNDOFF, short
from darboux.export import as_spreadsheet_text, spreadsheet_csv, text_table_latex
from pages.model.glossary import GOLDEN_START, GROWTH
from pages.model.trials import Trial

HEADER = (
    *("Trial", "Matrix", "N, p, q", "Condition number", "Arithmetic", "Start"),
    *("Band LU’s error", "Growth", "Backward error", "Forward error"),
)
METHOD = (
    "The errors are those of one unrefined solve for x = 1.1, 2.1, …, 5.1, 1.1, …, in the ∞-norm. "
    "Band LU exchanges rows, and has float32 in place of float16. Its error is a backward error."
)
# A number is a column's width in millimetres, within which its text wraps.
_LATEX_COLUMNS = ("r", 22, "r", "r", "l", 24, "r", "r", "r", "r")


def cells(trial: Trial) -> list[str]:
    """Write a row for reading. A failure stands in place of the three results."""
    sizes = f"{trial.n}, {trial.p}, {trial.q}"
    given = [str(trial.number), trial.matrix, sizes, _condition(trial), trial.arithmetic]
    given += [trial.start_name, _short(trial.lapack_error)]
    if trial.failure:
        return [*given, trial.failure]
    return [
        *given,
        _short(trial.growth, 3),
        _short(trial.backward_error),
        _short(trial.forward_error),
    ]


def _short(text: str, digits: int = 2) -> str:
    return short(float(text), digits) if text else "–"


def _condition(trial: Trial) -> str:
    """Past 1/u, float64 cannot tell how large it is."""
    most = 1 / UNIT_ROUNDOFF["float64"]
    return f"> {short(most, 1)}" if float(trial.condition or 0) > most else _short(trial.condition)


def trials_csv(trials: Sequence[Trial], address: str) -> str:
    """Write every number in full. `address` is that of the lab, without a query."""
    header = [
        *("trial", "matrix", "n", "p", "q", "arithmetic", "start", "upper_start"),
        *("growth", "backward_error", "forward_error", "failure", "link"),
        *("condition", "band_lu_error", "note"),
    ]
    rows = [
        [
            *(t.number, as_spreadsheet_text(t.matrix), t.n, t.p, t.q, t.arithmetic),
            # Without brackets a spreadsheet would take 7/3 for a date, and 1,2 for a decimal.
            *(f"[{values.replace(',', ', ')}]" for values in (t.start, t.upper_start)),
            *(t.growth, t.backward_error, t.forward_error),
            t.failure and as_spreadsheet_text(t.failure),
            "" if t.is_private else f"{address}?{t.query}",  # Only Copy link shares an upload.
            *(t.condition, t.lapack_error, t.note and as_spreadsheet_text(t.note)),
        ]
        for t in trials
    ]
    return spreadsheet_csv(header, rows)


def trials_latex(trials: Sequence[Trial]) -> str:
    notes = [
        *(f"Trial {t.number}: {t.note}" for t in trials if t.note),
        GROWTH,
        METHOD,
    ]
    if any("golden" in trial.start_name for trial in trials):
        notes.append(GOLDEN_START)
    return text_table_latex(HEADER, _LATEX_COLUMNS, list(map(cells, trials)), notes)
