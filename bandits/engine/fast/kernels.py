"""The plain loop and an algorithm's scores, compiled. They call the algorithm's own functions."""

import math
from collections.abc import Callable
from functools import lru_cache

from bandits.algorithms.forgetting import Window, observe_in_window, reset_window
from bandits.algorithms.leader import find_leader
from bandits.algorithms.learning import estimate, observe, reset
from bandits.algorithms.state import NO_ARM, Choice, State
from bandits.arrays import Floats, Ints
from bandits.engine.fast.schedule import Schedule, follow_schedule
from bandits.engine.fast.streams import Streams, draw, seed_streams
from bandits.engine.fast.tally import Cursor, tally
from bandits.engine.results import Decisions, Results
from bandits.jit import Kernel


@lru_cache(maxsize=64)
def plain_kernel(
    step: Callable[[State, int], Choice], after_pull: Callable[[State, int], None]
) -> Kernel:
    """Plays on from a cursor until its effort is spent. It returns False if a step chose no arm."""

    def play_plainly(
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
        next_change = 0
        while cursor.row < len(results.regret) and effort > 0:
            t = cursor.t
            if t == 0:
                seed_streams(streams, state, seed, first_run + cursor.row)
                reset_window(window)
            if t == 0 or t >= next_change:
                next_change = follow_schedule(schedule, streams, cursor.row, t)
            arm, leader, rule = t, NO_ARM, 0  # the first round
            if t >= len(state.arms):
                arm, leader, candidates, rule = step(state, t)
                effort -= len(candidates)
            if len(decisions.arms):
                decisions.arms[t], decisions.leaders[t], decisions.rules[t] = arm, leader, rule
            if not 0 <= arm < len(state.arms):
                return False, cursor[:]
            drawn = draw(streams, arm, window.all_pulls[arm] if window.size else state.pulls[arm])
            if window.size:
                observe_in_window(state, window, t, arm, leader, drawn)
            else:
                observe(state, arm, leader, drawn)
            after_pull(state, arm)
            cursor = tally(results, state, cursor, streams.gaps[arm], 1)
            effort -= 1
            if window.size and cursor.t == 0:  # the run has ended, and the state holds only a part
                for arm in state.arms:
                    results.remembered[cursor.row - 1, arm] = state.pulls[arm]
                    results.pulls[cursor.row - 1, arm] = window.all_pulls[arm]
        return True, cursor[:]

    return Kernel(play_plainly, "play_plainly")


@lru_cache(maxsize=64)
def score_kernel(score: Callable[[State, int, int, int], float]) -> Kernel:
    """Fills in the scores of pulled arms, from one row of counts and sums a step."""

    def score_rows(
        state: State,
        steps: Ints,
        leaders: Ints,
        pulls: Ints,
        led: Ints,
        sums: Floats,
        squares: Floats,
        scores: Floats,
    ) -> None:
        for row in range(len(steps)):
            for arm in state.arms:
                state.pulls[arm], state.led[arm] = pulls[row, arm], led[row, arm]
                state.sums[arm], state.bookkeeping.squares[arm] = sums[row, arm], squares[row, arm]
                state.estimates[arm] = estimate(state, arm) if pulls[row, arm] else -math.inf
            for arm in state.arms:
                if state.pulls[arm] > 0:
                    scores[row, arm] = score(state, steps[row], arm, leaders[row])

    return Kernel(score_rows, "score_rows")


def _replay(state: State, seed: int, run: int, rewards: Floats, decisions: Decisions) -> None:
    """Fill in who led, among the arms pulled so far, after each of these arms' pulls."""
    reset(state, seed, run)
    for t in range(len(rewards)):
        observe(state, decisions.arms[t], decisions.leaders[t], rewards[t])
        decisions.leaders[t + 1] = find_leader(state, t + 1)


def _replay_window(state: State, window: Window, arms: Ints, rewards: Floats, out: Floats) -> None:
    """After each pull, note the totals of the arm that lost a pull, and then of the one pulled."""
    reset(state, 0, 0)
    for t in range(len(arms)):
        observe_in_window(state, window, t, arms[t], NO_ARM, rewards[t])
        for column, arm in ((2 * t, arms[max(t - window.size, 0)]), (2 * t + 1, arms[t])):
            out[0, column], out[1, column] = state.sums[arm], state.bookkeeping.squares[arm]


replay = Kernel(_replay, "replay")
replay_window = Kernel(_replay_window, "replay_window")
