"""The one loop that plays every algorithm, for traces and batches alike."""

from collections.abc import Callable, Mapping
from functools import cache
from itertools import chain
from typing import NamedTuple

import numpy as np

from bandits.algorithms import ALGORITHMS
from bandits.algorithms.standings import rank_again, rank_all
from bandits.algorithms.state import State
from bandits.arrays import Ints
from bandits.engine.streams import World, deal_luck, draw
from bandits.jit import jitable
from bandits.problem import Problem

NO_ARM = -1


class Record(NamedTuple):
    """What each step chose, and why. With empty arrays, nothing is recorded."""

    arms: Ints
    leaders: Ints
    rules: Ints


def new_record(steps: int) -> Record:
    return Record(
        np.zeros(steps, np.int32), np.full(steps, NO_ARM, np.int32), np.zeros(steps, np.int8)
    )


def new_state(problem: Problem, settings: Mapping[str, float]) -> State:
    count = len(problem.names)
    neighbourhoods = [sorted((arm, *others)) for arm, others in enumerate(problem.neighbours)]
    return State(
        family=problem.law.code,
        variance=problem.variance or 1.0,
        degree=problem.degree,
        starts=np.cumsum([0, *map(len, neighbourhoods)], dtype=np.int64),
        neighbourhoods=np.fromiter(chain.from_iterable(neighbourhoods), np.int64),
        arms=np.arange(count, dtype=np.int64),
        settings=np.array(list(settings.values()), np.float64),
        luck=np.zeros(3, np.uint64),
        pulls=np.zeros(count, np.int64),
        sums=np.zeros(count),
        estimates=np.zeros(count),
        led=np.zeros(count, np.int64),
        scores=np.zeros(count),
        memory=np.zeros(count, np.int64),
        winners=np.zeros(2 * count, np.int64),
        ties=np.zeros(2 * count, np.int64),
        runner_up=np.zeros(1),
    )


@jitable
def begin(world: World, state: State, seed: int, run: int) -> None:
    """Go back to before the first pull, with the luck of this run."""
    deal_luck(world, state, seed, run)
    for arm in range(len(state.pulls)):
        state.pulls[arm] = state.led[arm] = state.memory[arm] = 0
        state.sums[arm] = 0.0


@jitable
def pull(world: World, state: State, arm: int) -> None:
    # Sums and counts, not a running average, so that equal estimates compare equal.
    state.sums[arm] += draw(world, arm, state.pulls[arm])
    state.pulls[arm] += 1
    state.estimates[arm] = state.sums[arm] / state.pulls[arm]


@cache
def advancer(name: str) -> Callable[[World, State, int, int, Record], None]:
    """The function that takes one algorithm's run from t pulls to `until`."""
    step = ALGORITHMS[name].step

    @jitable
    def advance(world: World, state: State, t: int, until: int, record: Record) -> None:
        count = len(state.pulls)
        recording = len(record.arms) > 0
        while t < min(until, count):  # the first round
            pull(world, state, t)
            if recording:
                record.arms[t] = t
            t += 1
            if t == count:
                rank_all(state)
        while t < until:
            choice = step(state, t)
            if recording:
                record.arms[t] = choice.arm
                record.leaders[t] = choice.leader
                record.rules[t] = choice.rule
            state.led[choice.leader] += 1
            pull(world, state, choice.arm)
            rank_again(state, choice.arm)
            t += 1

    return advance
