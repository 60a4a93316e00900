"""One function for each layout of a table. Each yields the systems that the table could be."""
