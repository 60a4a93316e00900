"""The parts of the stability lab."""
