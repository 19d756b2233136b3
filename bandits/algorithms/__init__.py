"""The registry of algorithms. A new one is a file beside this, and a line here."""

import re
from dataclasses import replace
from typing import Any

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
    """The definition of a name, however it is cased or hyphenated, or of a class or instance.

    Settings and a window may follow a name, as in "osub:c=3:window=300".
    """
    if isinstance(name, Algorithm):
        return name
    if isinstance(name, str):
        if name in ALGORITHMS:
            return ALGORITHMS[name]
        word, *assignments = name.split(":")
        for algorithm in ALGORITHMS.values():
            if _bare(word) in (_bare(algorithm.name), _bare(algorithm.label)):
                return _with_assignments(algorithm, assignments) if assignments else algorithm
    elif isinstance(name, type) or type(name).__module__ != "builtins":
        return policy_of(name)
    raise InputError(f"Unknown algorithm {brief(name)}. Choose from {', '.join(ALGORITHMS)}.")


def parse_setting(assignment: str) -> tuple[str, float]:
    name, _, value = assignment.partition("=")
    try:
        return name.strip(), float(value)
    except ValueError:
        raise InputError(
            f"A setting is written name=number, as in osub:c=3, not {brief(assignment)}."
        ) from None


def _with_assignments(algorithm: Algorithm, assignments: list[str]) -> Algorithm:
    from bandits.algorithms.windows import windowed

    given: dict[str, Any] = dict(map(parse_setting, assignments))
    if "window" in given:
        algorithm = windowed(algorithm, given.pop("window"))
    checked = algorithm.resolve(given, degree=0)
    return replace(algorithm, named_settings=tuple((name, checked[name]) for name in given))


def _bare(name: str) -> str:
    return re.sub(r"[\s_-]", "", name).lower()
