"""Rank the readings of a table. The layouts state facts, and this file says what they weigh."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cmp_to_key
from itertools import chain, islice
from typing import Literal, NamedTuple

import numpy as np

from darboux.base.arithmetic import Array, approximate
from darboux.reading.model import Entries, Reading

_MOST_ALTERNATIVES, _MOST_OFFERED = 7, 12


class Rarity:
    """Each departure from a plain matrix or list adds this much to a reading's rarity."""

    EMPTY_ROW_IS_ZEROS = -1  # Where zeros are left blank, that is more usual than a gap.
    SHORT_LIST = 1
    COUNTERS_AS_ENTRIES = 1
    B_WITHOUT_GAP = 1
    SIZE_LIKE_A_ROW = 2
    INDENTED_WITH_BLANK_B = 1
    INDENTED_WITHOUT_DIAGONAL = 3

    ROWS_OF_A_BAND = 1
    BAND_WITHOUT_B = 1
    UNEQUAL_BAND = 2

    DIAGONALS = 1
    UNEQUAL_SIDES = 1
    MANY_DIAGONALS = 1
    HIGHEST_FIRST = 1
    MAIN_FIRST = 2
    SYMMETRIC_HALF = 2
    TRIANGULAR = 3
    UNEQUAL_CORNERS = 1
    PERIODIC = 1
    LETTERS = 1
    LETTERS_IN_FILE_ORDER = 1

    RARE = 2  # From this sum on, a reading is a rare one.


class Distance:
    """These say how far a miss is from fitting. The nearest miss explains a refusal."""

    ONLY_B_IS_WRONG = -4
    ONLY_SIZE_IS_WRONG = -3
    LETTERS_ON_LONG_VECTORS = -2
    NEARLY_A_LIST = -1
    BELOW_A_SIZE_LINE = -1
    PER_SKIPPED_LINE = 1
    NOT_A_MATRIX = 1
    LETTERS_ON_A_SQUARE = 2
    RAGGED = 2
    SIZE_IS_A_ROW = 9


class Rule(NamedTuple):
    """The reading with the higher score wins. One that loses by a strong rule is no alternative."""

    name: str
    strength: Literal["strong", "among diagonals", "weak"]
    sentence: str  # This says why the winner was preferred.
    score: Callable[[Reading], int]


def fills_every_row(reading: Reading) -> bool:
    entries = reading.entries
    is_filled = entries.values != 0
    used = (len(np.unique(k[is_filled])) for k in (entries.i, entries.j))
    return all(size == entries.shape[0] for size in used)


def _is_dominant(reading: Reading) -> bool:
    """Judge only rare readings, so that a large plain table is not built in several ways."""
    if reading.rarity < Rarity.RARE or not reading.is_evident or reading.miss or reading.fault:
        return False
    entries = reading.entries
    sizes = abs(approximate(entries.values))
    signed = np.where(entries.i == entries.j, sizes, -sizes)
    return bool((np.bincount(entries.i, signed) >= 0).all())


# fmt: off
RULES = (
    Rule("labels", "strong", "The labels in the file name it.",
         lambda r: r.is_labelled and (r.is_evident or bool(r.miss))),
    Rule("fit", "strong", "The table has its shape.",
         lambda r: r.is_evident and not r.miss),
    Rule("lines", "strong", "It accounts for every line as it is written.",
         lambda r: not r.is_last_resort),
    Rule("set aside", "strong", "It sets fewer numbers aside.",
         lambda r: -r.set_aside),
    Rule("parameters", "weak", "It takes fewer lines for parameters.",
         lambda r: -r.parameters),
    Rule("counters", "strong", "It drops a row or column that is written like labels.",
         lambda r: not r.keeps_counters),
    Rule("gaps", "strong", "No empty line runs through its table.",
         lambda r: not r.has_gaps),
    Rule("sized list", "strong", "A size line describes its list.",
         lambda r: r.size == "certain" and r.layouts == ("entries",)),
    Rule("certain size", "weak", "A size line describes it.",
         lambda r: r.size == "certain"),
    Rule("repeats", "strong", "It names no place twice.",
         lambda r: -r.repeats),
    Rule("corners", "strong", "It finds no numbers where padding belongs.",
         lambda r: not r.corners),
    Rule("nearest miss", "weak", "It comes nearest to fitting.",
         lambda r: -r.distance),
    Rule("convention", "weak", "It is the more usual way to write a system.",
         lambda r: -r.rarity),
    Rule("possible size", "weak", "The first line agrees with its size.",
         lambda r: r.size != "none"),
    Rule("regular", "strong", "Its blank cells are just those outside a band.",
         lambda r: r.is_regular),
    Rule("written b", "strong", "Its b is not mostly blank.",
         lambda r: not r.has_blank_b),
    Rule("padding", "among diagonals", "It explains more zeros as padding.",
         lambda r: r.padding),
    Rule("fixed ends", "among diagonals", "Its first and last lines each fix one unknown.",
         lambda r: r.has_fixed_ends),
    Rule("larger", "weak", "It gives the larger system.",
         lambda r: r.n),
    Rule("dominance", "weak", "Its main diagonal is dominant.",
         _is_dominant),
)
# fmt: on


def ranked(readings: Iterable[Reading]) -> list[Reading]:
    """Sort the readings, the best first. Those that tie on every rule keep their order."""

    def compare(a: Reading, b: Reading) -> int:
        rule = _deciding_rule(a, b)
        return int(rule.score(b)) - int(rule.score(a)) if rule else 0

    return sorted(readings, key=cmp_to_key(compare))


def alternatives(readings: Sequence[Reading]) -> list[Reading]:
    """Return the other systems that no strong rule puts below the first reading.

    A last resort is also an alternative to a reading that is rare or in doubt.
    """

    def is_close(reading: Reading) -> bool:
        first = readings[0]
        if reading.is_last_resort and (first.doubt or first.rarity >= Rarity.RARE):
            return True
        return not any(_rules_out(rule, first, reading) for rule in RULES)

    close = (reading for reading in readings if not reading.fault and is_close(reading))
    return list(distinct(close))[1 : 1 + _MOST_ALTERNATIVES]


def offered(readings: Sequence[Reading], is_refused: bool) -> list[Reading]:
    """Return the readings to choose among. Almost any table passes for diagonals with corners."""
    close = [] if is_refused or not readings else [readings[0], *alternatives(readings)]
    plausible = (
        reading
        for reading in readings
        if not reading.fault
        and (is_refused or not reading.corners)
        and (reading.layouts == readings[0].layouts or fills_every_row(reading))
    )
    return list(islice(distinct(chain(close, plausible)), _MOST_OFFERED))


def reason(first: Reading, second: Reading) -> str:
    rule = _deciding_rule(first, second)
    return rule.sentence if rule else "Nothing in the file speaks more for another."


def distinct(readings: Iterable[Reading]) -> Iterator[Reading]:
    """Leave out each reading that gives the same system as an earlier one."""
    seen: list[Reading] = []
    for reading in readings:
        if not any(x.n == reading.n and is_same(x.entries, reading.entries) for x in seen):
            seen.append(reading)
            yield reading


def is_same(a: Entries | None, b: Entries | None) -> bool:
    if a is None or b is None:
        return a is b

    def by_rows(entries: Entries) -> list[Array]:
        entries = entries.select(entries.values != 0)
        order = np.argsort(entries.i.astype(np.int64) * entries.shape[1] + entries.j, kind="stable")
        return [entries.i[order], entries.j[order], entries.values[order]]

    is_alike = a.shape == b.shape and is_same(a.rhs, b.rhs)
    return is_alike and all(map(np.array_equal, by_rows(a), by_rows(b)))


def _rules_out(rule: Rule, first: Reading, other: Reading) -> bool:
    are_diagonals = "matrix" not in first.layouts + other.layouts and "diagonals" in other.layouts
    is_strong = rule.strength == "strong" or (rule.strength == "among diagonals" and are_diagonals)
    return is_strong and rule.score(other) < rule.score(first)


def _deciding_rule(a: Reading, b: Reading) -> Rule | None:
    return next((rule for rule in RULES if rule.score(a) != rule.score(b)), None)
