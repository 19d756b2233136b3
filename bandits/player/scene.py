"""What the player needs that stays the same from step to step."""

import math
from typing import Any

import numpy as np

from bandits.arrays import Ints
from bandits.engine.changes import MAX_CHANGES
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

_WHY_BELOW = "The bound is on mean regret as t → ∞, so a run may lie below."
_WHY_IT_ENDS = "The bound is for means that stay fixed, so its line ends at the first change."
_OF_THE_MOMENT = "Regret is against the best arm of the moment."
_NO_BOUND = "Your environment gives the rewards, so there is no bound."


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
        "window": algorithm.window,
        "rival": run_view.rival.label if run_view.rival else None,
        "usesGraph": algorithm.uses_graph and not algorithm.is_policy,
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
            "words": words(story, algorithm.is_policy, algorithm.window),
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
    if run.environment:
        rewards = f"rewards from {run.environment.__name__}"
    if run.changes:
        rewards += f", {counted(len(run.changes), 'change')} of the means"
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
    run, problem = run_view.run, run_view.run.problem
    corners = [step for step in run.changes if step < run.horizon]
    times = np.union1d(spread_steps(run.horizon, _CURVE_POINTS)[1:], corners).astype(np.int64)
    until = min([horizon, *run.changes])
    bound = _bound(problem, until) if run_view.lower_bound and not run.environment else None
    if run.environment:
        note = f"{_OF_THE_MOMENT} {_NO_BOUND}" if run_view.has_own_means else _NO_BOUND
    elif until < horizon:
        note = f"{_OF_THE_MOMENT} {_WHY_IT_ENDS}" if bound else _OF_THE_MOMENT
    else:
        note = _WHY_BELOW if bound else ""
    # One scale serves the whole run, so that only the arms whose means change are seen to move.
    all_means = [run.timeline.means, *(later.means for later in run.changes.values())]
    return _moment(0, problem) | {
        "warning": ""
        if run_view.has_own_means
        else _warning(problem, "Not unimodal, so no bound."),
        "changes": [_moment(step, later) for step, later in run.changes.items()],
        "mostChanges": MAX_CHANGES,
        "range": [float(min(map(np.min, all_means))), float(max(map(np.max, all_means)))],
        "regret": _curve(times, regret_at(run, times)),
        "rivalRegret": run_view.rival and _curve(times, regret_at(run_view.rival, times)),
        "bound": bound,
        "note": note,
    }


def _moment(since: int, problem: Problem) -> dict[str, Any]:
    return {
        "since": since,
        "means": problem.means.tolist(),
        "best": np.flatnonzero(problem.gaps == 0).tolist(),
        "chances": None if problem.chances is None else problem.chances.tolist(),
        "dragStep": (mean_range if problem.chances is None else chance_range)(problem).step,
        "warning": _warning(problem, "These means are not unimodal."),
    }


def _bound(problem: Problem, until: int) -> dict[str, Any] | None:
    """c(ν) log t, up to a step."""
    constant = problem.lower_bound_constant
    if constant is None or not math.isfinite(constant):
        return None
    times = spread_steps(until, 150)[1:]
    curve = _curve(times, constant * np.log(times))
    return curve | {"constant": constant, "constantText": constant_text(constant), "until": until}


def _curve(times: Ints, values: np.ndarray) -> dict[str, Any]:
    return {"times": times.tolist(), "values": [float(f"{value:.6g}") for value in values]}


def _warning(problem: Problem, verdict: str) -> str:
    if problem.is_unimodal:
        return ""
    return f"{verdict} {problem.diagnosis.sentences(problem.names)[0]}"
