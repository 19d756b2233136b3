"""Regret and its kin over time, averaged over runs: for one problem, and for the paper's three."""

from collections.abc import Collection, Sequence

import numpy as np
from numpy.typing import ArrayLike

from bandits.algorithms.definition import Algorithm
from bandits.charts import style
from bandits.charts.batches import (
    band_hint,
    has_bands,
    in_unit,
    line_styles,
    short_label,
    simulations,
    summary,
)
from bandits.charts.chart import Chart
from bandits.charts.style import Json
from bandits.engine.batch import Batch, checkpoints
from bandits.experiments.paper import paper_problems
from bandits.experiments.statistics import Band, band, best_arm_band, reward_band
from bandits.experiments.tables import best_arm_curves, bound_columns, regret_curves, reward_curves
from bandits.problem import Problem

_HEADROOM = 4  # a bound more than this many times the highest curve runs off the top


def regret(
    problem: Problem, horizon: int, batches: Sequence[Batch], average: str, log_time: bool
) -> Chart:
    return Chart(
        "regret",
        f"{average.capitalize()} regret",
        _regret_figure(problem, horizon, batches, average, log_time),
        lambda: regret_curves(batches, average),
        _code("regret_curves", batches, average),
        summary(batches),
        _hint(batches, average),
    )


def best_arm(
    problem: Problem, horizon: int, batches: Sequence[Batch], average: str, log_time: bool
) -> Chart:
    bands = [best_arm_band(batch, average) for batch in batches]
    y = style.axis("Share of the first t pulls", range=[0, 1.02], tickformat=".0%")
    figure = curves(horizon, batches, bands, [], y, log_time, hovertemplate="%{y:.1%}")
    return Chart(
        "best-arm",
        f"{average.capitalize()} share of pulls to the best arm",
        figure,
        lambda: best_arm_curves(batches, average),
        _code("best_arm_curves", batches, average),
        summary(batches),
        _hint(batches, average),
    )


def reward(
    problem: Problem, horizon: int, batches: Sequence[Batch], average: str, log_time: bool
) -> Chart:
    bands = [reward_band(batch, average) for batch in batches]
    times = checkpoints(horizon)
    best = style.bound(times, np.full(len(times), problem.means.max()), "best mean")
    y = style.axis(in_unit("Reward a pull, up to t", problem))
    lowest = min((one.centre[times >= horizon / 100].min() for one in bands), default=np.inf)
    if not log_time and lowest < problem.means.max():  # the first few pulls would flatten the rest
        y["autorangeoptions"] = {"clipmin": lowest}
    return Chart(
        "reward",
        f"{average.capitalize()} reward",
        curves(horizon, batches, bands, [best], y, log_time),
        lambda: reward_curves(batches, average),
        _code("reward_curves", batches, average),
        summary(batches),
        f"Each pull counts as its arm’s mean. {_hint(batches, average)}",
    )


def paper(horizon: int, batches: Sequence[Batch], average: str, log_time: bool) -> Chart:
    problems = paper_problems()
    figures = [
        _regret_figure(one, horizon, [b for b in batches if b.problem == one], average, log_time)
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
        band_hint(average),
        problems[0],
    )


def _code(table: str, batches: Sequence[Batch], average: str) -> str:
    return (
        f"from bandits.experiments import {table}\n"
        f'{simulations(batches)}numbers = {table}(batches, "{average}")'
    )


def _hint(batches: Sequence[Batch], average: str) -> str:
    is_dotted = not all(batch.definition.uses_graph for batch in batches)
    return band_hint(average, len(batches)) + " Lines with dots ignore the graph." * is_dotted


def _regret_figure(
    problem: Problem, horizon: int, batches: Sequence[Batch], average: str, log_time: bool
) -> Json:
    times, bands = checkpoints(horizon), [band(batch.regret, average) for batch in batches]
    top = max((np.fmax(one.centre[-1], one.high[-1]) for one in bands), default=0.0)
    algorithms = [batch.definition for batch in batches]
    bounds, limit = bound_lines(times, bound_columns(problem, times), algorithms, top, "t")
    y = style.axis(in_unit("Regret", problem), rangemode="tozero", **limit)
    return curves(horizon, batches, bands, bounds, y, log_time)


def curves(
    horizon: int,
    batches: Sequence[Batch],
    bands: Sequence[Band],
    marks: Sequence[Json],
    y: Json,
    log_time: bool,
    **more: str,
) -> Json:
    """A line and its band for each batch, over `marks`. `more` goes to each line."""
    areas, lines = [], []
    styles = line_styles([batch.definition for batch in batches])
    for batch, (centre, low, high), look in zip(batches, bands, styles, strict=True):
        if batch.runs > 1 and has_bands(len(batches)):
            areas.append(style.band(batch.times, low, high, look.colour))
        lines.append(style.line(batch.times, centre, short_label(batch.definition), *look) | more)
    x = style.axis("Pulls t", log=log_time, hoverformat=",d", tickformat="~s")
    if not log_time:
        x |= {"rangemode": "tozero"} | ({"dtick": 1} if horizon < 10 else {})
    return style.figure(
        [*areas, *marks, *lines], x, y, height=340, uirevision=f"{horizon} {log_time}"
    )


def bound_lines(
    x: ArrayLike,
    columns: dict[str, ArrayLike],
    algorithms: Collection[Algorithm],
    top: float,
    time: str,
) -> tuple[list[Json], Json]:
    """The bounds that bind these algorithms, and what keeps them from flattening the curves.

    `top` is the highest point of the curves.
    """
    names = {"lower_bound": (f"c(ν) log {time}", style.BOUND.colour)}
    if not all(algorithm.uses_graph for algorithm in algorithms):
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
