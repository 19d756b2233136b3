"""The registry of algorithms. A new one is a file beside this, and a line here."""

from bandits.algorithms.definition import Algorithm
from bandits.algorithms.dmed import DMED
from bandits.algorithms.imed import IMED
from bandits.algorithms.imed_ub import IMED_UB
from bandits.algorithms.kl_ucb import KL_UCB
from bandits.algorithms.ossb import OSSB
from bandits.algorithms.osub import OSUB
from bandits.algorithms.ts import TS
from bandits.algorithms.uts import UTS
from bandits.errors import InputError, brief

ALGORITHMS = {
    algorithm.name: algorithm for algorithm in (IMED_UB, OSUB, UTS, OSSB, IMED, KL_UCB, TS, DMED)
}


def algorithm_named(name: object) -> Algorithm:
    if isinstance(name, Algorithm):
        return name
    algorithm = ALGORITHMS.get(name.strip().lower()) if isinstance(name, str) else None
    if algorithm is None:
        raise InputError(f"Unknown algorithm {brief(name)}. Choose from {', '.join(ALGORITHMS)}.")
    return algorithm
