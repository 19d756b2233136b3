"""The things that a sweep can vary. Each makes a row of problems out of one."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass

import numpy as np

from bandits.errors import InputError, brief, finite_number, whole_number
from bandits.families import variance_at
from bandits.problem import MAX_ARMS, Edge, Problem, check_size
from bandits.shapes import circle

MAX_POINTS = 200
SETTING_PREFIX = "setting:"  # before the name of a swept setting
WINDOW = "window"  # the one variation that leaves the problem alone
_MOST_EDGES_BY_DEFAULT = 20_000


@dataclass(frozen=True)
class Variation:
    name: str
    title: str
    question: str
    method: str  # what is changed, and what is held
    axis: str
    point: str  # a value in a sentence
    is_log: bool
    has_unit: bool  # the values are amounts, in the problem's unit
    values: Callable[[Problem, int], list[float]]  # those worth trying, given the chosen arm
    apply: Callable[[Problem, float, int], Problem]  # of the problem, a value and the chosen arm


def _round_numbers(top: float, count: int) -> list[float]:
    """The last few of 1, 2, 5, 10, 20… that are not above `top`."""
    decade = math.floor(math.log10(top))
    series = [float(f"{m}e{e}") for e in range(decade - count, decade + 2) for m in (1, 2, 5)]
    return [value for value in series if value <= top * (1 + 1e-12)][-count:]


def _tidy(value: float) -> float:
    """0.2 + 0.1 as 0.3."""
    return float(f"{value:.15g}")


def _noise(problem: Problem) -> float:
    """The standard deviation of the best arm's rewards, or half their scale if they never vary."""
    best = float(problem.means.max())
    if problem.payoffs is not None:
        payoff = float(problem.payoffs[problem.best_arm])
        return math.sqrt(best * max(payoff - best, 0)) or payoff / 2
    return math.sqrt(variance_at(problem.law.code, problem.variance or 1.0, best)[0]) or 0.5


def _runner_up(problem: Problem) -> float:
    if len(problem.names) < 2:
        raise InputError("This sweep needs at least two arms. Add one, or sweep something else.")
    return float(np.sort(problem.means)[-2])


def _with_mean(problem: Problem, mean: float, arm: int) -> Problem:
    means = problem.means.copy()
    means[arm] = mean
    return problem.replace(means=means)


def _highest_mean(problem: Problem, arm: int) -> float:
    return problem.law.highest if problem.payoffs is None else float(problem.payoffs[arm])


def _gaps(problem: Problem, _: int) -> list[float]:
    room = _highest_mean(problem, problem.best_arm) - _runner_up(problem)
    if room <= 0:
        raise InputError("Two arms have the highest mean there is, so no gap can open. Lower one.")
    return _round_numbers(min(room, 2 * max(float(problem.gaps.max()), _noise(problem))), 8)


def _with_gap(problem: Problem, gap: float, _: int) -> Problem:
    if gap < 0:
        raise InputError(f"A gap cannot be negative, and one here is {gap:g}.")
    return _with_mean(problem, _tidy(_runner_up(problem) + gap), problem.best_arm)


def _with_arms(problem: Problem, count: float, _: int) -> Problem:
    count = whole_number("The number of arms", count, 2, MAX_ARMS)
    best, second, lowest = problem.means.max(), _runner_up(problem), float(problem.means.min())
    if lowest == second:  # the slopes need somewhere to fall to
        lowest = max(second - (best - second), (second + problem.law.lowest) / 2)
    steps = np.abs(np.arange(count) - count // 2)
    slope = np.linspace(second, lowest, steps.max())
    means = [_tidy(slope[step - 1]) if step else best for step in steps]
    if problem.payoffs is None:
        return Problem(means, None, problem.family, problem.variance)
    ranked = problem.payoffs[np.argsort(-problem.means, kind="stable")]
    payoffs = np.append(ranked[0], np.linspace(ranked[1], ranked[-1], steps.max()))[steps]
    return Problem.from_payoffs(payoffs, np.minimum(means / payoffs, 1), unit=problem.unit)


def _variances(problem: Problem, _: int) -> list[float]:
    """Even steps, so that regret in proportion to the variance is a straight line."""
    (step,) = _round_numbers(min(max(0.6 * _noise(problem) ** 2, 1e-100), 1e99), 1)
    return [_tidy(step * place) for place in range(1, 9)]


def _with_variance(problem: Problem, variance: float, _: int) -> Problem:
    return problem.replace(family="gaussian", variance=variance)


def _means(problem: Problem, arm: int) -> list[float]:
    low, high = float(problem.means.min()), float(problem.means.max())
    span = high - low or _noise(problem)
    step = _round_numbers(span / 4, 1)[0] / 2
    places = range(math.floor((low - span / 4) / step), math.ceil((high + span / 2) / step) + 1)
    means = dict.fromkeys(_tidy(place * step) for place in places[:: -(-len(places) // 16)])
    if problem.payoffs is not None:
        return [mean for mean in means if 0 <= mean <= problem.payoffs[arm]] or [problem.means[arm]]
    return [mean for mean in means if problem.law.allows(mean)] or [high]


def _hill_order(problem: Problem) -> list[int]:
    """The arms along a path: the problem's own if it is one, or else up to the best and down."""
    count = len(problem.names)
    if problem.edges == tuple((arm, arm + 1) for arm in range(count - 1)):
        return list(range(count))
    falling: list[int] = np.argsort(-problem.means, kind="stable").tolist()
    return falling[1::2][::-1] + falling[::2]


def _edge_counts(problem: Problem, _: int) -> list[float]:
    _runner_up(problem)
    count = len(problem.names)
    totals = np.cumsum(np.arange(count - 1, 0, -1))  # with arms up to 1, 2… places apart joined
    totals = totals[totals <= _MOST_EDGES_BY_DEFAULT]
    if len(totals) > 9:
        totals = totals[np.unique(np.geomspace(1, len(totals), 9).round().astype(int)) - 1]
    return [float(total) for total in totals]


def _with_edges(problem: Problem, wanted: float, _: int) -> Problem:
    order = _hill_order(problem)
    count = len(order)
    wanted = whole_number("The number of edges", wanted, count - 1, count * (count - 1) // 2)
    check_size(count, wanted)
    edges: list[Edge] = []
    for apart in range(1, count):
        edges += list(zip(order, order[apart:], strict=False))[: wanted - len(edges)]
        if len(edges) == wanted:
            break
    ring = circle(count)
    positions = [ring[place] for place in np.argsort(order)] if wanted >= count else None
    return problem.replace(edges=edges, positions=positions)


VARIATIONS = {
    variation.name: variation
    for variation in (
        Variation(
            "arms",
            "Number of arms",
            "What does a longer path cost, with and without the graph?",
            "A path with your best mean in the middle, your second best on both sides of it, and "
            "even steps down to your lowest. So c(ν) stays the same.",
            "Arms on the path",
            "with {} arms",
            True,
            False,
            lambda *_: [3, 5, 9, 17, 33, 65],
            _with_arms,
        ),
        Variation(
            "gap",
            "Gap",
            "Is a closer race always a costlier one?",
            "The best arm is set this far above the second best. The other arms stay as they are.",
            "Gap between the best arm and the next",
            "at a gap of {}",
            True,
            True,
            _gaps,
            _with_gap,
        ),
        Variation(
            "variance",
            "Variance",
            "Does twice the variance cost twice the regret, as the bound says?",
            "Your graph and means, with Gaussian rewards of each variance in place of your own.",
            "Variance σ²",
            "at σ² = {}",
            False,
            False,
            _variances,
            _with_variance,
        ),
        Variation(
            "mean",
            "One arm’s mean",
            "What happens as one arm rises from the bottom to the top?",
            "One arm’s mean moves. The graph and the other arms stay as they are.",
            "Mean",
            "at a mean of {}",
            False,
            True,
            _means,
            _with_mean,
        ),
        Variation(
            "edges",
            "Number of edges",
            "How fast does a graph lose its worth as edges are added?",
            "Your arms along a path, then joined to those two places away, three, and so on to the "
            f"complete graph (or to {_MOST_EDGES_BY_DEFAULT:,} edges).",
            "Edges",
            "with {} edges",
            False,
            False,
            _edge_counts,
            _with_edges,
        ),
        Variation(
            WINDOW,
            "Window",
            "How much should an algorithm remember?",
            "Your problem and its changes stay as they are, and each algorithm that can take a "
            "window learns from only so many of the latest pulls.",
            "Window, in pulls",
            "with a window of {}",
            True,
            False,
            lambda *_: [30, 100, 300, 1000, 3000, 10_000],
            lambda problem, *_: problem,
        ),
    )
}


def swept_setting(what: str) -> str | None:
    return what.removeprefix(SETTING_PREFIX) if what.startswith(SETTING_PREFIX) else None


def variation_named(what: object) -> Variation:
    if isinstance(what, str) and (setting := swept_setting(what)):
        return Variation(
            what,
            setting,
            f"Which {setting} gives the least regret?",
            f"Your problem stays as it is, and {setting} moves in each algorithm that has it.",
            setting,
            f"at {setting} = {{}}",
            is_log=False,
            has_unit=False,
            values=lambda *_: [],  # they depend on the algorithms
            apply=lambda problem, *_: problem,
        )
    if not isinstance(what, str) or what not in VARIATIONS:
        raise InputError(f"Unknown sweep {brief(what)}. Choose from {', '.join(VARIATIONS)}.")
    return VARIATIONS[what]


def vary(
    problem: Problem, what: str, values: Iterable[float] | None = None, arm: int | None = None
) -> dict[float, Problem]:
    """A problem for each value, in rising order. `arm` is the one whose "mean" moves."""
    variation = variation_named(what)
    last = len(problem.names) - 1
    arm = usual_arm(problem) if arm is None else whole_number("arm", arm, 0, last)
    listed = variation.values(problem, arm) if values is None else values
    checked = sorted({finite_number("Each value", value) for value in listed})
    if not 1 <= len(checked) <= MAX_POINTS:
        raise InputError(f"A sweep takes 1 to {MAX_POINTS} values, not {len(checked):,}.")
    if not swept_setting(what) and what != WINDOW:
        problem = problem.replace(name="")  # the name was that of another problem
    return {value: variation.apply(problem, value, arm) for value in checked}


def usual_arm(problem: Problem) -> int:
    """The arm whose mean is most worth moving: a neighbour of the best."""
    return next(iter(problem.neighbours[problem.best_arm]), problem.best_arm)
