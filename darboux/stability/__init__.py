"""How the starting data decide the accuracy. The names listed here are public."""

from darboux.stability.diagnosis import diagnose
from darboux.stability.landscape import sweep
from darboux.stability.search import best_start
from darboux.stability.theory import breakdown_values, predicted_limits

__all__ = ["best_start", "breakdown_values", "diagnose", "predicted_limits", "sweep"]
