"""The loop of a leaping run. Only pulls that the leader is sure to get are drawn together."""

import math
from typing import NamedTuple

from bandits.algorithms.imed_ub import index
from bandits.algorithms.standings import find_leader, rank_again, rank_all
from bandits.algorithms.state import State, around, lowest
from bandits.arrays import Floats, Ints
from bandits.engine.environment import Environment
from bandits.engine.leaping.promises import LEAPS_A_PROMISE, Promises, gather, safe_length
from bandits.engine.loop import begin, pull
from bandits.families.sums import reward_sum, streak, streak_length
from bandits.jit import Kernel, jitable
from bandits.rng import branch

_SHORTEST_LEAP = 4  # fewer rewards are quicker drawn one by one
_LONGEST_CONTEST = 4096  # pulls, before the loop looks at its effort again
_EFFORT_A_CALL = 400_000  # draws and indices; between calls a run reports and can be stopped


class Log(NamedTuple):
    """What one run leaves at each of the times."""

    times: Ints
    regret: Floats
    watched: Ints
    pulls: Ints  # times × watched arms


@jitable
def _exploit(environment: Environment, state: State, leader: int, floor: float, most: int) -> int:
    """Pull the leader up to `most` times, while its estimate is at `floor` or above and ahead of
    every other. Returns how many times."""
    start, mean = state.pulls[leader], environment.means[leader]
    for _ in range(LEAPS_A_PROMISE):
        estimate, pulls = state.estimates[leader], state.pulls[leader]
        left = most - (pulls - start)
        if left == 0 or estimate < floor or estimate <= state.runner_up[0]:
            break
        length = safe_length(environment, leader, estimate, pulls, max(floor, state.runner_up[0]))
        count = int(min(length, left))
        # The reward that this key would have given is skipped, so the key serves nothing else.
        key = branch(environment.keys[leader], pulls)
        if count < left and length < streak_length(environment.family, mean):
            count, total = streak(mean, left, key)  # a 1 never lowers the estimate
        elif count < _SHORTEST_LEAP:
            for _ in range(count):
                pull(environment, state, leader)
            continue
        else:
            total = reward_sum(environment.family, environment.variance, mean, count, key)
        state.sums[leader] += total
        state.pulls[leader] += count
        state.estimates[leader] = state.sums[leader] / state.pulls[leader]
    return state.pulls[leader] - start


@jitable
def _contend(
    environment: Environment, state: State, promises: Promises, contenders: Ints, t: int, until: int
) -> int:
    """Pull the lowest index of the contenders, step by step, until the leader is pulled or may
    have changed. No index moves meanwhile but that of the arm pulled. Returns the new t."""
    leader = contenders[0]
    while True:
        arm = lowest(state, t, contenders)
        to_beat = math.inf
        for other in contenders:
            if other != arm:
                to_beat = min(to_beat, state.scores[other])
        while True:
            pull(environment, state, arm)
            t += 1
            is_over = (
                t == until or state.ties[1] > 1 or state.estimates[arm] >= state.estimates[leader]
            )
            if is_over:
                break
            state.scores[arm] = index(state, t, arm, leader)
            if state.scores[arm] >= to_beat:
                break
        promises.counts[arm] = 0.0
        rank_again(state, arm)
        if is_over:
            return t


def _leap_on(
    environment: Environment,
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
        begin(environment, state, seed, run)
        for arm in range(arms):
            promises.counts[arm] = 0.0
    effort, binding = 0, -1
    while checkpoint < len(log.times) and effort < _EFFORT_A_CALL:
        left = log.times[checkpoint] - t
        if t < arms:  # the first round
            pull(environment, state, t)
            t += 1
            if t == arms:
                rank_all(state)
        else:
            leader = find_leader(state, t)
            rivals = state.neighbourhoods[around(state, leader)] if uses_graph else state.arms
            contenders, floor, count, binding = gather(
                environment, state, promises, leader, rivals, binding
            )
            effort += LEAPS_A_PROMISE + len(rivals)
            if contenders == 1 and state.estimates[leader] > state.runner_up[0]:
                t += _exploit(
                    environment, state, leader, floor, min(count - state.pulls[leader] + 1, left)
                )
                promises.counts[leader] = 0.0
                rank_again(state, leader)
            else:
                before, until = t, t + min(left, _LONGEST_CONTEST)
                t = _contend(
                    environment, state, promises, promises.contenders[:contenders], t, until
                )
                effort += (t - before) * (1 + contenders // 8)

        if t == log.times[checkpoint]:
            log.regret[checkpoint] = 0.0
            for arm in range(arms):
                log.regret[checkpoint] += environment.gaps[arm] * state.pulls[arm]
            for place in range(len(log.watched)):
                log.pulls[checkpoint, place] = state.pulls[log.watched[place]]
            checkpoint += 1
    return t, checkpoint


leap_on = Kernel(_leap_on, "leap_on")
