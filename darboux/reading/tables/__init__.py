"""These modules turn rows of cells into a rectangle of numbers, and decide what it means."""
