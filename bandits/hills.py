"""Random unimodal means on a problem's graph, so that each run can have a problem of its own."""

from dataclasses import dataclass

import numpy as np

from bandits.errors import InputError, brief, finite_number
from bandits.problem import Problem
from bandits.problem.unimodality import distances


def random_hill(
    problem: Problem, rng: np.random.Generator, low: float | None = None, high: float | None = None
) -> Problem:
    """A unimodal problem with this one's graph and family, and means uniform from `low` to `high`.

    Those are by default its own lowest and highest. The best mean goes to any arm, and each next
    best to any arm that has none yet and lies beside one that has.
    """
    if not isinstance(problem, Problem):
        raise InputError(f"problem must be a Problem, not {brief(problem)}.")
    if not callable(getattr(rng, "random", None)):
        raise InputError(f"rng must be a generator such as default_rng(0), not {brief(rng)}.")
    if refusal := hill_refusal(problem, low, high):
        raise InputError(refusal)
    low, high = _ends(problem, low, high)
    # Only random() is used, since NumPy may change its other methods, and links must keep runs.
    drawn = {min(low + (high - low) * rng.random(), high) for _ in problem.names}
    if len(drawn) < len(problem.names):
        raise InputError(f"{low!r} and {high!r} are too close for each arm to get its own mean.")
    means = [0.0] * len(drawn)
    frontier = [int(rng.random() * len(drawn))]
    reached = set(frontier)
    for mean in sorted(drawn, reverse=True):
        arm = frontier.pop(int(rng.random() * len(frontier)))
        means[arm] = mean
        frontier += [other for other in problem.neighbours[arm] if other not in reached]
        reached.update(problem.neighbours[arm])
    return problem.replace(means=means, name="Random hill")


def hill_refusal(problem: Problem, low: float | None = None, high: float | None = None) -> str:
    """Why the problem can have no random hill, or "" if it can."""
    if problem.payoffs is not None:
        return "A random hill needs plain means, and these arms have payoffs."
    if len(distances(problem.neighbours, [0])) < len(problem.names):
        return "A random hill needs a connected graph, and this one is in pieces."
    low, high = _ends(problem, low, high)
    if not low < high:
        return f"A random hill needs its lowest mean, {low:g}, to be below its highest, {high:g}."
    if not (problem.law.allows(low) and problem.law.allows(high)):
        return (
            f"A random hill cannot go from {low:g} to {high:g}: "
            f"{problem.law.label} means are {problem.law.range_text}."
        )
    return ""


def _ends(problem: Problem, low: float | None, high: float | None) -> tuple[float, float]:
    return (
        float(problem.means.min()) if low is None else finite_number("low", low),
        float(problem.means.max()) if high is None else finite_number("high", high),
    )


@dataclass(frozen=True)
class RandomHills:
    """`lambda rng: random_hill(problem, rng, low, high)`, but it can be pickled and compared."""

    problem: Problem
    low: float | None = None
    high: float | None = None

    def __call__(self, rng: np.random.Generator) -> Problem:
        return random_hill(self.problem, rng, self.low, self.high)
