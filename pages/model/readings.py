"""The ways to read a file, among which its owner may choose."""

from contextlib import suppress
from dataclasses import dataclass

from darboux.base import InputError
from darboux.reading import Reading, fitting_readings
from pages.model.upload import ReadRequest

_PROBED_BYTES = 200_000  # A larger file is not read again just to try it as band storage.
_MOST_DIAGONALS = 25  # A taller table that also has an automatic reading is hardly band storage.


@dataclass(frozen=True)
class Choices:
    labels: dict[Reading, str]
    band: int | None  # This is a first p for SciPy's band storage, if the file may be that.


def choices_for(data: bytes | str) -> Choices:
    labels = fitting_readings(data)
    is_settled = list(labels) == [Reading()]
    if len(data) > _PROBED_BYTES:
        return Choices(labels, None if is_settled else 1)
    for p in (1, 0):  # A lone diagonal has no room for p = 1.
        with suppress(InputError):
            system = ReadRequest("", data, reading=Reading(band=p)).read()
            is_wide = sum(system.orderings.widths("stored")) >= _MOST_DIAGONALS
            return Choices(labels, None if is_wide and Reading() in labels else p)
    return Choices(labels, None)
