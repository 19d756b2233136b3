"""Regret and its kin over time, averaged over runs: for one problem, and for the paper's three."""

from collections.abc import Callable, Collection, Sequence

import numpy as np
from numpy.typing import ArrayLike

from bandits.algorithms.definition import Algorithm
from bandits.charts import style
from bandits.charts.batches import (
    band_hint,
    changes_made,
    comparison_drawing,
    has_bands,
    in_unit,
    line_names,
    simulations,
    summary,
)
from bandits.charts.chart import Chart, drawn_by
from bandits.charts.style import Json
from bandits.engine.batch import Batch
from bandits.experiments.paper import paper_problems
from bandits.experiments.statistics import Band, band, best_arm_band, best_mean_curve, reward_band
from bandits.experiments.tables import (
    Table,
    best_arm_curves,
    bound_columns,
    regret_curves,
    reward_curves,
)
from bandits.problem import Problem

_HEADROOM = 4  # a bound more than this many times the highest curve runs off the top


def regret(
    problem: Problem, horizon: int, batches: Sequence[Batch], average: str, log_time: bool
) -> Chart:
    figure = _regret_figure(problem, horizon, batches, average, log_time)
    hint = _hint(batches, average)
    if batches and batches[0].has_random_problems:
        hint += " Each hill has its own c(ν), so no bound is drawn."
    elif batches and changes_made(batches[0]) and problem.is_unimodal:
        hint += " c(ν) log t holds for fixed means, so it ends at the first change."
    return _over_time("regret", "regret", figure, regret_curves, batches, average, log_time, hint)


def best_arm(
    problem: Problem, horizon: int, batches: Sequence[Batch], average: str, log_time: bool
) -> Chart:
    bands = [best_arm_band(batch, average) for batch in batches]
    y = style.axis("Share of the first t pulls", range=[0, 1.02], tickformat=".0%")
    figure = curves(horizon, batches, bands, [], y, log_time, hovertemplate="%{y:.1%}")
    title = "share of pulls to the best arm"
    hint = _hint(batches, average) + _whose_best(batches)
    return _over_time("best-arm", title, figure, best_arm_curves, batches, average, log_time, hint)


def reward(
    problem: Problem, horizon: int, batches: Sequence[Batch], average: str, log_time: bool
) -> Chart:
    bands = [reward_band(batch, average) for batch in batches]
    y, marks = style.axis(in_unit("Reward a pull, up to t", problem)), []
    if batches:
        fullest = max(batches, key=lambda batch: batch.runs)
        best = best_mean_curve(fullest, average)
        marks = [style.bound(fullest.times, best, "best mean")]
        lowest = min(one.centre[fullest.times >= horizon / 100].min() for one in bands)
        if not log_time and lowest < best.max():  # the first few pulls would flatten the rest
            y["autorangeoptions"] = {"clipmin": lowest}
    figure = curves(horizon, batches, bands, marks, y, log_time)
    hint = f"Each pull counts as its arm’s mean. {_hint(batches, average)}{_whose_best(batches)}"
    return _over_time("reward", "reward", figure, reward_curves, batches, average, log_time, hint)


PLOTS = {"regret": regret, "best-arm": best_arm, "reward": reward}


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
        drawn_by(paper, f'{horizon}, batches, "{average}", {log_time}'),
    )


def _over_time(
    key: str,
    title: str,
    figure: Json,
    table: Callable[[Sequence[Batch], str], Table],
    batches: Sequence[Batch],
    average: str,
    log_time: bool,
    hint: str,
) -> Chart:
    options = [f'average="{average}"', *["log_time=True"] * log_time]
    return Chart(
        key,
        f"{average.capitalize()} {title}",
        figure,
        lambda: table(batches, average),
        f"from bandits.experiments import {table.__name__}\n"
        f'{simulations(batches)}numbers = {table.__name__}(batches, "{average}")',
        summary(batches),
        hint,
        drawing=comparison_drawing(key, *options) if batches else "",
    )


def _whose_best(batches: Sequence[Batch]) -> str:
    if batches and batches[0].has_random_problems:
        return " The best is each run’s own."
    return " The best is that of the moment." * any(map(changes_made, batches))


def _hint(batches: Sequence[Batch], average: str) -> str:
    is_dotted = not all(batch.definition.uses_graph for batch in batches)
    return band_hint(average, len(batches)) + " Lines with dots ignore the graph." * is_dotted


def _regret_figure(
    problem: Problem, horizon: int, batches: Sequence[Batch], average: str, log_time: bool
) -> Json:
    bands = [band(batch.regret, average) for batch in batches]
    bounds: list[Json] = []
    limit: Json = {}
    if batches and (until := batches[0].fixed_until):
        times = np.append(batches[0].times[batches[0].times < until], until)
        top = max(np.fmax(one.centre[-1], one.high[-1]) for one in bands)
        algorithms = [batch.definition for batch in batches]
        bounds, limit = bound_lines(times, bound_columns(problem, times), algorithms, top, "t")
    y = style.axis(in_unit("Regret", problem), rangemode="tozero", **limit)
    figure = curves(horizon, batches, bands, bounds, y, log_time)
    if bounds and batches[0].fixed_until < horizon:  # the curves would run through their labels
        figure["layout"]["showlegend"] = True
        for trace in figure["data"]:
            trace["showlegend"] = False
        for bound in bounds:
            bound |= {"name": bound.pop("meta")["label"], "showlegend": True}
    return figure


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
    styles, names = style.line_styles(batch.definition for batch in batches), line_names(batches)
    for batch, (centre, low, high), look, name in zip(batches, bands, styles, names, strict=True):
        if batch.runs > 1 and has_bands(len(batches)):
            areas.append(style.band(batch.times, low, high, look.colour, legendgroup=name))
        lines.append(style.line(batch.times, centre, name, *look) | more)
    x = style.axis("Pulls t", log=log_time, hoverformat=",d", tickformat="~s")
    if not log_time:
        x |= {"rangemode": "tozero"} | ({"dtick": 1} if horizon < 10 else {})
    steps = list(changes_made(batches[0])) if batches else []
    late = horizon**0.8 if log_time else 0.8 * horizon  # no room for a word on its right
    return style.figure(
        [*areas, *marks, *lines] or [style.blank([1, horizon])],
        x,
        y,
        height=340,
        uirevision=f"{horizon} {log_time}",
        shapes=[style.upright(step, "change" * (step == steps[0]), step > late) for step in steps],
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
