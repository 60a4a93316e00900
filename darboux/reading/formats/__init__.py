"""Readers of files that declare their own structure, such as Matrix Market and workbooks."""
