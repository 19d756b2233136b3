"""The registry of algorithms. A new one is a file beside this, and a line here."""

import re

from bandits.algorithms.definition import Algorithm
from bandits.algorithms.dmed import DMED
from bandits.algorithms.eps_greedy import EPS_GREEDY
from bandits.algorithms.etc import ETC
from bandits.algorithms.greedy import GREEDY
from bandits.algorithms.imed import IMED
from bandits.algorithms.imed_ub import IMED_UB
from bandits.algorithms.kl_ucb import KL_UCB
from bandits.algorithms.ossb import OSSB
from bandits.algorithms.osub import OSUB
from bandits.algorithms.policies.policy import policy_of
from bandits.algorithms.ts import TS
from bandits.algorithms.ucb import UCB
from bandits.algorithms.uts import UTS
from bandits.errors import InputError, brief

ALGORITHMS = {
    algorithm.name: algorithm
    for algorithm in (
        *(IMED_UB, OSUB, UTS, OSSB),
        *(IMED, KL_UCB, TS, DMED),
        *(GREEDY, EPS_GREEDY, ETC, UCB),
    )
}


def algorithm_named(name: object) -> Algorithm:
    """The definition of a name, however it is cased or hyphenated, or of a class or instance."""
    if isinstance(name, Algorithm):
        return name
    if isinstance(name, str):
        if name in ALGORITHMS:
            return ALGORITHMS[name]
        for algorithm in ALGORITHMS.values():
            if _bare(name) in (_bare(algorithm.name), _bare(algorithm.label)):
                return algorithm
    elif isinstance(name, type) or type(name).__module__ != "builtins":
        return policy_of(name)
    raise InputError(f"Unknown algorithm {brief(name)}. Choose from {', '.join(ALGORITHMS)}.")


def _bare(name: str) -> str:
    return re.sub(r"[\s_-]", "", name).lower()
