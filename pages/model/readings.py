"""The ways to read a file, among which its owner may choose."""

from contextlib import suppress
from dataclasses import dataclass, replace

from darboux.base import InputError
from darboux.reading import LoadedSystem, ReadOptions, read_options, reading_names
from pages.model.upload import ReadRequest, Upload

_PROBED_BYTES = 200_000  # A larger file is not read again just to try it as band storage.
_MOST_DIAGONALS = 25  # A taller table that also has an automatic reading is hardly band storage.


@dataclass(frozen=True)
class Choices:
    names: list[str]
    band: int | None  # This is a first p for SciPy's band storage, if the file may be that.


def choices_for(data: bytes | str) -> Choices:
    names = reading_names(data)
    if len(data) > _PROBED_BYTES:
        return Choices(names, None if len(names) == 1 else 1)
    for p in (1, 0):  # A lone diagonal has no room for p = 1.
        with suppress(InputError):
            system = ReadRequest("", data, options=read_options(None, p)).read()
            is_wide = sum(system.orderings.widths("stored")) >= _MOST_DIAGONALS
            return Choices(names, None if is_wide and names else p)
    return Choices(names, None)


def without_choice(request: ReadRequest) -> ReadRequest:
    return replace(request, options=ReadOptions())


def close_readings(upload: Upload) -> list[LoadedSystem]:
    """Return the automatic reading and its alternatives, whichever the user has chosen since."""
    automatic = without_choice(upload.request)
    if upload.request.options.parts:
        return []
    with suppress(InputError):
        first = upload.system if automatic == upload.request else automatic.read()
        return [first, *first.alternatives] if first.alternatives else []
    return []
