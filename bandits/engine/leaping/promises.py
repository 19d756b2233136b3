"""What lets the leader leap: for each rival, a promise that it will not be pulled.

A rival's index changes only with the leader's estimate, and rises with it. So if that index is
above log M when the estimate is at a floor F, the rival loses at every step at which the leader has
at most M pulls and an estimate of F or more. The promise (F, M) holds until the rival is pulled.
"""

import math
from typing import NamedTuple

import numpy as np

from bandits.algorithms.imed_ub import index
from bandits.algorithms.state import State, divergence
from bandits.arrays import Floats, Ints
from bandits.engine.environment import Environment
from bandits.families import variance_at
from bandits.families.sums import least_reward, sag, streak_length
from bandits.jit import jitable

ENDLESS = 1e15  # more pulls than any horizon has
LEAPS_A_PROMISE = 24  # after which the room that it was cut for has usually changed a good deal

_CAUTION = 0.99  # room is never used to the last bit, which rounding could take


class Promises(NamedTuple):
    floors: Floats
    counts: Floats  # 0 where there is no promise
    contenders: Ints  # room to list the leader and the rivals that will give no promise


def new_promises(arms: int) -> Promises:
    return Promises(np.zeros(arms), np.zeros(arms), np.zeros(arms, np.int64))


@jitable
def gather(
    environment: Environment,
    state: State,
    promises: Promises,
    leader: int,
    rivals: Ints,
    stale: int,
) -> tuple[int, float, int, int]:
    """Renew the promises that have run out, and that of `stale`.

    Returns the number of contenders, whose indices are in `State.scores`; the highest floor and
    the lowest count of the other rivals; and the rival of that floor.
    """
    estimate, pulls = state.estimates[leader], state.pulls[leader]
    promises.contenders[0], state.scores[leader] = leader, math.log(pulls)
    contenders, floor, count, binding = 1, -math.inf, ENDLESS, -1
    for arm in rivals:
        if arm == leader:
            continue
        is_spent = promises.counts[arm] < pulls or promises.floors[arm] > estimate
        if (is_spent or arm == stale) and not renew(environment, state, promises, arm, leader):
            promises.contenders[contenders] = arm
            contenders += 1
            continue
        if promises.floors[arm] > floor:
            floor, binding = promises.floors[arm], arm
        count = min(count, promises.counts[arm])
    return contenders, floor, int(count), binding


@jitable
def renew(
    environment: Environment, state: State, promises: Promises, arm: int, leader: int
) -> bool:
    """Get a new promise from a rival. False if the leader does not beat it outright even now.
    Either way, its index is left in `State.scores`.

    The margin between the two indices is shared between a lower floor and a higher count. The
    sharing is only a guess at what gives long leaps: the check at the end makes the promise true.
    """
    estimate, pulls = state.estimates[leader], float(state.pulls[leader])
    state.scores[arm], log_pulls = index(state, 0, arm, leader), math.log(pulls)
    margin, lead = state.scores[arm] - log_pulls, estimate - state.estimates[arm]
    if margin <= 0.0 or lead <= 0.0:
        return False
    if margin == math.inf:
        promises.floors[arm], promises.counts[arm] = estimate, ENDLESS
        return True

    # The index rises with the estimate at the rate N × lead / variance.
    give = variance_at(state.family, state.variance, estimate)[0] / (state.pulls[arm] * lead)
    reach = safe_length(environment, leader, estimate, pulls, estimate - min(margin * give, lead))
    reach = max(reach, streak_length(environment.family, environment.means[leader]))
    span = np.floor(min(pulls * margin / 2.0, LEAPS_A_PROMISE * reach, ENDLESS))
    growth = span / pulls  # log(pulls + span) is at most log_pulls + growth
    floor = estimate - _CAUTION * min((margin - growth) * give, lead)
    log_rival = math.log(state.pulls[arm])
    for _ in range(4):
        if state.pulls[arm] * divergence(state, arm, floor) + log_rival > log_pulls + growth:
            promises.floors[arm], promises.counts[arm] = floor, pulls + span
            return True
        floor = (floor + 3.0 * estimate) / 4.0
    promises.floors[arm], promises.counts[arm] = estimate, pulls
    return True


@jitable
def safe_length(
    environment: Environment, arm: int, estimate: float, pulls: float, floor: float
) -> float:
    """How many pulls in a row an arm can take with its estimate above `floor` before each.

    The floor is certain where rewards cannot be negative and that allows more. Otherwise it is
    wrong with a chance below `SAG_RISK`.
    """
    mean = environment.means[arm]
    room = _CAUTION * (estimate - floor) * pulls  # how far the sum is above floor × pulls
    if room == math.inf:
        return ENDLESS
    further = room / (floor - least_reward(environment.family)) if room > 0.0 else 0.0
    spread, skew = sag(environment.family, environment.variance, mean)
    if room > skew:
        # The largest n with spread × √n + skew + drift × n ≤ room.
        drift, left = max(floor - mean, 0.0), room - skew
        root = 2.0 * left / (spread + np.sqrt(spread * spread + 4.0 * drift * left))
        further = max(further, root * root)
    return 1.0 + min(further, ENDLESS)
