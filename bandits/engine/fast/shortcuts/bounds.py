"""Safe runs for algorithms that pull the highest upper bound, max{q : N·KL(estimate, q) ≤ level}.

Draw a line between the leader's bound and the next. A rival stays under it until the level reaches
its N·KL(estimate, line). The leader stays over it while N·KL(floor, line) is below today's level.
Neither check has to solve for a bound.
"""

import math

from bandits.algorithms.kl_ucb import level
from bandits.algorithms.osub import BY_SCHEDULE, BY_SCORE, is_scheduled
from bandits.algorithms.state import Choice, State, divergence
from bandits.engine.fast.shortcuts.safe_run import (
    MARGIN,
    SafeRun,
    checked_run,
    room_to_fall,
    unopposed,
)
from bandits.families import kl
from bandits.jit import jitable

# Of the leader's margin; its growing count takes the rest. Any shares are right, and these give
# the longest runs.
_SHARE_FOR_RIVALS, _SHARE_FOR_THE_FLOOR = 0.1, 0.65


@jitable
def osub_safe_run(state: State, t: int, choice: Choice) -> SafeRun:
    if choice.rule == BY_SCHEDULE:
        return SafeRun(0, 0.0)
    return _over_the_line(state, choice, state.led[choice.leader] + 1)


@jitable
def osub_rule(state: State, rule: int, led: int) -> int:
    return BY_SCHEDULE if is_scheduled(led, state.degree + 1) else BY_SCORE


@jitable
def kl_ucb_safe_run(state: State, t: int, choice: Choice) -> SafeRun:
    return _over_the_line(state, choice, t)


@jitable
def _over_the_line(state: State, choice: Choice, clock: int) -> SafeRun:
    leader = choice.leader
    if len(choice.candidates) == 1:
        return unopposed(state, leader)
    second = -math.inf
    for arm in choice.candidates:
        if arm != leader:
            second = max(second, state.scores[arm])
    margin = state.scores[leader] - second
    line = second + _SHARE_FOR_RIVALS * margin
    thickness = MARGIN * abs(line)
    if margin <= 20.0 * thickness:
        return SafeRun(0, 0.0)

    level_now, last_level = level(state, clock), math.inf
    for arm in choice.candidates:
        if arm != leader:
            last_level = min(last_level, state.pulls[arm] * divergence(state, arm, line))
    # In n steps the level rises by at most (1 + c) n / clock.
    steps = (last_level * (1.0 - MARGIN) - level_now) * clock / (1.0 + state.settings[0])

    drop = min(room_to_fall(state, leader), _SHARE_FOR_THE_FLOOR * margin)
    floor = state.estimates[leader] - drop
    if floor < line + thickness:
        radius = kl(state.family, state.variance, floor, line + thickness)
        steps = min(steps, level_now * (1.0 - MARGIN) / radius - state.pulls[leader])
    return checked_run(state, steps, floor)
