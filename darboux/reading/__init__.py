"""Read a system from a file or pasted text, by its content and never by its name."""

from darboux.reading.model import ReadOptions
from darboux.reading.pipeline import (
    LAYOUTS,
    LoadedSystem,
    read_as,
    read_options,
    read_system,
    reading_names,
)
