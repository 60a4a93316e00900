"""Readers of text that people type or paste: delimited rows, code, LaTeX and printed output."""
