"""The loop of a leaping run. Only pulls that the leader is sure to get are drawn together."""

import math
from typing import NamedTuple

from bandits.algorithms import imed, imed_ub
from bandits.algorithms.standings import rank_again, rank_all
from bandits.algorithms.state import Choice, State, around
from bandits.arrays import Floats, Ints
from bandits.engine.leaping.promises import ENDLESS, LEAPS_A_PROMISE, Promises, renew, safe_length
from bandits.engine.loop import begin, pull
from bandits.engine.streams import World
from bandits.families.sums import reward_sum, streak, streak_length
from bandits.jit import Kernel, jitable
from bandits.luck import branch

_SHORTEST_LEAP = 4  # fewer rewards are quicker drawn one by one
_LONGEST_EXPLORATION = 4096  # pulls, before the loop looks at its effort again
_EFFORT_A_CALL = 400_000  # draws and indices; between calls a run reports and can be stopped


class Log(NamedTuple):
    """What one run leaves at each of the times."""

    times: Ints
    regret: Floats
    watched: Ints
    pulls: Ints  # times × watched arms


@jitable
def _exploit(world: World, state: State, leader: int, floor: float, most: int) -> int:
    """Pull the leader up to `most` times, while its estimate is at `floor` or above and ahead of
    every other. Returns how many times."""
    start, mean = state.pulls[leader], world.means[leader]
    for _ in range(LEAPS_A_PROMISE):
        estimate, pulls = state.estimates[leader], state.pulls[leader]
        left = most - (pulls - start)
        if left == 0 or estimate < floor or estimate <= state.runner_up[0]:
            break
        length = safe_length(world, leader, estimate, pulls, max(floor, state.runner_up[0]))
        count = int(min(length, left))
        # The reward that this key would have given is skipped, so the key serves nothing else.
        key = branch(world.keys[leader], pulls)
        if count < left and length < streak_length(world.family, mean):
            count, total = streak(mean, left, key)  # a 1 never lowers the estimate
        elif count < _SHORTEST_LEAP:
            for _ in range(count):
                pull(world, state, leader)
            continue
        else:
            total = reward_sum(world.family, world.variance, mean, count, key)
        state.sums[leader] += total
        state.pulls[leader] += count
        state.estimates[leader] = state.sums[leader] / state.pulls[leader]
    return state.pulls[leader] - start


@jitable
def _explore(world: World, state: State, choice: Choice, most: int) -> int:
    """Make the chosen pull, and go on with a rival while it must be chosen again.

    No other index moves meanwhile, since the leader is not pulled. Returns the pulls made.
    """
    arm, leader = choice.arm, choice.leader
    to_beat = math.inf
    for other in choice.candidates:
        if other != arm:
            to_beat = min(to_beat, state.scores[other])
    count = 0
    while True:
        pull(world, state, arm)
        count += 1
        if count == most or state.ties[1] > 1 or state.estimates[arm] >= state.estimates[leader]:
            return count
        if not imed_ub.index(state, 0, arm, leader) < to_beat:
            return count


@jitable
def _gather(
    world: World, state: State, promises: Promises, rivals: Ints, stale: int
) -> tuple[float, int, int]:
    """The floor and count within which the leader beats all rivals, and whose floor that is.

    Promises that have run out are renewed, and so is that of `stale`. The count is 0 unless the
    leader is alone in front and has the lowest index outright.
    """
    leader = state.winners[1]
    estimate, pulls = state.estimates[leader], state.pulls[leader]
    floor, count, binding = -math.inf, ENDLESS, -1
    if estimate <= state.runner_up[0]:
        return floor, 0, binding
    for arm in rivals:
        if arm == leader:
            continue
        is_spent = promises.counts[arm] < pulls or promises.floors[arm] > estimate
        if (is_spent or arm == stale) and not renew(world, state, promises, arm, leader):
            return floor, 0, binding
        if promises.floors[arm] > floor:
            floor, binding = promises.floors[arm], arm
        count = min(count, promises.counts[arm])
    return floor, int(count), binding


def _leap_on(
    world: World,
    state: State,
    promises: Promises,
    uses_graph: bool,
    seed: int,
    run: int,
    log: Log,
    t: int,
    checkpoint: int,
) -> tuple[int, int]:
    """Play a run on from t pulls for some milliseconds. Returns the new t and next checkpoint."""
    arms = len(state.pulls)
    if t == 0:
        begin(world, state, seed, run)
        for arm in range(arms):
            promises.counts[arm] = 0.0
    effort, binding = 0, -1
    while checkpoint < len(log.times) and effort < _EFFORT_A_CALL:
        left = log.times[checkpoint] - t
        if t < arms:  # the first round
            pull(world, state, t)
            t += 1
            if t == arms:
                rank_all(state)
        else:
            arm = state.winners[1]
            rivals = state.neighbourhoods[around(state, arm)] if uses_graph else state.arms
            floor, count, binding = _gather(world, state, promises, rivals, binding)
            if count > 0:
                t += _exploit(world, state, arm, floor, min(count - state.pulls[arm] + 1, left))
                effort += LEAPS_A_PROMISE + len(rivals) // 8
            else:
                choice = imed_ub.step(state, t) if uses_graph else imed.step(state, t)
                arm = choice.arm
                made = _explore(world, state, choice, min(left, _LONGEST_EXPLORATION))
                t += made
                effort += made + 2 * len(rivals)
            promises.counts[arm] = 0.0
            rank_again(state, arm)

        if t == log.times[checkpoint]:
            log.regret[checkpoint] = 0.0
            for arm in range(arms):
                log.regret[checkpoint] += world.gaps[arm] * state.pulls[arm]
            for place in range(len(log.watched)):
                log.pulls[checkpoint, place] = state.pulls[log.watched[place]]
            checkpoint += 1
    return t, checkpoint


leap_on = Kernel(_leap_on, "leap_on")
