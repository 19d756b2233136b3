"""Means that change in mid-run. A change at step s gives new means to pull s + 1 and later ones."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from bandits.arrays import Floats, Ints, frozen
from bandits.errors import InputError, brief, whole_number
from bandits.problem import Problem
from bandits.problem.labels import in_order

MAX_CHANGES = 8
MAX_STEP = 10**12

Changes = Mapping[int, Problem]  # the problem from each step on, by rising step


def checked_changes(problem: Problem, changes: Mapping[int, Any] | None) -> dict[int, Problem]:
    """`changes` maps a step to a problem, or to means: chances, if the arms have payoffs."""
    if changes is None:
        return {}
    if not isinstance(changes, Mapping):
        raise InputError(f"changes must be a dict such as {{500: means}}, not {brief(changes)}.")
    if len(changes) > MAX_CHANGES:
        raise InputError(f"There are {len(changes):,} changes, and the limit is {MAX_CHANGES}.")
    checked = {}
    for given, means in changes.items():
        step = whole_number("The step of a change", given, 1, MAX_STEP)
        try:
            checked[step] = _changed(problem, means)
        except InputError as error:
            raise InputError(f"In the change at step {step:,}: {error}") from None
    return dict(sorted(checked.items()))


def _changed(problem: Problem, means: Any) -> Problem:
    field = "means" if problem.payoffs is None else "chances"
    if isinstance(means, Problem):
        if differs := difference_between(problem, means):
            raise InputError(f"Only the {field} can change, but this problem differs in {differs}.")
        means = law_means(means)
    values = in_order(field, means, problem.names)
    if (count := max(len(values), len(means))) != len(problem.names):
        raise InputError(f"There are {len(problem.names):,} arms but {count:,} {field}.")
    return with_law_means(problem, values)


def difference_between(one: Problem, other: Problem) -> str:
    """What an algorithm is told that is not the same in both, or "" if only their means differ."""
    payoffs = [None if each.payoffs is None else each.payoffs.tobytes() for each in (one, other)]
    same = {
        "its number of arms": len(one.names) == len(other.names),
        "its graph": one.edges is other.edges or one.edges == other.edges,
        "its family": one.family == other.family,
        "its variance": one.variance == other.variance,
        "its payoffs": payoffs[0] == payoffs[1],
    }
    return next((what for what, is_same in same.items() if not is_same), "")


def law_means(problem: Problem) -> Floats:
    """The means that the family draws from: the chances, if the arms have payoffs."""
    return problem.means if problem.chances is None else problem.chances


def with_law_means(problem: Problem, values: ArrayLike) -> Problem:
    return problem.replace(**{"means" if problem.chances is None else "chances": values})


def plain_changes(changes: Changes) -> dict[int, list[float]]:
    """The changes as `checked_changes` takes them, in lists that suit JSON and code."""
    return {step: law_means(later).tolist() for step, later in changes.items()}


def problem_at(problem: Problem, changes: Changes, step: int) -> Problem:
    """The problem that gives pull `step` + 1."""
    return next((changes[start] for start in reversed(list(changes)) if start <= step), problem)


class Timeline(NamedTuple):
    """The true means over a run: row i holds once `steps[i]` pulls are made, until the next."""

    steps: Ints
    means: Floats

    def rows_at(self, steps: ArrayLike) -> Ints:
        return np.asarray(np.searchsorted(self.steps, steps, side="right") - 1)

    def gaps(self, arms: Ints, first: int = 0) -> Floats:
        """The gap of each of these pulls, which follow `first` others."""
        gaps = self.means.max(axis=1, keepdims=True) - self.means
        if len(gaps) == 1:
            return gaps[0][arms]
        return gaps[self.rows_at(np.arange(first, first + len(arms))), arms]

    def best(self, first: int, pulls: int) -> Floats:
        """The best mean at each of so many pulls, which follow `first` others."""
        return self.means.max(axis=1)[self.rows_at(np.arange(first, first + pulls))]


def timeline_of(problem: Problem, changes: Changes) -> Timeline:
    means = [one.means for one in (problem, *changes.values())]
    return Timeline(frozen(np.array([0, *changes])), frozen(np.array(means)))
