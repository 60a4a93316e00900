"""Read a system from a file or pasted text, by its content and never by its name."""

from darboux.reading.model import Reading
from darboux.reading.pipeline import LAYOUTS, LoadedSystem, read_as, read_system
from darboux.reading.readings import fitting_readings
