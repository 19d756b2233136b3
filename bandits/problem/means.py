"""How sliders change a problem's means: one arm at a time, or the whole shape at once."""

import math
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from bandits.arrays import Floats
from bandits.errors import InputError, brief, finite_number, whole_number
from bandits.problem import Problem
from bandits.shapes import MAX_STEEPNESS, MIN_STEEPNESS, between, with_hill, with_means


class Range(NamedTuple):
    low: float
    high: float
    step: float


class Shape(NamedTuple):
    peak: int
    high: float
    low: float
    steepness: float


def mean_range(problem: Problem) -> Range:
    """What a slider for a mean should cover: round numbers, with room on both sides."""
    law, low, high = problem.law, float(problem.means.min()), float(problem.means.max())
    if problem.payoffs is not None:
        highest = float(problem.payoffs.max())
        unit = 10.0 ** max(math.floor(math.log10(high or highest)), -100)
        top = float(f"{math.ceil(high / unit * 1.25) * unit:.14g}")
        return Range(0.0, min(top or highest, highest), unit / 100)
    if law.highest == 1.0:
        return chance_range(problem)
    spread = max(high - low, abs(high) * 1e-9) if high > low else abs(high) or 1.0
    unit = 10.0 ** max(math.ceil(math.log10(spread) - 0.3), -98)
    step = unit / 100
    first, last = math.floor(low / unit - 0.2) * unit, math.ceil(high / unit + 0.2) * unit
    if not law.allows(first):
        first = 0.0 if law.allows(0.0) else max(step, law.lowest)
    return Range(float(f"{first:.14g}"), min(float(f"{last:.14g}"), law.highest), step)


def chance_range(problem: Problem) -> Range:
    """The same for a chance. Small chances get small steps."""
    high = float((problem.means if problem.chances is None else problem.chances).max())
    return Range(0.0, 1.0, 10.0 ** max(min(-2, math.floor(math.log10(high or 1)) - 1), -100))


def shape_of(problem: Problem) -> Shape:
    """The arguments of `with_hill` that come closest to these means."""
    levels = np.unique(_heights(problem))
    steepness = 1.0
    if len(levels) > 2:
        middle = len(levels) // 2
        steepness = math.log(levels[middle]) / math.log(middle / (len(levels) - 1))
    return Shape(
        problem.best_arm,
        float(problem.means.max()),
        float(problem.means.min()),
        min(max(round(steepness, 2), MIN_STEEPNESS), MAX_STEEPNESS),
    )


def edited(problem: Problem, edit: Mapping[str, Any]) -> Problem:
    """Apply {"arm": a, "value": mean}, or {"shape": a field of `Shape`, "value": its value}.

    With payoffs, {"chance": a, "value": its chance} sets a chance, and a mean stops at its payoff.
    Moving the peak builds a new hill around it. The other shape sliders keep the arms' order.
    """
    if not isinstance(edit, Mapping):
        raise InputError(f"An edit must be an object, not {brief(edit)}.")
    value = finite_number("The value", edit.get("value"))
    if "arm" in edit or "chance" in edit:
        return _with_one_changed(problem, "arm" if "arm" in edit else "chance", edit, value)
    if edit.get("shape") not in Shape._fields:
        raise InputError(f"Unknown shape slider {brief(edit.get('shape'))}.")
    old = shape_of(problem)
    change: dict[str, Any] = {edit["shape"]: value}
    new = old._replace(**change)
    if not new.low < new.high:
        raise InputError("The best mean must be above the worst.")
    if new.peak != old.peak or old.low == old.high:
        return with_hill(problem, new.peak, new.steepness, low=new.low, high=new.high)
    power = min(max(new.steepness, MIN_STEEPNESS), MAX_STEEPNESS) / old.steepness
    return with_means(problem, between(new.low, new.high, _heights(problem) ** power))


def _with_one_changed(problem: Problem, key: str, edit: Mapping[str, Any], value: float) -> Problem:
    arm = whole_number("The arm", edit[key], 0, len(problem.names) - 1)
    if problem.payoffs is None or problem.chances is None:
        means = problem.means.copy()
        means[arm] = value
        return problem.replace(means=means)
    chances = problem.chances.copy()
    if key == "arm":  # a dragged mean should leave a chance that is short to read
        value = float(f"{min(max(value / problem.payoffs[arm], 0), 1):.3g}")
    chances[arm] = value
    return problem.replace(chances=chances)


def _heights(problem: Problem) -> Floats:
    return 1 - problem.gaps / (problem.gaps.max() or 1.0)
