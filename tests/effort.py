"""The long loops of random and exhaustive cases are thinned, unless DARBOUX_THOROUGH is set."""

import os

IS_THOROUGH = bool(os.environ.get("DARBOUX_THOROUGH"))


def repeats(full):
    return full if IS_THOROUGH else full // 3


def thinned(cases):
    """Keep every third case. In a product of twos and fours, each value still occurs."""
    return list(cases)[:: 1 if IS_THOROUGH else 3]
