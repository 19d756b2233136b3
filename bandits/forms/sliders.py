"""The sliders for the means, as sliders.js takes them."""

from typing import Any

from bandits.problem import Problem
from bandits.problem.formatting import amount_text, constant_text
from bandits.problem.means import chance_range, mean_range, shape_of
from bandits.set_up import SetUp
from bandits.shapes import MAX_STEEPNESS, MIN_STEEPNESS

MOST_ARM_SLIDERS = 17

_HIDDEN = {"title": "Means", "sliders": [], "verdict": "Hidden with the truth.", "status": "plain"}


def slider_sets(
    set_up: SetUp, with_truth: bool = True, on_stage: bool = True
) -> list[dict[str, Any]]:
    """One set for the first means, and one for each change. "at" is the step where it starts."""
    if not with_truth:
        return [_HIDDEN]
    if on_stage and set_up.uses_hills:
        return [_slider_set(set_up.problem_at(0), " of this run’s random hill", 0)]
    later = set_up.changed_problems
    return [
        _slider_set(set_up.problem, f" up to step {min(later):,}" if later else "", None),
        *(_slider_set(problem, f" from step {at:,}", at) for at, problem in later.items()),
    ]


def _slider_set(problem: Problem, when: str, at: int | None) -> dict[str, Any]:
    found = _sliders(problem) | _verdict(problem, is_first=not at)
    if at is not None:
        found["at"] = at
    return found | {"title": found["title"] + when}


def _sliders(problem: Problem) -> dict[str, Any]:
    if len(problem.names) > MOST_ARM_SLIDERS:
        return _shape_sliders(problem)
    if problem.payoffs is not None and problem.chances is not None:
        return _chance_sliders(problem, problem.payoffs.tolist(), problem.chances.tolist())
    scale = mean_range(problem)._asdict()
    sliders = [
        {"edit": {"arm": arm}, "label": name, "name": f"Mean of arm {name}", "value": mean} | scale
        for arm, (name, mean) in enumerate(zip(problem.names, problem.means.tolist(), strict=True))
    ]
    return {"title": "Means", "sliders": sliders}


def _chance_sliders(problem: Problem, payoffs: list[float], chances: list[float]) -> dict[str, Any]:
    scale, sliders = chance_range(problem)._asdict(), []
    for arm, name in enumerate(problem.names):
        payoff = amount_text(payoffs[arm], problem.unit)
        label = name if name == payoff else f"{name}: {payoff}"
        slider = {"edit": {"chance": arm}, "label": label, "name": f"Chance of arm {label}"}
        sliders.append(slider | {"value": chances[arm]} | scale)
    return {"title": "Payoffs, and their chances", "sliders": sliders}


def _shape_sliders(problem: Problem) -> dict[str, Any]:
    scale, shape = mean_range(problem)._asdict(), shape_of(problem)
    shapes: dict[str, dict[str, Any]] = {
        "peak": {
            "label": "Peak",
            "low": 0,
            "high": len(problem.names) - 1,
            "step": 1,
            "words": problem.names,
        },
        "high": {"label": "Best mean", **scale, "above": shape.low},
        "low": {"label": "Worst mean", **scale, "below": shape.high},
        "steepness": {
            "label": "Steepness",
            "low": MIN_STEEPNESS,
            "high": MAX_STEEPNESS,
            "step": 0.05,
        },
    }
    return {
        "title": "Shape of the means" + (f", in {problem.unit}" if problem.unit else ""),
        "sliders": [
            {"edit": {"shape": field}, "name": slider["label"], "value": getattr(shape, field)}
            | slider
            for field, slider in shapes.items()
        ],
    }


def _verdict(problem: Problem, is_first: bool) -> dict[str, str]:
    """c(ν) says nothing after a change, so only the first means have it."""
    constant = problem.lower_bound_constant
    if constant is None:
        cause = problem.diagnosis.sentences(problem.names)[0]
        return {"verdict": f"⚠ Not unimodal. {cause}", "status": "warning"}
    facts = [f"c(ν) = {constant_text(constant)}"] * is_first
    if problem.payoffs is not None:
        facts.insert(0, f"Its mean is {amount_text(problem.means.max(), problem.unit)}")
    lines = f"✓ Unimodal, with best arm {problem.names[problem.best_arm]}", "; ".join(facts)
    return {"verdict": "\n".join(filter(None, lines)), "status": "good"}
