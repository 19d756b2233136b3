"""The loop of a leaping run. Only pulls that the leader is sure to get are drawn together."""

import math
from typing import NamedTuple

from bandits.algorithms.imed_ub import index
from bandits.algorithms.leader import find_leader, runner_up, sole_leader, update_tree
from bandits.algorithms.state import NO_ARM, State, around, lowest
from bandits.arrays import Floats, Ints
from bandits.engine.fast.streams import Streams, pull, seed_streams
from bandits.engine.leaping.margins import LEAPS_A_MARGIN, Margins, gather, safe_length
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
def _exploit(streams: Streams, state: State, leader: int, floor: float, most: int) -> int:
    """Pull the leader up to `most` times, while its estimate is at `floor` or above and ahead of
    every other. Returns how many times."""
    start, mean = state.pulls[leader], streams.means[leader]
    for _ in range(LEAPS_A_MARGIN):
        estimate, pulls = state.estimates[leader], state.pulls[leader]
        left = most - (pulls - start)
        if left == 0 or estimate < floor or estimate <= runner_up(state):
            break
        length = safe_length(streams, leader, estimate, pulls, max(floor, runner_up(state)))
        count = int(min(length, left))
        # The reward that this key would have given is skipped, so the key serves nothing else.
        key = branch(streams.keys[leader], pulls)
        if count < left and length < streak_length(streams.family, mean):
            count, total = streak(mean, left, key)  # a 1 never lowers the estimate
        elif count < _SHORTEST_LEAP:
            for _ in range(count):
                pull(streams, state, leader)
            continue
        else:
            total = reward_sum(streams.family, streams.variance, mean, count, key)
        state.sums[leader] += total
        state.pulls[leader] += count
        state.estimates[leader] = state.sums[leader] / state.pulls[leader]
    return state.pulls[leader] - start


@jitable
def _contend(
    streams: Streams, state: State, margins: Margins, contenders: Ints, t: int, until: int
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
            pull(streams, state, arm)
            t += 1
            is_over = (
                t == until
                or sole_leader(state) == NO_ARM
                or state.estimates[arm] >= state.estimates[leader]
            )
            if is_over:
                break
            state.scores[arm] = index(state, t, arm, leader)
            if state.scores[arm] >= to_beat:
                break
        margins.counts[arm] = 0.0
        update_tree(state, arm)
        if is_over:
            return t


def _leap_on(
    streams: Streams,
    state: State,
    margins: Margins,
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
        seed_streams(streams, state, seed, run)
        for arm in range(arms):
            margins.counts[arm] = 0.0
    effort, binding = 0, -1
    while checkpoint < len(log.times) and effort < _EFFORT_A_CALL:
        left = log.times[checkpoint] - t
        if t < arms:  # the first round
            pull(streams, state, t)
            update_tree(state, t)
            t += 1
        else:
            leader = find_leader(state, t)
            rivals = state.neighbourhoods[around(state, leader)] if uses_graph else state.arms
            contenders, floor, count, binding = gather(
                streams, state, margins, leader, rivals, binding
            )
            effort += LEAPS_A_MARGIN + len(rivals)
            if contenders == 1 and state.estimates[leader] > runner_up(state):
                t += _exploit(
                    streams, state, leader, floor, min(count - state.pulls[leader] + 1, left)
                )
                margins.counts[leader] = 0.0
                update_tree(state, leader)
            else:
                before, until = t, t + min(left, _LONGEST_CONTEST)
                t = _contend(streams, state, margins, margins.contenders[:contenders], t, until)
                effort += (t - before) * (1 + contenders // 8)

        if t == log.times[checkpoint]:
            log.regret[checkpoint] = 0.0
            for arm in range(arms):
                log.regret[checkpoint] += streams.gaps[arm] * state.pulls[arm]
            for place in range(len(log.watched)):
                log.pulls[checkpoint, place] = state.pulls[log.watched[place]]
            checkpoint += 1
    return t, checkpoint


leap_on = Kernel(_leap_on, "leap_on")
