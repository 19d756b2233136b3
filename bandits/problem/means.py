"""How sliders change a problem's means: one arm at a time, or the whole shape at once."""

import math
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from bandits.arrays import Floats
from bandits.errors import InputError, brief, finite_number, whole_number
from bandits.problem import Problem
from bandits.shapes import MAX_STEEPNESS, MIN_STEEPNESS, between, with_hill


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
    if law.highest == 1.0:
        return Range(0.0, 1.0, 10.0 ** max(min(-2, math.floor(math.log10(high or 1)) - 1), -100))
    spread = max(high - low, abs(high) * 1e-9) if high > low else abs(high) or 1.0
    unit = 10.0 ** max(math.ceil(math.log10(spread) - 0.3), -98)
    step = unit / 100
    first, last = math.floor(low / unit - 0.2) * unit, math.ceil(high / unit + 0.2) * unit
    if not law.allows(first):
        first = 0.0 if law.allows(0.0) else max(step, law.lowest)
    return Range(float(f"{first:.14g}"), min(float(f"{last:.14g}"), law.highest), step)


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

    Moving the peak builds a new hill around it. The other shape sliders keep the arms' order.
    """
    if not isinstance(edit, Mapping):
        raise InputError(f"An edit must be an object, not {brief(edit)}.")
    value = finite_number("The value", edit.get("value"))
    if "arm" in edit:
        means = problem.means.copy()
        means[whole_number("The arm", edit["arm"], 0, len(means) - 1)] = value
        return problem.replace(means=means)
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
    return problem.replace(means=between(new.low, new.high, _heights(problem) ** power))


def _heights(problem: Problem) -> Floats:
    return 1 - problem.gaps / (problem.gaps.max() or 1.0)
