"""The one loop that plays every algorithm, for traces and batches alike."""

from collections.abc import Callable, Mapping
from functools import cache
from itertools import chain
from typing import NamedTuple

import numpy as np

from bandits.algorithms import ALGORITHMS
from bandits.algorithms.definition import Algorithm
from bandits.algorithms.standings import rank_again, rank_all
from bandits.algorithms.state import State
from bandits.arrays import Floats, Ints
from bandits.engine.streams import World, deal_luck, draw
from bandits.jit import Kernel, jitable
from bandits.problem import Problem

NO_ARM = -1

_EFFORT_A_SLICE = 500_000  # in scores; between slices, work reports its progress and can be stopped


class Place(NamedTuple):
    """How far the play has come."""

    row: int
    t: int
    checkpoint: int
    regret: float


class Results(NamedTuple):
    """One row a run: regret at each of the times, and each arm's pulls at the last."""

    times: Ints
    regret: Floats
    pulls: Ints


def new_results(times: Ints, runs: int, arms: int) -> Results:
    return Results(
        times.astype(np.int64), np.empty((runs, len(times))), np.empty((runs, arms), np.int64)
    )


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


def play(
    algorithm: Algorithm,
    world: World,
    state: State,
    seed: int,
    first_run: int,
    results: Results,
    record: Record,
    shortcuts: bool,
    progress: Callable[[float], None] | None,
) -> None:
    """Play one run for each row of the results, in slices of some milliseconds."""
    runs, horizon = len(results.regret), int(results.times[-1])
    width = state.degree + 1 if algorithm.uses_graph else len(state.pulls)
    work = runs * horizon * max(1, width / 3)
    kernel = player(algorithm.name)
    place = Place(0, 0, 0, 0.0)
    while place.row < runs:
        effort = _EFFORT_A_SLICE if kernel.is_compiled else _EFFORT_A_SLICE // 500
        arguments = world, state, seed, first_run, results, record, shortcuts, place, effort
        row, t, checkpoint, regret = kernel(*arguments, work=work)
        place = Place(int(row), int(t), int(checkpoint), float(regret))
        work = 0
        if progress:
            progress((place.row + place.t / horizon) / runs)


@cache
def player(name: str) -> Kernel:
    """The kernel that plays an algorithm's runs on from a place, until its effort is spent."""
    step = ALGORITHMS[name].step

    def play_on(
        world: World,
        state: State,
        seed: int,
        first_run: int,
        results: Results,
        record: Record,
        shortcuts: bool,
        place: Place,
        effort: int,
    ) -> tuple[int, int, int, float]:
        row, t, checkpoint, regret = place
        count, recording = len(state.pulls), len(record.arms) > 0
        while row < len(results.regret) and effort > 0:
            if t == 0:
                begin(world, state, seed, first_run + row)
            if t < count:  # the first round
                arm = t
                effort -= 1
            else:
                arm, leader, candidates, rule = step(state, t)
                state.led[leader] += 1
                effort -= len(candidates)
                if recording:
                    record.leaders[t], record.rules[t] = leader, rule
            if recording:
                record.arms[t] = arm
            pull(world, state, arm)
            regret += world.gaps[arm]
            t += 1
            if t > count:
                rank_again(state, arm)
            elif t == count:
                rank_all(state)

            if t == results.times[checkpoint]:
                results.regret[row, checkpoint] = regret
                checkpoint += 1
                if checkpoint == len(results.times):
                    for arm in range(count):
                        results.pulls[row, arm] = state.pulls[arm]
                    row, t, checkpoint, regret = row + 1, 0, 0, 0.0
        return row, t, checkpoint, regret

    return Kernel(play_on, f"play_{name}")
