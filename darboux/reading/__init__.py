"""Read a system from a file or pasted text, by its content and never by its name."""

from darboux.reading.faults import Fault, find_fault
from darboux.reading.model import LayoutError, ReadOptions
from darboux.reading.parts import MissingPart, role_form
from darboux.reading.pipeline import (
    LAYOUTS,
    LoadedSystem,
    answered,
    file_sheets,
    read_as,
    read_options,
    read_system,
    reading_names,
)
from darboux.reading.places import Place, find_place
from darboux.reading.sheets import Sheet
from darboux.reading.tables.rows import column_letters
