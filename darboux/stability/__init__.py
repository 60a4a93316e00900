"""How the starting data decide the accuracy. Only the names in `__all__` are public."""

from darboux.stability.accuracy import Answer as Answer
from darboux.stability.accuracy import error_by_row as error_by_row
from darboux.stability.accuracy import forward_error as forward_error
from darboux.stability.accuracy import known_solution as known_solution
from darboux.stability.accuracy import lapack_answer as lapack_answer
from darboux.stability.accuracy import lapack_arithmetic as lapack_arithmetic
from darboux.stability.accuracy import lapack_residual as lapack_residual
from darboux.stability.accuracy import rounding_level as rounding_level
from darboux.stability.accuracy import sparse_residual as sparse_residual
from darboux.stability.conditioning import dense_condition as dense_condition
from darboux.stability.diagnosis import HARMLESS as HARMLESS
from darboux.stability.diagnosis import diagnose
from darboux.stability.sampling import growth_and_error as growth_and_error
from darboux.stability.sampling import largest_error_ratio as largest_error_ratio
from darboux.stability.sampling import scattered_starts as scattered_starts
from darboux.stability.sampling import typical_range as typical_range
from darboux.stability.search import best_start
from darboux.stability.sweep import Sweep as Sweep
from darboux.stability.sweep import sweep
from darboux.stability.theory import breakdown_values, predicted_limits
from darboux.stability.theory import settles as settles
from darboux.stability.theory import side_rows as side_rows
from darboux.stability.trajectories import distance as distance
from darboux.stability.trajectories import row_map as row_map
from darboux.stability.trajectories import trajectory as trajectory

__all__ = ["best_start", "breakdown_values", "diagnose", "predicted_limits", "sweep"]
