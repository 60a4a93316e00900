"""Sort a file's sheets by what they may hold, going by their names and shapes."""

from collections.abc import Sequence

from darboux.reading.names import Meaning, meaning
from darboux.reading.outline import Outline
from darboux.reading.sheets import Sheet


class Survey:
    """These are the sheets of one file that may hold A or b, each outlined when it is needed."""

    def __init__(self, sheets: Sequence[Sheet]) -> None:
        sheets = [sheet for sheet in sheets if not sheet.is_source]
        self.settings: list[str] = []
        variables = [sheet for sheet in sheets if not sheet.struct]
        if len(variables) < len(sheets) and any(x.size and not x.is_vector for x in variables):
            # Beside a variable that is a matrix, a struct holds settings. At most its b is used.
            self.settings = [x.label for x in sheets if x.struct and x.called != "b"]
            sheets = [x for x in sheets if not x.struct or x.called == "b"]
        self.sheets = [sheet for sheet in sheets if sheet.size or sheet.error] or sheets[:1]
        self._outlines: dict[Sheet, Outline] = {}

    def outline(self, sheet: Sheet) -> Outline:
        if sheet not in self._outlines:
            self._outlines[sheet] = Outline(sheet)
        return self._outlines[sheet]

    def named(self, what: Meaning) -> list[Sheet]:
        """The very name A or b counts before a, B or rhs does."""
        found = [x for x in self.sheets if meaning(x.called) == what and (x.error or x.size > 1)]
        found = [x for x in found if what == "b" or x.error or not x.is_vector]
        return [x for x in found if x.called == what] or found

    @property
    def matrices(self) -> list[Sheet]:
        """These sheets may hold A. If one is named so, the others do not."""
        if named := [sheet for sheet in self.named("A") if not sheet.error]:
            return named
        tables = [sheet for sheet in self.sheets if sheet.size and not sheet.is_vector]
        unnamed = [sheet for sheet in tables if not meaning(sheet.called)]
        if unnamed or self.named("A"):
            return unnamed
        rest = [sheet for sheet in self.sheets if sheet.size]
        return tables or [x for x in rest if len(rest) == 1 or x.called == "A"]
