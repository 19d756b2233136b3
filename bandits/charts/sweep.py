"""Final regret against the thing that a sweep varies."""

from collections.abc import Mapping

import numpy as np

from bandits.algorithms import ALGORITHMS
from bandits.charts import style
from bandits.charts.batches import BAND_HINTS, ignores_graph, summary
from bandits.charts.chart import Chart
from bandits.charts.regret import bound_lines
from bandits.charts.style import Json
from bandits.charts.text import amount, plain
from bandits.experiments.statistics import band
from bandits.experiments.sweeps import Sweep
from bandits.experiments.tables import bound_columns, stacked
from bandits.experiments.variations import VARIATIONS
from bandits.problem import Problem


def value_text(value: float) -> str:
    return f"{value:,.10g}".replace("-", "−", value < 0)


def axis_title(what: str, problem: Problem, arm: int) -> str:
    title = VARIATIONS[what].axis
    return f"{title} of arm {problem.names[arm][:40]}" if what == "mean" else title


def final_regret(
    sweep: Sweep,
    problem: Problem,
    arm: int,
    horizon: int,
    average: str,
    settings: Mapping[str, Mapping[str, float]],
) -> Chart:
    """A point a problem and algorithm, whose `customdata` is the value there."""
    variation = VARIATIONS[sweep.what]
    values = list(sweep.problems)
    areas, lines, top = [], [], 0.0
    for algorithm, row in sweep.batches.items():
        if not row:
            continue
        x, pen = list(row), style.pen(algorithm)
        centre, low, high = np.transpose([band(b.regret[:, -1], average) for b in row.values()])
        low, high = np.fmin(low, centre), np.fmax(high, centre)  # a single run has no band
        top = max(top, high.max())
        symbols = ["circle" if b.problem.is_unimodal else "x-thin" for b in row.values()]
        marker = {"size": 8, "symbol": symbols, "line": {"width": 2, "color": pen.colour}}
        marker["color"] = style.colour("page") if ignores_graph(algorithm) else pen.colour
        points = {"mode": "lines+markers", "customdata": x, "marker": marker}
        areas.append(style.band(x, low, high, pen.colour))
        lines.append(style.line(x, centre, ALGORITHMS[algorithm].label, *pen) | points)
    columns = stacked(bound_columns(point, horizon) for point in sweep.problems.values())
    bounds, limit = bound_lines(values, dict(columns), sweep.batches, top, "T")
    dot = {"mode": "lines+markers", "marker": {"size": 4}, "customdata": values}
    ticks: Json = {"hoverformat": ",.10~g"}
    if variation.is_log:
        ticks |= {"type": "log", "tickvals": values, "ticktext": [value_text(v) for v in values]}
    title = plain(axis_title(sweep.what, problem, arm))
    is_marked = not all(point.is_unimodal for point in sweep.problems.values())
    batches = [batch for row in sweep.batches.values() for batch in row.values()]
    return Chart(
        f"sweep-{sweep.what}",
        variation.question,
        style.figure(
            [*areas, *(bound | dot for bound in bounds), *lines],
            style.axis(title, **ticks),
            style.axis(f"{average.capitalize()} regret at T", rangemode="tozero", **limit),
            height=390,
        ),
        lambda: sweep.table(average),
        _code(sweep, arm, average, settings),
        ", ".join(
            filter(None, [f"swept: {axis_title(sweep.what, problem, arm)}", summary(batches)])
        ),
        BAND_HINTS[average]
        + " At a cross, the problem is not unimodal." * is_marked
        + " Click a point to open its problem.",
    )


def _code(sweep: Sweep, arm: int, average: str, settings: Mapping[str, Mapping[str, float]]) -> str:
    """One call of `sweep` if all its runs are in, and otherwise one for each point so far."""
    points = [(name, value, b) for name, row in sweep.batches.items() for value, b in row.items()]
    if not points:
        return "numbers = {}"
    first = points[0][2]
    changed = {name: dict(settings[name]) for name in sweep.batches if settings.get(name)}
    rest = f"horizon={first.horizon}, seed={first.seed}"
    rest += f", arm={arm}" * (sweep.what == "mean") + f", settings={changed}" * bool(changed)
    is_whole = len(points) == len(sweep.batches) * len(sweep.problems)
    if is_whole and all(batch.runs == first.runs for *_, batch in points):
        return (
            "from bandits.experiments import sweep\n"
            f"values = {list(sweep.problems)}\n"
            f'result = sweep(problem, "{sweep.what}", {list(sweep.batches)}, values=values, '
            f"runs={first.runs}, {rest})\n"
            f'numbers = result.table("{average}")'
        )
    return (
        "from bandits.experiments import sweep, tables\n"
        f"points = {[(name, value, batch.runs) for name, value, batch in points]}\n"
        "numbers = tables.stacked(\n"
        f'    sweep(problem, "{sweep.what}", name, values=[value], runs=runs, {rest})'
        f'.table("{average}")\n'
        "    for name, value, runs in points\n)"
    )


def answer(sweep: Sweep, average: str, horizon: int) -> str:
    """What the curves do: a sentence for each algorithm, and one for the bound."""
    curves = {
        f"{ALGORITHMS[algorithm].label}’s {average} regret": {
            value: float(band(batch.regret[:, -1], average).centre) for value, batch in row.items()
        }
        for algorithm, row in sweep.batches.items()
    }
    curves["The bound c(ν) log T"] = {
        value: float(np.asarray(bound_columns(problem, horizon)["lower_bound"]))
        for value, problem in sweep.problems.items()
        if problem.is_unimodal
    }
    point = VARIATIONS[sweep.what].point
    return " ".join(
        f"{name} {_trend(curve, point)}." for name, curve in curves.items() if len(curve) > 1
    )


def _trend(curve: Mapping[float, float], point: str) -> str:
    values, heights = list(curve), [amount(height) for height in curve.values()]
    if len(set(heights)) == 1:
        return f"stays at {heights[0]}"
    top = int(np.argmax(list(curve.values())))
    first, peak, last = (
        f"{heights[at]} {point.format(value_text(values[at]))}" for at in (0, top, -1)
    )
    way = "" if heights[top] in (heights[0], heights[-1]) else f", through a high of {peak},"
    return f"goes from {first}{way} to {last}"
