"""Each format makes sheets of cells or arrays, and builds no system."""
