"""How the runs ended: the spread of final regret, and where the pulls went."""

import math
from collections.abc import Callable, Mapping, Sequence

import numpy as np

from bandits.arrays import Floats, Ints
from bandits.charts import style
from bandits.charts.batches import (
    changes_made,
    comparison_drawing,
    in_unit,
    line_names,
    simulations,
    summary,
)
from bandits.charts.chart import Chart
from bandits.charts.style import Json
from bandits.charts.text import short
from bandits.engine.batch import Batch
from bandits.experiments.comparison_table import pulls_by_distance
from bandits.experiments.statistics import median_run
from bandits.experiments.tables import Table, final_regrets, mean_pulls, steps_from_best
from bandits.problem import Problem

MOST_DOTS = 300  # an algorithm
MOST_ARMS = 24  # with more, arms are grouped by their distance from the best
_EXTREMES = 25
_MOST_TALL_ROWS = 6  # have room for their settings on a second line
_SINGLE_STEPS = 12  # from the best; if some arm is farther, the groups double in width
_FEWEST_PLACES = 4  # on the axis of arms, so that one arm's bars do not fill the page
_HEADROOM = 2  # times the horizon, on the axis of pulls
_LEGEND_GAP = "\u2003"  # or Plotly sets a name as near to the next swatch as to its own
_GOLDEN_RATIO = (1 + math.sqrt(5)) / 2


def spread(problem: Problem, by_key: Mapping[str, Batch]) -> Chart:
    """A dot a run, whose `customdata` is [its batch's key, the run]."""
    keys, batches = list(by_key), list(by_key.values())
    styles, names = style.line_styles(batch.definition for batch in batches), line_names(batches)
    traces: list[Json] = []
    box_x: list[float] = []
    box_y: list[float] = []
    for row, batch in enumerate(batches):
        final, colour = batch.regret[:, -1], styles[row].colour
        runs = _runs_to_draw(final)
        dots = {
            "type": "scatter",
            "mode": "markers",
            "name": names[row],
            "x": final[runs],
            "y": (row + 0.6 * (runs * _GOLDEN_RATIO % 1 - 0.5)).round(3),
            "customdata": [[keys[row], run] for run in runs.tolist()],
            "marker": {"color": style.faint(colour, 0.55), "size": 6 if len(batches) <= 6 else 4},
            "hovertemplate": "Run %{customdata[1]}: regret %{x:,.4~r}<extra></extra>",
        }
        low, middle, high = np.quantile(final, [0.25, 0.5, 0.75])
        box_x += [middle, high, high, low, low, middle, middle, np.nan]
        box_y += [row + 0.36 * side for side in (-1, -1, 1, 1, -1, -1, 1, np.nan)]
        traces.append(dots)
    boxes = style.line(box_x, box_y, "", style.colour("ink"), width=1.3)
    traces.append(boxes | style.SILENT)
    rows: Json = {
        "tickvals": list(range(len(batches))),
        "ticktext": [name.replace(" (", "<br>(", len(names) <= _MOST_TALL_ROWS) for name in names],
        "range": [max(len(batches), 1) - 0.5, -0.5],
    }
    is_thinned = any(batch.runs > MOST_DOTS for batch in batches)
    return Chart(
        "final-regret",
        "Final regret",
        style.figure(
            traces,
            style.axis(
                in_unit("Regret at the horizon", problem), showgrid=True, **_regret_scale(batches)
            ),
            style.axis(showgrid=False, fixedrange=True, **rows),
            height=340,
            hovermode="closest",
        ),
        lambda: final_regrets(batches),
        "from bandits.experiments import final_regrets\n"
        f"{simulations(batches)}numbers = final_regrets(batches)",
        summary(batches),
        ("Some runs, with the worst" if is_thinned else "A dot a run")
        + "; the box is the middle half. Click to replay.",
        drawing=comparison_drawing("final-regret") if batches else "",
    )


def _regret_scale(batches: Sequence[Batch]) -> Json:
    """Logarithmic, for the heavy tail, unless a run has no regret at all."""
    lowest = min((batch.regret[:, -1].min() for batch in batches), default=1)
    highest = max((batch.regret[:, -1].max() for batch in batches), default=1)
    if lowest <= 0:
        return {"range": [-0.05, 1]} if highest <= 0 else {}
    is_crowded = 6 * lowest < highest <= 40 * lowest  # more ticks would label every digit
    return style.LOG_NUMBERS | ({} if is_crowded else {"nticks": 5})


def _runs_to_draw(final: Floats) -> Ints:
    if len(final) <= MOST_DOTS:
        return np.arange(len(final))
    ranked = np.argsort(final, kind="stable")
    even = np.linspace(0, len(final) - 1, MOST_DOTS - _EXTREMES).astype(int)
    return np.unique([*ranked[even], *ranked[-_EXTREMES:], median_run(final)])


def pulls(problem: Problem, horizon: int, batches: Sequence[Batch]) -> Chart:
    table: Callable[[Sequence[Batch]], Table] = mean_pulls
    later = list(changes_made(batches[0]).values()) if batches else []
    title = f"All the arms this many edges from the {'first ' * bool(later)}best"
    if batches and batches[0].has_random_problems:
        table, title = pulls_by_distance, "All arms this many edges from the run’s best"
        columns = table(batches)
        means = np.split(columns["mean_pulls"], len(batches))
        groups, names = _distances(columns["steps_from_best"][: len(means[0])])
    else:
        means = [batch.pulls.mean(axis=0) for batch in batches]
        if len(problem.names) <= MOST_ARMS:
            title, groups = "Arm", np.arange(len(problem.names))
            is_known = not (batches and batches[0].environment)  # a user's has means of its own
            notes = _best_notes([problem, *later]) if is_known else [""] * len(groups)
            names = [
                short(name, 18) + note for name, note in zip(problem.names, notes, strict=True)
            ]
        else:
            groups, names = _distances(steps_from_best(problem))
    places = np.arange(len(names))
    styles = style.line_styles(batch.definition for batch in batches)
    traces = [
        {
            "type": "bar",
            "name": name + _LEGEND_GAP,
            "x": places,
            "y": np.bincount(groups, mean),
            "marker": _bar_marker(look.colour, batch.definition.uses_graph),
            "hovertemplate": "%{y:,.4~r}",
        }
        for batch, mean, look, name in zip(batches, means, styles, line_names(batches), strict=True)
    ]
    is_fixed = bool(batches) and batches[0].fixed_until >= horizon
    traces += (rates := _rates(problem, horizon, groups) if is_fixed else [])
    spare = 0.5 + max(_FEWEST_PLACES - len(names), 0) / 2
    ticks: Json = {"tickvals": places, "ticktext": names, "range": [-spare, len(names) - 1 + spare]}
    ticks |= {"autotickangles": [0, -40, -90], "ticklabeloverflow": "allow"}  # no name is dropped
    heights = np.log10([0.7, _HEADROOM * horizon])
    return Chart(
        "pulls",
        "Where the pulls went",
        style.figure(
            traces or [style.blank([0])],
            style.axis(title, **ticks),
            style.axis("Pulls", log=True, exponentformat="none", range=heights),
            height=300 + 12 * max(len(batches) - 4, 0),  # for the legend
            showlegend=True,
            bargap=0.25,
            bargroupgap=0.08,
            uirevision=f"{horizon} {names}",
        ),
        lambda: table(batches),
        f"from {table.__module__} import {table.__name__}\n"
        f"{simulations(batches)}numbers = {table.__name__}(batches)",
        summary(batches),
        "The mean over runs, on a log scale."
        + " Dashes are the pulls that the bound asks for." * bool(rates)
        + " Hollow bars ignore the graph." * any(not b.definition.uses_graph for b in batches),
        drawing=comparison_drawing("pulls") if batches else "",
    )


def _bar_marker(colour: str, is_solid: bool) -> Json:
    if is_solid:
        return {"color": colour, "line": {"width": 0}}
    return {"color": style.faint(colour, 0.25), "line": {"color": colour, "width": 1.5}}


def _best_notes(problems: Sequence[Problem]) -> list[str]:
    """When each arm is the best, given the first problem and those that changes bring."""
    return [
        (" (best)" if all(later) else " (best at first)") if first else " (best later)" * any(later)
        for first, *later in np.transpose([problem.gaps == 0 for problem in problems])
    ]


def _distances(steps: Floats) -> tuple[Ints, list[str]]:
    """The group of each of these distances from the best arm, and the groups' names."""
    farthest = int(steps[np.isfinite(steps)].max())
    firsts = list(range(farthest + 1))
    if farthest > _SINGLE_STEPS:
        firsts = [0, *(2**power for power in range(farthest.bit_length()))]
    lasts = [*(first - 1 for first in firsts[1:]), farthest]
    names = [f"{a:,}" + f"–{b:,}" * (b > a) for a, b in zip(firsts, lasts, strict=True)]
    names[0] += " (best)"
    groups = np.searchsorted([*firsts, math.inf], steps, side="right") - 1
    return groups, names + ["cut off"] * bool(np.isinf(steps).any())


def _rates(problem: Problem, horizon: int, groups: Ints) -> list[Json]:
    """log T / KL for the best arm's neighbours: the pulls that the lower bound asks for."""
    if not problem.is_unimodal:
        return []
    rates: dict[int, float] = {}
    for arm in problem.neighbours[problem.best_arm]:
        divergence = float(problem.divergences[arm])
        rate = math.log(horizon) / divergence if divergence else math.inf
        rates[groups[arm]] = rates.get(groups[arm], 0.0) + rate
    shown = {place: rate for place, rate in rates.items() if 0 < rate < _HEADROOM * horizon}
    x = [end for place in shown for end in (place - 0.45, place + 0.45, math.nan)]
    y = [end for rate in shown.values() for end in (rate, rate, math.nan)]
    return [style.bound(x, y, "log T / KL", label="") | style.SILENT] * bool(shown)
