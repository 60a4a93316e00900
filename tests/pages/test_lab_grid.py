"""The size, the range and the axes of the lab's map."""

from darboux import gallery
from darboux.stability import breakdown_values
from pages.lab.grid import axis_values, first_range, lab_rows, map_points


def dominant(n, p, q):
    return gallery.diagonally_dominant(n, p, q, 0, False).matrix


def test_the_lab_takes_all_rows_or_else_those_that_released_links_show():
    assert lab_rows(dominant(30, 3, 1)) == 30
    assert lab_rows(dominant(1000, 3, 3)) == 1000
    assert lab_rows(dominant(2000, 3, 3)) == 200
    assert lab_rows(dominant(1000, 12, 12)) == 120


def test_a_costly_map_gets_fewer_points_which_lie_among_the_most():
    assert map_points(dominant(30, 3, 1), "backward", "float64", True) == 201
    A = dominant(100, 3, 3)
    assert map_points(A, "growth", "float64", False) == 201
    assert map_points(A, "growth", "float16", False) == 101
    assert map_points(A, "backward", "float64", True) == 101
    assert map_points(dominant(120, 12, 12), "growth", "float16", False) == 51
    assert set(axis_values(-3.5, 2, 51)) < set(axis_values(-3.5, 2, 201))


def test_the_first_range_holds_the_first_poles():
    for diagonals in ([2, 1, 4, 1], [2, 3, 1], [2e6, 3e3, 1]):
        A = gallery.constant_diagonals(30, 2, diagonals, False).matrix
        low, high = first_range(A, "lower")
        assert sum(low < x < high for x in breakdown_values(A).values()) >= 14


def test_the_values_along_an_axis_are_short_decimals():
    assert axis_values(-2, 2, 201)[[0, 100, 107]].tolist() == [-2, 0, 0.14]
