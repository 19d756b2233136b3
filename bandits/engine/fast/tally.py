"""How a compiled loop keeps its place among runs and checkpoints, so that it can be paused."""

from typing import NamedTuple

from bandits.algorithms.state import State
from bandits.engine.results import Results
from bandits.jit import jitable


class Cursor(NamedTuple):
    """The run in play, its pulls so far, its next checkpoint, and its totals."""

    row: int
    t: int
    checkpoint: int
    regret: float
    best_pulls: int


@jitable
def tally(results: Results, state: State, cursor: Cursor, gap: float, pulled: int) -> Cursor:
    """The cursor after so many pulls of an arm of this gap, which pass no checkpoint."""
    row, t, checkpoint, regret, best_pulls = cursor
    t += pulled
    if gap > 0.0:
        for _ in range(pulled):  # gap by gap, to the same last bit as a trace's regret
            regret += gap
    else:
        best_pulls += pulled
    if t == results.times[checkpoint]:
        results.regret[row, checkpoint], results.best_pulls[row, checkpoint] = regret, best_pulls
        checkpoint += 1
        if checkpoint == len(results.times):
            for arm in state.arms:
                results.pulls[row, arm] = state.pulls[arm]
            row, t, checkpoint, regret, best_pulls = row + 1, 0, 0, 0.0, 0
    return Cursor(row, t, checkpoint, regret, best_pulls)
