"""The recurrences, their compiled twins, and the choice between the two."""
