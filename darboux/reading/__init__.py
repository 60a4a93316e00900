"""Read a system from a file or pasted text, by its content and never by its name."""

from darboux.reading.pipeline import LoadedSystem, read_system

__all__ = ["LoadedSystem", "read_system"]
