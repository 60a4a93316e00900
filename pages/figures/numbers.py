"""The numbers of any figure, as CSV. They are the true values, not their places on a log scale."""

import re
from html import unescape

import numpy as np
import pandas as pd

from darboux.base import Array, full
from darboux.export import as_spreadsheet_text, with_encoding_mark
from pages.figures.charts import Spec


def figure_csv(figure: Spec) -> str:
    """Write a row for each point, and a column for each axis.

    A series that has a line in several panels gets one row for all of them.
    """
    parts: list[dict[str, str | Array]] = []
    for trace in figure["data"]:
        if "numbers" not in trace or "name" not in trace:
            continue
        titles = [_title(figure, trace, letter) for letter in "xy"]
        name = _plain(trace["name"])
        columns = np.broadcast_arrays(*trace["numbers"])
        named = dict(zip([*titles, name], map(_column, columns), strict=False))
        if not columns[0].size:
            continue
        if len(columns) > 1 and (part := _same_rows(parts, name, named)):
            part |= named
        else:
            parts.append({"series": name, **named})
    # Whole numbers stay whole beside the empty cells of other series.
    table = pd.concat([pd.DataFrame(part).astype(object) for part in parts])
    return with_encoding_mark(table.to_csv(index=False, lineterminator="\n"))


def _same_rows(
    parts: list[dict[str, str | Array]], name: str, named: dict[str, Array]
) -> dict[str, str | Array] | None:
    (across, x), (up, _) = list(named.items())[:2]
    for part in parts:
        if part["series"] == name and up not in part and np.array_equal(part.get(across, []), x):
            return part
    return None


def _title(figure: Spec, trace: Spec, letter: str) -> str:
    number = trace.get(f"{letter}axis", letter)[1:]
    return _plain(figure["layout"][f"{letter}axis{number}"]["title"]["text"] or "value")


def _plain(markup: str) -> str:
    return as_spreadsheet_text(unescape(re.sub("<.*?>", "", markup)))


def _column(values: Array) -> Array:
    values = values.ravel()
    if values.dtype.kind == "c" and not np.nan_to_num(values.imag).any():
        values = values.real
    if values.dtype.kind in "cO":
        return np.array([full(value) for value in values.tolist()], object)
    return values.astype(float) if values.dtype.kind == "f" else values
