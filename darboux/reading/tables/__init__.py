"""Split a text or a sheet into cells, and find the tables among them."""
