"""What the player needs that stays the same from step to step."""

import math
from typing import Any

import numpy as np

from bandits.arrays import Ints
from bandits.engine.trace import Trace
from bandits.errors import counted
from bandits.player.frames import regret_at
from bandits.player.view import RunView
from bandits.player.words import score_word, words, working
from bandits.problem import Problem
from bandits.problem.formatting import constant_text, is_currency
from bandits.problem.layout import positions
from bandits.problem.means import chance_range, mean_range
from bandits.theory.empirical import empirical_bounds
from bandits.version import __version__

_MOST_EDGES_DRAWN = 6_000
_CURVE_POINTS = 700


def spread_steps(horizon: int, count: int) -> Ints:
    """At most about `count` steps from 0 to the horizon that cover linear and log time alike."""
    spread = [np.linspace(0, horizon, count // 3), np.geomspace(1, horizon, count - count // 3)]
    return np.unique(np.concatenate(spread).round().astype(np.int64))


def scene(run_view: RunView, horizon: int | None = None) -> dict[str, Any]:
    """The player's types.js describes each field. `horizon` is for a run cut short of it."""
    run, problem = run_view.run, run_view.run.problem
    algorithm = run.definition
    story = run.story
    payoffs = None if problem.payoffs is None else problem.payoffs.tolist()
    horizon = horizon or run.horizon
    drawn = problem.edges[:: len(problem.edges) // _MOST_EDGES_DRAWN + 1]
    return {
        "names": problem.names,
        "order": run_view.order,
        "width": run_view.width,
        "decimals": _decimals(problem),
        "isPath": run_view.path is not None,
        "isOverview": run_view.is_overview,
        "edges": drawn,
        "edgeCount": len(problem.edges),
        "points": [] if run_view.path else positions(problem).round(4).tolist(),
        "limits": (problem.law.lowest, max(payoffs) if payoffs else problem.law.highest),
        "payoffs": payoffs,
        "unit": {"sign": problem.unit, "isFirst": is_currency(problem.unit)},
        "horizon": horizon,
        "lastStep": horizon if run_view.manual_pulls is None else run_view.manual_pulls,
        "isManual": run_view.manual_pulls is not None,
        "caption": caption(run, horizon),
        "algorithm": run.label if run_view.manual_pulls is None else "You",
        "luck": f"{run.seed} {run.run}",
        "rival": run_view.rival.label if run_view.rival else None,
        "usesGraph": algorithm.uses_graph,
        "isClass": algorithm.is_policy,
        "hasScores": not algorithm.is_policy or _has_indices(run),
        "story": {
            "scoreName": story.score_name,
            "scoreHint": story.score_hint,
            "scoresAreMeans": story.scores_are_means,
            "lowestWins": story.lowest_wins,
            "growsAsLog": story.lowest_wins and bool(story.base or story.threshold),
            "thresholdName": story.threshold_name or f"leader’s {score_word(story)}",
            "pseudocode": story.pseudocode,
            "lines": [rule.line for rule in story.rules],
            "working": working(story, bool(payoffs)),
            "words": words(story, algorithm.is_policy),
        },
        "bounds": _formulas(run) if run_view.bounds else None,
        "truth": _truth(run_view, horizon) if run_view.truth else None,
    }


def caption(run: Trace, horizon: int) -> str:
    """What made this run, in one line. It leaves out the means, which may be hidden."""
    problem = run.problem
    rewards = problem.law.label + (f", variance {problem.variance:g}" if problem.variance else "")
    if problem.payoffs is not None:
        rewards = f"payoffs in {problem.unit}" if problem.unit else "with payoffs"
    arms = counted(len(problem.names), "arm")
    name = f"“{problem.name[:40]}”: " if problem.name else ""
    return (
        f"{name}{arms}, {rewards} · {run.label}, "
        f"horizon {horizon:,}, seed {run.seed}, run {run.run} · unimodal-bandits {__version__}"
    )


def _decimals(problem: Problem) -> int:
    """Enough for three digits of the spread of the means."""
    spread = float(problem.gaps.max()) or abs(float(problem.means[0])) or 1.0
    scale = max(spread, math.sqrt(problem.variance or 0) / 100)
    are_chances = problem.family == "bernoulli" and problem.payoffs is None
    return min(max(0, 3 - math.ceil(math.log10(scale))), 6 if are_chances else 14)


def _has_indices(run: Trace) -> bool:
    return not np.isnan(run.table(spread_steps(run.horizon, 6)).scores).all()


def _formulas(run: Trace) -> list[str]:
    inequalities = empirical_bounds(run, run.table([0])).inequalities
    return [f"{each.left_formula} ≤ {each.right_formula}" for each in inequalities]


def _truth(run_view: RunView, horizon: int) -> dict[str, Any]:
    problem = run_view.run.problem
    times = spread_steps(run_view.run.horizon, _CURVE_POINTS)[1:]
    bound_times = spread_steps(horizon, 150)[1:]
    constant = problem.lower_bound_constant
    bound = None
    if run_view.lower_bound and constant is not None and math.isfinite(constant):
        bound = _curve(bound_times, constant * np.log(bound_times))
        bound |= {"constant": constant, "constantText": constant_text(constant)}
    return {
        "means": problem.means.tolist(),
        "best": np.flatnonzero(problem.gaps == 0).tolist(),
        "chances": None if problem.chances is None else problem.chances.tolist(),
        "dragStep": (mean_range if problem.chances is None else chance_range)(problem).step,
        "regret": _curve(times, regret_at(run_view.run, times)),
        "rivalRegret": run_view.rival and _curve(times, regret_at(run_view.rival, times)),
        "bound": bound and bound | {"until": horizon},
        "since": 0,
        "changes": [],
        "mostChanges": 8,
        "range": [float(problem.means.min()), float(problem.means.max())],
        "note": "The bound is on mean regret as t → ∞, so a run may lie below." if bound else "",
        "warning": _warning(problem),
    }


def _curve(times: Ints, values: np.ndarray) -> dict[str, Any]:
    return {"times": times.tolist(), "values": [float(f"{value:.6g}") for value in values]}


def _warning(problem: Problem) -> str:
    if problem.is_unimodal:
        return ""
    return f"Not unimodal, so no bound. {problem.diagnosis.sentences(problem.names)[0]}"
