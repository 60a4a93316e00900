"""The size, the range and the axes of the lab's map."""

from darboux import gallery
from darboux.stability import breakdown_values
from pages.lab.grid import axis_values, first_range, grid_size


def test_a_wide_band_gets_fewer_rows_and_points():
    assert grid_size(gallery.diagonally_dominant(30, 3, 1, 0, False).matrix) == (30, 201)
    wide = grid_size(gallery.diagonally_dominant(1000, 12, 12, 0, False).matrix)
    assert 24 <= wide.rows < 1000
    assert wide.points < 201


def test_the_first_range_holds_the_first_poles():
    for diagonals in ([2, 1, 4, 1], [2, 3, 1], [2e6, 3e3, 1]):
        A = gallery.constant_diagonals(30, 2, diagonals, False).matrix
        low, high = first_range(A, "lower")
        assert sum(low < x < high for x in breakdown_values(A).values()) >= 14


def test_the_values_along_an_axis_are_short_decimals():
    assert axis_values(-2, 2, 201)[[0, 100, 107]].tolist() == [-2, 0, 0.14]
