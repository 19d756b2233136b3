"""The one loop that plays every algorithm, for traces and batches alike."""

import math
from collections.abc import Callable, Mapping
from functools import cache
from itertools import chain
from time import perf_counter
from typing import NamedTuple

import numpy as np

from bandits.algorithms import ALGORITHMS
from bandits.algorithms.definition import Algorithm
from bandits.algorithms.standings import rank_again, rank_all
from bandits.algorithms.state import Choice, State
from bandits.arrays import Floats, Ints
from bandits.engine.environment import Environment, draw, draw_ahead, once_a_problem, seed_streams
from bandits.engine.fast.shortcuts import SHORTCUTS, Shortcut
from bandits.engine.fast.shortcuts.promise import UNSURE
from bandits.jit import Kernel, jitable
from bandits.problem import Problem

NO_ARM = -1

# Between slices, work reports its progress and can be stopped.
_SECONDS_A_SLICE = 0.02
_FIRST_EFFORT = 20_000  # counted in scores, or in promised pulls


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


@once_a_problem
def _neighbourhoods(problem: Problem) -> tuple[Ints, Ints]:
    listed = [sorted((arm, *others)) for arm, others in enumerate(problem.neighbours)]
    starts = np.cumsum([0, *map(len, listed)], dtype=np.int64)
    return np.fromiter(chain.from_iterable(listed), np.int64), starts


def new_state(problem: Problem, settings: Mapping[str, float]) -> State:
    count = len(problem.names)
    neighbourhoods, starts = _neighbourhoods(problem)
    return State(
        family=problem.law.code,
        variance=problem.variance or 1.0,
        degree=problem.degree,
        neighbourhoods=neighbourhoods,
        starts=starts,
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
def begin(environment: Environment, state: State, seed: int, run: int) -> None:
    """Go back to before the first pull, with the luck of this run."""
    seed_streams(environment, state, seed, run)
    for arm in range(len(state.pulls)):
        state.pulls[arm] = state.led[arm] = state.memory[arm] = 0
        state.sums[arm] = 0.0


@jitable
def pull(environment: Environment, state: State, arm: int) -> None:
    # Sums and counts, not a running average, so that equal estimates compare equal.
    state.sums[arm] += draw(environment, arm, state.pulls[arm])
    state.pulls[arm] += 1
    state.estimates[arm] = state.sums[arm] / state.pulls[arm]


@jitable
def coast(environment: Environment, state: State, arm: int, floor: float, most: int) -> int:
    """Pull an arm `most` times, or until its estimate is below the floor. Return how often."""
    first, total = state.pulls[arm], state.sums[arm]
    pulls, above = first, True
    clear = floor + 1e-15 * abs(floor)  # a product tells of this what a quotient would of the floor
    while above and pulls < first + most:
        start = draw_ahead(environment, arm, pulls)
        for reward in environment.ahead[start : start + first + most - pulls]:
            total += reward
            pulls += 1
            if total < clear * pulls and total / pulls < floor:
                above = False
                break
    state.pulls[arm], state.sums[arm], state.estimates[arm] = pulls, total, total / pulls
    return pulls - first


def play(
    algorithm: Algorithm,
    environment: Environment,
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
    effort = _FIRST_EFFORT if kernel.is_compiled else _FIRST_EFFORT // 20
    while place.row < runs:
        started = perf_counter()
        arguments = environment, state, seed, first_run, results, record, shortcuts, place, effort
        row, t, checkpoint, regret = kernel(*arguments, work=work)
        place, work = Place(int(row), int(t), int(checkpoint), float(regret)), 0
        effort = 1 + int(effort * _SECONDS_A_SLICE / (perf_counter() - started + 1e-3))
        if progress:
            progress((place.row + place.t / horizon) / runs)


@cache
def player(name: str) -> Kernel:
    """The kernel that plays an algorithm's runs on from a place, until its effort is spent."""
    step, score = ALGORITHMS[name].step, ALGORITHMS[name].score
    promise, ceiling_of, follow, later_rule = SHORTCUTS.get(name, Shortcut())

    def play_on(
        environment: Environment,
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
        count = len(state.pulls)
        arm, leader, rule = 0, NO_ARM, 0
        owed, floor = 0, 0.0  # what is left of a promise
        choice, scored_at, travel = Choice(0, NO_ARM, state.arms, 0), 0.0, 0.0
        while row < len(results.regret) and effort > 0:
            if t == 0:
                begin(environment, state, seed, first_run + row)
            most, pulled = min(results.times[checkpoint] - t, effort), 1
            coasting = t > count and owed > 0 and state.estimates[arm] >= floor
            if t < count:  # the first round
                arm, leader, rule, owed = t, NO_ARM, 0, 0
                pull(environment, state, arm)
            elif coasting:
                pulled = coast(environment, state, arm, floor, min(owed, most))
                owed -= pulled
            else:
                arm = UNSURE
                if shortcuts and leader != NO_ARM:
                    arm, travel = follow(state, t, choice, scored_at, travel)
                if arm == UNSURE:
                    choice, travel = step(state, t), 0.0
                else:
                    choice = Choice(arm, leader, choice.candidates, rule)
                arm, leader, rule = choice.arm, choice.leader, choice.rule
                scored_at = state.estimates[leader]
                effort -= len(choice.candidates)
                owed, ceiling = 0, -math.inf
                if shortcuts and arm == leader:
                    owed, floor = promise(state, t, choice)
                elif shortcuts and state.ties[1] == 1:
                    ceiling = ceiling_of(state, t, choice)
                while True:
                    pull(environment, state, arm)
                    if (
                        ceiling == -math.inf
                        or pulled == most
                        or state.estimates[arm] >= state.estimates[leader]
                        or score(state, t + pulled, arm, leader) >= ceiling
                    ):
                        break
                    pulled += 1

            if len(record.arms) > 0:
                for n in range(pulled):
                    record.arms[t + n], record.leaders[t + n] = arm, leader
                    record.rules[t + n] = (
                        later_rule(state, rule, state.led[leader] + n) if coasting else rule
                    )
            if leader != NO_ARM:
                state.led[leader] += pulled
            if environment.gaps[arm] > 0.0:
                for _ in range(pulled):  # gap by gap, to the same last bit as a trace's regret
                    regret += environment.gaps[arm]
            t += pulled
            effort -= pulled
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
