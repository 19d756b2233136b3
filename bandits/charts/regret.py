"""Regret over time, averaged over runs: for one problem, and for the paper's three."""

from collections.abc import Collection, Sequence

import numpy as np
from numpy.typing import ArrayLike

from bandits.charts import style
from bandits.charts.batches import BAND_HINTS, ignores_graph, label, simulations, summary
from bandits.charts.chart import Chart
from bandits.charts.style import Json
from bandits.engine.batch import Batch, checkpoints
from bandits.experiments.paper import paper_problems
from bandits.experiments.statistics import band
from bandits.experiments.tables import bound_columns, regret_curves
from bandits.problem import Problem

_HEADROOM = 4  # a bound more than this many times the highest curve runs off the top


def regret(
    problem: Problem,
    horizon: int,
    algorithms: Collection[str],
    batches: Sequence[Batch],
    average: str,
    log_time: bool,
) -> Chart:
    return Chart(
        "regret",
        f"{average.capitalize()} regret",
        _curves(problem, horizon, algorithms, batches, average, log_time),
        lambda: regret_curves(batches, average),
        "from bandits.experiments import regret_curves\n"
        f'{simulations(batches)}numbers = regret_curves(batches, "{average}")',
        summary(batches),
        BAND_HINTS[average]
        + " Dotted lines ignore the graph." * any(map(ignores_graph, algorithms)),
    )


def paper(horizon: int, batches: Sequence[Batch], average: str, log_time: bool) -> Chart:
    problems = paper_problems()
    figures = [
        _curves(one, horizon, (), [b for b in batches if b.problem == one], average, log_time)
        for one in problems
    ]
    for figure in figures[1:]:
        figure["layout"]["yaxis"]["title"] = {"text": ""}
    titles = [p.law.label + (f", σ² = {p.variance:g}" if p.variance else "") for p in problems]
    families = [problem.family for problem in problems]
    return Chart(
        "paper-experiment",
        f"The paper’s experiment: {average} regret",
        style.panels(figures, titles),
        lambda: regret_curves(batches, average),
        "from bandits.experiments import paper_problems, regret_curves\n"
        f"{', '.join(families)} = paper_problems()\n"
        f"{simulations(batches, [batch.problem.family for batch in batches])}"
        f'numbers = regret_curves(batches, "{average}")',
        f"the same means in each family · {summary(batches)}",
        BAND_HINTS[average],
        problems[0],
    )


def _curves(
    problem: Problem,
    horizon: int,
    algorithms: Collection[str],
    batches: Sequence[Batch],
    average: str,
    log_time: bool,
) -> Json:
    times = checkpoints(horizon)
    areas, lines, top = [], [], 0.0
    for batch in batches:
        centre, low, high = band(batch.regret, average)
        pen = style.pen(batch.algorithm)
        top = max(top, centre[-1], 0 if np.isnan(high[-1]) else high[-1])
        if batch.runs > 1:
            areas.append(style.band(times, low, high, pen.colour))
        lines.append(style.line(times, centre, label(batch), *pen))
    bounds, limit = bound_lines(times, bound_columns(problem, times), algorithms, top, "t")
    time_axis = style.axis("Pulls t", log=log_time, hoverformat=",d", tickformat="~s")
    if not log_time:
        time_axis |= {"rangemode": "tozero"} | ({"dtick": 1} if horizon < 10 else {})
    return style.figure(
        [*areas, *bounds, *lines],
        time_axis,
        style.axis("Regret", rangemode="tozero", **limit),
        height=340,
        uirevision=f"{horizon} {log_time}",
    )


def bound_lines(
    x: ArrayLike, columns: dict[str, ArrayLike], algorithms: Collection[str], top: float, time: str
) -> tuple[list[Json], Json]:
    """The bounds that bind these algorithms, and what keeps them from flattening the curves.

    `top` is the highest point of the curves.
    """
    names = {"lower_bound": (f"c(ν) log {time}", style.BOUND.colour)}
    if any(map(ignores_graph, algorithms)):
        names["lai_robbins"] = ("Lai–Robbins", style.colour("soft"))
    lines, heights = [], [top]
    for column, (name, colour) in names.items():
        y = np.asarray(columns[column])
        if np.isfinite(y).any():
            lines.append(style.bound(x, y, name, colour=colour))
            heights.append(y[np.isfinite(y)].max())
    if not top or max(heights) <= _HEADROOM * top:
        return lines, {}
    ceiling = max(1.4 * top, *(1.05 * height for height in heights if height <= _HEADROOM * top))
    for line in lines:
        if line["y"][np.isfinite(line["y"])][-1] > ceiling:
            line["meta"]["label"] += " ↑"
    return lines, {"autorangeoptions": {"clipmax": ceiling}}
