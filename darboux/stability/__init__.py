"""How the starting data decide the accuracy. Only the names in `__all__` are public."""

from darboux.stability.accuracy import (
    Answer,
    dense_condition,
    error_by_row,
    forward_error,
    known_solution,
    lapack_answer,
    lapack_arithmetic,
    lapack_residual,
    rounding_level,
    sparse_residual,
)
from darboux.stability.diagnosis import HARMLESS, diagnose, leaves_digits
from darboux.stability.frames import Frames, sweep_frames
from darboux.stability.sampling import (
    growth_and_error,
    largest_error_ratio,
    scattered_starts,
    typical_range,
)
from darboux.stability.search import best_start
from darboux.stability.sweep import Sweep, sweep
from darboux.stability.theory import breakdown_values, predicted_limits, settles, side_rows
from darboux.stability.trajectories import distance, row_map, trajectory

__all__ = ["best_start", "breakdown_values", "diagnose", "predicted_limits", "sweep"]
