"""Text from a link or a field is checked here once, and comes out in its stored spelling."""

import re
from collections.abc import Callable, Collection

from darboux.base import InputError, count, split_list
from darboux.factor import start_cells
from pages.model.limits import PLAYER_P, TYPED_N
from pages.model.problem import PRESETS, parse_checked, parse_list, parse_rows

LAST_STEP = 10**6  # A slide names a player's last step by this, without counting the steps.


def one_of(choices: Collection[str]) -> Callable[[str], str]:
    def parse(text: str) -> str:
        if text not in choices:
            raise InputError(f"The choices are {', '.join(choices)}.")
        return text

    return parse


def whole(least: int, most: int | None = None) -> Callable[[str], int]:
    def parse(text: str) -> int:
        is_whole = re.fullmatch("[0-9]{1,12}", text)
        if is_whole and least <= int(text) and (most is None or int(text) <= most):
            return int(text)
        if most is None:
            raise InputError(f"It must be a whole number, at least {least}.")
        if least == most:
            raise InputError(f"It must be {least}.")
        raise InputError(f"It must be a whole number from {least} to {most:,}.")

    return parse


def step(last: int) -> Callable[[str], int]:
    return lambda text: last if text == str(LAST_STEP) else whole(0, last)(text)


def switch(text: str) -> bool:
    return one_of(("0", "1"))(text) == "1"


def number(text: str) -> str:
    """Keep the user's notation, but drop the spaces, at which a list would be split."""
    parse_checked(text)
    return "".join(text.split())


def numbers(text: str) -> str:
    parse_list(text)
    return ",".join(map(number, split_list(text)))


def start(text: str, p: int) -> str:
    if text in PRESETS:
        return text
    if text.isalpha() and text not in ("i", "j"):
        raise InputError(f"The presets are {', '.join(PRESETS)}.")
    size, wanted = len(parse_list(text)), len(start_cells(p))
    if size not in (1, wanted):
        raise InputError(f"That is {count(size, 'value')}, and this matrix takes {wanted}.")
    return numbers(text) or "own"


def diagonals(text: str, p: int) -> str:
    size = len(parse_list(text))
    if not p + 1 <= size <= p + 1 + PLAYER_P:
        raise InputError(
            f"That is {count(size, 'value')}. With p = {p}, give from {p + 1} to "
            f"{p + 1 + PLAYER_P}, or change p."
        )
    return numbers(text)


def entries(text: str) -> str:
    if text.count(";") >= TYPED_N:
        raise InputError(f"A typed matrix has at most {TYPED_N} rows.")
    parse_rows(text)
    return "".join(text.split())


def padding(text: str) -> float:
    values = parse_list(text)
    if len(values) != 1 or isinstance(values[0], complex) or not 0 <= values[0] <= 1:
        raise InputError("It must be a number from 0 to 1.")
    return float(values[0])


def permutation(text: str) -> list[int]:
    return [whole(0)(word) for word in split_list(text)]
