"""The pieces of the LaTeX handouts. They are ASCII, and need only the fonts of a basic TeX Live."""
