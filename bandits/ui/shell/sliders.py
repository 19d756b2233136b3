"""The means in the side bar. Streamlit's own sliders are silent until they are let go."""

from typing import Any

from bandits.problem import Problem
from bandits.problem.formatting import amount_text, constant_text
from bandits.problem.means import chance_range, mean_range, shape_of
from bandits.shapes import MAX_STEEPNESS, MIN_STEEPNESS
from bandits.ui.shell import edits, session
from bandits.ui.shell.components import mount

MOST_ARM_SLIDERS = 17


def show(with_truth: bool) -> None:
    problem = session.current().problem
    content = _hidden() if not with_truth else _sliders(problem) | _verdict(problem)
    mount(
        "ui/shell/assets/sliders.js",
        key="sliders",
        sheets=("ui/shell/assets/sliders.css",),
        data=content | {"lastEdit": edits.last_applied()},
        on={"edits": edits.apply},
    )


def _hidden() -> dict[str, Any]:
    return {"title": "Means", "sliders": [], "verdict": "Hidden with the truth.", "status": "plain"}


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


def _verdict(problem: Problem) -> dict[str, str]:
    constant = problem.lower_bound_constant
    if constant is None:
        cause = problem.diagnosis.sentences(problem.names)[0]
        return {"verdict": f"⚠ Not unimodal. {cause}", "status": "warning"}
    best = problem.names[problem.best_arm]
    facts = f"c(ν) = {constant_text(constant)}"
    if problem.payoffs is not None:
        facts = f"Its mean is {amount_text(problem.means.max(), problem.unit)}; {facts}"
    return {"verdict": f"✓ Unimodal, with best arm {best}\n{facts}", "status": "good"}
