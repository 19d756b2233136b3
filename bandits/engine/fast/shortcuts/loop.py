"""The compiled loop that takes shortcuts."""

import math
from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

from bandits.algorithms.forgetting import Window
from bandits.algorithms.leader import sole_leader, update_tree
from bandits.algorithms.state import NO_ARM, Choice, State
from bandits.engine.fast.schedule import Schedule, follow_schedule
from bandits.engine.fast.shortcuts.safe_run import SafeRun
from bandits.engine.fast.streams import Streams, draw_ahead, pull, seed_streams
from bandits.engine.fast.tally import Cursor, tally
from bandits.engine.results import Decisions, Results
from bandits.jit import Kernel, jitable


@jitable
def no_ceiling(state: State, t: int, choice: Choice) -> float:
    return -math.inf


@jitable
def no_following(
    state: State, t: int, last: Choice, scored_at: float, drift: float
) -> tuple[int, float]:
    return NO_ARM, drift


@jitable
def _same_rule(state: State, rule: int, led: int) -> int:
    return rule


class Shortcuts(NamedTuple):
    # Called at a step that chose the leader, before its pull, while its scores are fresh.
    safe_run: Callable[[State, int, Choice], SafeRun]
    # The same, at a step that chose another arm.
    ceiling: Callable[[State, int, Choice], float] = no_ceiling
    # Given the last choice, its leader's estimate then, and a bound on how far the scores have
    # drifted from the algorithm's own: the next arm, or NO_ARM if unsure, and that bound now.
    follow: Callable[[State, int, Choice, float, float], tuple[int, float]] = no_following
    # The rule of a step in a safe run, given that of the step before it and the steps led so far.
    rule: Callable[[State, int, int], int] = _same_rule


@jitable
def pull_while_above(streams: Streams, state: State, arm: int, floor: float, most: int) -> int:
    """Pull an arm `most` times, or until its estimate is below the floor. Return how often."""
    first, total = state.pulls[arm], state.sums[arm]
    pulls, above = first, True
    clear = floor + 1e-15 * abs(floor)  # a product tells of this what a quotient would of the floor
    while above and pulls < first + most:
        start = draw_ahead(streams, arm, pulls)
        for reward in streams.ahead[start : start + first + most - pulls]:
            total += reward
            pulls += 1
            if total < clear * pulls and total / pulls < floor:
                above = False
                break
    state.pulls[arm], state.sums[arm], state.estimates[arm] = pulls, total, total / pulls
    return pulls - first


@lru_cache(maxsize=64)
def shortcut_kernel(
    step: Callable[[State, int], Choice],
    score: Callable[[State, int, int, int], float],
    after_pull: Callable[[State, int], None],
    shortcuts: Shortcuts,
) -> Kernel:
    """It takes the place of `plain_kernel`, where there is no window."""
    find_safe_run, find_ceiling, follow, later_rule = shortcuts

    def play_with_shortcuts(
        schedule: Schedule,
        streams: Streams,
        state: State,
        window: Window,
        seed: int,
        first_run: int,
        results: Results,
        decisions: Decisions,
        cursor: Cursor,
        effort: int,
    ) -> tuple[bool, tuple[float, ...]]:
        choice = Choice(0, NO_ARM, state.arms, 0)
        safe_steps, floor, scored_at, drift = 0, 0.0, 0.0, 0.0
        next_change = 0
        while cursor.row < len(results.regret) and effort > 0:
            t, ceiling = cursor.t, -math.inf
            if t == 0:
                seed_streams(streams, state, seed, first_run + cursor.row)
                safe_steps = 0
            if t == 0 or t >= next_change:  # a safe run goes on, since it assumes no means
                next_change = follow_schedule(schedule, streams, cursor.row, t)
            most = min(min(results.times[cursor.checkpoint], next_change) - t, effort)
            is_safe = safe_steps > 0 and state.estimates[choice.arm] >= floor
            if t < len(state.arms):
                choice = Choice(t, NO_ARM, state.arms, 0)
            elif not is_safe:
                arm, drift = follow(state, t, choice, scored_at, drift)
                if arm == NO_ARM:
                    choice, drift = step(state, t), 0.0
                else:
                    choice = Choice(arm, choice.leader, choice.candidates, choice.rule)
                scored_at, safe_steps = state.estimates[choice.leader], 0
                if choice.arm == choice.leader:
                    safe_steps, floor = find_safe_run(state, t, choice)
                elif sole_leader(state) != NO_ARM:
                    ceiling = find_ceiling(state, t, choice)
                effort -= len(choice.candidates)

            arm, leader, _, rule = choice
            if is_safe:
                pulled = pull_while_above(streams, state, arm, floor, min(safe_steps, most))
                safe_steps -= pulled
            else:
                for pulled in range(1, most + 1):
                    pull(streams, state, arm)
                    if (
                        ceiling == -math.inf
                        or state.estimates[arm] >= state.estimates[leader]
                        or score(state, t + pulled, arm, leader) >= ceiling
                    ):
                        break
            if len(decisions.arms):
                for n in range(pulled):
                    decisions.arms[t + n], decisions.leaders[t + n] = arm, leader
                    decisions.rules[t + n] = (
                        later_rule(state, rule, state.led[leader] + n) if is_safe else rule
                    )
            if leader != NO_ARM:
                state.led[leader] += pulled
            update_tree(state, arm)
            after_pull(state, arm)
            cursor = tally(results, state, cursor, streams.gaps[arm], pulled)
            effort -= pulled
        return True, cursor[:]

    return Kernel(play_with_shortcuts, "play_with_shortcuts")
