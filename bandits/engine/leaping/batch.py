"""Leaping runs one after another, and what is kept of them."""

import math
from typing import NamedTuple

import numpy as np

from bandits.algorithms.learning import new_state
from bandits.arrays import Floats, Ints, frozen
from bandits.engine.fast.streams import new_streams
from bandits.engine.leaping.loop import Log, leap_on
from bandits.engine.leaping.margins import new_margins
from bandits.engine.results import Progress
from bandits.problem import Problem

LEAPERS = ("imed-ub", "imed")
MOST_WATCHED = 32

_GROWTH_TIMES_A_DECADE = 4


class Growth(NamedTuple):
    """How the pulls of the arms grew: of all arms, or of `MOST_WATCHED` that stand for them."""

    times: Ints
    arms: Ints
    pulls: Ints  # runs × times × arms


class LeapResults(NamedTuple):
    """Regret and final pulls as in `Results`, and the `pulls` of a `Growth`."""

    times: Ints
    regret: Floats
    pulls: Ints
    watched_pulls: Ints

    def growth(self, problem: Problem) -> Growth:
        times = self.times[_growth_places(self.times)]
        return Growth(frozen(times), frozen(watched_arms(problem)), frozen(self.watched_pulls))


def new_leap_results(times: Ints, runs: int, arms: int) -> LeapResults:
    return LeapResults(
        times.astype(np.int64),
        np.empty((runs, len(times))),
        np.empty((runs, arms), np.int64),
        np.empty((runs, len(_growth_places(times)), min(arms, MOST_WATCHED)), np.int64),
    )


def watched_arms(problem: Problem) -> Ints:
    """The best arm, its neighbours and the far arms; of too many, a spread from best to worst."""
    best, ranked = problem.best_arm, np.argsort(problem.gaps, kind="stable")
    is_near = np.isin(ranked, problem.neighbours[best])
    near, far = ranked[is_near], ranked[~is_near & (ranked != best)]
    near = _spread(near, max(MOST_WATCHED // 2, MOST_WATCHED - 1 - len(far)))
    far = _spread(far, MOST_WATCHED - 1 - len(near))
    return np.sort(np.concatenate([[best], near, far])).astype(np.int64)


def play_leaping(
    problem: Problem,
    uses_graph: bool,
    seed: int,
    first_run: int,
    results: LeapResults,
    progress: Progress | None,
) -> None:
    """Play one leaping run for each row of the results, in slices of some milliseconds."""
    streams, state = (
        new_streams(problem, problem.law.origin(problem.means)),
        new_state(problem, np.zeros(0)),
    )
    margins = new_margins(len(problem.names))
    times, watched, runs = results.times, watched_arms(problem), len(results.regret)
    pulls, places = np.empty((len(times), len(watched)), np.int64), _growth_places(times)
    for row in range(runs):
        log = Log(times, results.regret[row], watched, pulls)
        t = checkpoint = 0
        while checkpoint < len(times):
            t, checkpoint = leap_on(
                streams, state, margins, uses_graph, seed, first_run + row, log, t, checkpoint
            )
            if progress:  # with long leaps, each decade costs about as much as the last
                progress((row + math.log1p(t) / math.log1p(times[-1])) / runs)
        results.pulls[row], results.watched_pulls[row] = state.pulls, pulls[places]


def warm_up() -> None:
    """Compile the leaping loop, or load it from the cache."""
    play_leaping(Problem([0.5]), True, 0, 0, new_leap_results(np.array([1]), 1, 1), None)


def _spread(arms: Ints, most: int) -> Ints:
    return arms[np.linspace(0, len(arms) - 1, min(most, len(arms))).round().astype(int)]


def _growth_places(times: Ints) -> Ints:
    """The places of a few of the times, evenly spread on a log axis, and of the last."""
    exponents = np.arange(math.log10(times[-1]) * _GROWTH_TIMES_A_DECADE) / _GROWTH_TIMES_A_DECADE
    return np.union1d(np.searchsorted(times, np.rint(10.0**exponents)), [len(times) - 1])
