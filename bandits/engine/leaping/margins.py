"""What lets the leader leap: for each rival, a margin within which it is not pulled.

A rival's index changes only with the leader's estimate, and rises with it. So if that index is
above log M when the estimate is at a floor F, the rival loses at every step at which the leader has
at most M pulls and an estimate of F or more. The margin (F, M) holds until the rival is pulled.
"""

import math
from typing import NamedTuple

import numpy as np

from bandits.algorithms.imed_ub import index
from bandits.algorithms.state import State, divergence
from bandits.arrays import Floats, Ints
from bandits.engine.fast.streams import Streams
from bandits.families import variance_at
from bandits.families.sums import least_reward, sag, streak_length
from bandits.jit import jitable

ENDLESS = 1e15  # more pulls than any horizon has
LEAPS_A_MARGIN = 24  # after which the room that it was cut for has usually changed a good deal

_CAUTION = 0.99  # room is never used to the last bit, which rounding could take


class Margins(NamedTuple):
    floors: Floats
    counts: Floats  # 0 where there is no margin
    contenders: Ints  # room to list the leader and the rivals that have no margin


def new_margins(arms: int) -> Margins:
    return Margins(np.zeros(arms), np.zeros(arms), np.zeros(arms, np.int64))


@jitable
def gather(
    streams: Streams,
    state: State,
    margins: Margins,
    leader: int,
    rivals: Ints,
    stale: int,
) -> tuple[int, float, int, int]:
    """Renew the margins that have run out, and that of `stale`.

    Returns the number of contenders, whose indices are in `State.scores`; the highest floor and
    the lowest count of the other rivals; and the rival of that floor.
    """
    estimate, pulls = state.estimates[leader], state.pulls[leader]
    margins.contenders[0], state.scores[leader] = leader, math.log(pulls)
    contenders, floor, count, binding = 1, -math.inf, ENDLESS, -1
    for arm in rivals:
        if arm == leader:
            continue
        is_spent = margins.counts[arm] < pulls or margins.floors[arm] > estimate
        if (is_spent or arm == stale) and not renew(streams, state, margins, arm, leader):
            margins.contenders[contenders] = arm
            contenders += 1
            continue
        if margins.floors[arm] > floor:
            floor, binding = margins.floors[arm], arm
        count = min(count, margins.counts[arm])
    return contenders, floor, int(count), binding


@jitable
def renew(streams: Streams, state: State, margins: Margins, arm: int, leader: int) -> bool:
    """Find a rival's margin anew. False if the leader does not beat it outright even now.
    Either way, its index is left in `State.scores`.

    The lead of the rival's index is shared between a lower floor and a higher count. The
    sharing is only a guess at what gives long leaps: the check at the end makes it safe.
    """
    estimate, pulls = state.estimates[leader], float(state.pulls[leader])
    state.scores[arm], log_pulls = index(state, 0, arm, leader), math.log(pulls)
    excess, lead = state.scores[arm] - log_pulls, estimate - state.estimates[arm]
    if excess <= 0.0 or lead <= 0.0:
        return False
    if excess == math.inf:
        margins.floors[arm], margins.counts[arm] = estimate, ENDLESS
        return True

    # The index rises with the estimate at the rate N × lead / variance.
    give = variance_at(state.family, state.variance, estimate)[0] / (state.pulls[arm] * lead)
    reach = safe_length(streams, leader, estimate, pulls, estimate - min(excess * give, lead))
    reach = max(reach, streak_length(streams.family, streams.means[leader]))
    span = np.floor(min(pulls * excess / 2.0, LEAPS_A_MARGIN * reach, ENDLESS))
    growth = span / pulls  # log(pulls + span) is at most log_pulls + growth
    floor = estimate - _CAUTION * min((excess - growth) * give, lead)
    log_rival = math.log(state.pulls[arm])
    for _ in range(4):
        if state.pulls[arm] * divergence(state, arm, floor) + log_rival > log_pulls + growth:
            margins.floors[arm], margins.counts[arm] = floor, pulls + span
            return True
        floor = (floor + 3.0 * estimate) / 4.0
    margins.floors[arm], margins.counts[arm] = estimate, pulls
    return True


@jitable
def safe_length(streams: Streams, arm: int, estimate: float, pulls: float, floor: float) -> float:
    """How many pulls in a row an arm can take with its estimate above `floor` before each.

    The floor is certain where rewards cannot be negative and that allows more. Otherwise it is
    wrong with a chance below `SAG_RISK`.
    """
    mean = streams.means[arm]
    room = _CAUTION * (estimate - floor) * pulls  # how far the sum is above floor × pulls
    if room == math.inf:
        return ENDLESS
    further = room / (floor - least_reward(streams.family)) if room > 0.0 else 0.0
    spread, skew = sag(streams.family, streams.variance, mean)
    if room > skew:
        # The largest n with spread × √n + skew + drift × n ≤ room.
        drift, left = max(floor - mean, 0.0), room - skew
        root = 2.0 * left / (spread + np.sqrt(spread * spread + 4.0 * drift * left))
        further = max(further, root * root)
    return 1.0 + min(further, ENDLESS)
