"""The plain loop and an algorithm's scores, compiled. They call the algorithm's own functions."""

import math
from collections.abc import Callable
from functools import lru_cache

from bandits.algorithms.leader import find_leader
from bandits.algorithms.learning import estimate, observe
from bandits.algorithms.state import NO_ARM, Choice, State
from bandits.arrays import Floats, Ints
from bandits.engine.fast.streams import Streams, draw, seed_streams
from bandits.engine.fast.tally import Place, tally
from bandits.engine.results import Decisions, Results
from bandits.jit import Kernel


@lru_cache(maxsize=64)
def plain_kernel(
    step: Callable[[State, int], Choice], after_pull: Callable[[State, int], None]
) -> Kernel:
    """Plays on from a place until its effort is spent. It returns False if a step chose no arm."""

    def play_plainly(
        streams: Streams,
        state: State,
        seed: int,
        first_run: int,
        results: Results,
        decisions: Decisions,
        place: Place,
        effort: int,
    ) -> tuple[bool, tuple[float, ...]]:
        while place.row < len(results.regret) and effort > 0:
            t = place.t
            if t == 0:
                seed_streams(streams, state, seed, first_run + place.row)
            arm, leader, rule = t, NO_ARM, 0  # the first round
            if t >= len(state.arms):
                arm, leader, candidates, rule = step(state, t)
                effort -= len(candidates)
            if len(decisions.arms):
                decisions.arms[t], decisions.leaders[t], decisions.rules[t] = arm, leader, rule
            if not 0 <= arm < len(state.arms):
                return False, place[:]
            observe(state, arm, leader, draw(streams, arm, state.pulls[arm]))
            after_pull(state, arm)
            place = tally(results, state, place, streams.gaps[arm], 1)
            effort -= 1
        return True, place[:]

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


def _replay(streams: Streams, state: State, seed: int, run: int, decisions: Decisions) -> None:
    """Fill in who led, among the arms pulled so far, after each of these arms' pulls."""
    seed_streams(streams, state, seed, run)
    for t in range(len(decisions.arms) - 1):
        arm = decisions.arms[t]
        observe(state, arm, decisions.leaders[t], draw(streams, arm, state.pulls[arm]))
        decisions.leaders[t + 1] = find_leader(state, t + 1)


replay = Kernel(_replay, "replay")
