"""How the starting data decide the accuracy. Only the names in `__all__` are public."""

from darboux.stability.accuracy import (
    Answer,
    error_by_row,
    forward_error,
    known_solution,
    known_solution_errors,
    lapack_answer,
    lapack_arithmetic,
    lapack_error,
    lapack_residual,
    rounding_level,
    sparse_residual,
)
from darboux.stability.advice import safe_change
from darboux.stability.breakdowns import BreakdownValue, breakdown_values, quick_breakdowns
from darboux.stability.curves import Curve, breakdown_curves
from darboux.stability.diagnosis import (
    HARMLESS,
    Cause,
    Culprit,
    cause,
    cost,
    diagnose,
    leaves_digits,
    preset_advice,
)
from darboux.stability.frames import Frames, sweep_frames, with_exact_breakdowns
from darboux.stability.laws import (
    LEAST_RANGE,
    RANDOM_STARTS,
    Law,
    growth_by_size,
    law_in_size,
    law_in_width,
    random_growth,
)
from darboux.stability.safety import Interval, intervals_between, safe_intervals, safe_limit
from darboux.stability.sampling import (
    growth_and_error,
    largest_error_ratio,
    scattered_starts,
    tidy_values,
    typical_range,
)
from darboux.stability.search import TIE, BestStart, best_start, good_starts
from darboux.stability.sequence import hidden_sequence
from darboux.stability.sweep import sweep, sweep_measures
from darboux.stability.theory import SIDES, predicted_limits, settles, side_rows
from darboux.stability.trajectories import distance, end_at, trajectory

__all__ = [
    "best_start",
    "breakdown_values",
    "diagnose",
    "predicted_limits",
    "safe_intervals",
    "sweep",
]
