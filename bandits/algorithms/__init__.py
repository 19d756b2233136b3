"""The registry of algorithms. A new one is a file beside this, and a line here."""

from bandits.algorithms.definition import Algorithm
from bandits.algorithms.imed_ub import IMED_UB
from bandits.errors import InputError, brief

ALGORITHMS = {algorithm.name: algorithm for algorithm in (IMED_UB,)}


def algorithm_named(name: object) -> Algorithm:
    algorithm = ALGORITHMS.get(name.strip().lower()) if isinstance(name, str) else None
    if algorithm is None:
        raise InputError(f"Unknown algorithm {brief(name)}. Choose from {', '.join(ALGORITHMS)}.")
    return algorithm
