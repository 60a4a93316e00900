"""The ways to read a file, among which its owner may choose."""

from contextlib import suppress
from dataclasses import dataclass

from darboux.base import InputError
from darboux.reading import Reading, fitting_readings
from pages.model.upload import ReadRequest

_PROBED_BYTES = 200_000  # A larger file is offered as band storage without a trial.


@dataclass(frozen=True)
class Choices:
    labels: dict[Reading, str]
    band: int | None  # This is a first p for SciPy's band storage, if the file may be that.


def choices_for(data: bytes | str) -> Choices:
    return Choices(fitting_readings(data), _first_band(data))


def _first_band(data: bytes | str) -> int | None:
    if len(data) > _PROBED_BYTES:
        return 1
    for p in (1, 0):  # A lone diagonal has no room for p = 1.
        with suppress(InputError):
            ReadRequest("", data, reading=Reading(band=p)).read()
            return p
    return None
