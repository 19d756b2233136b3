"""Final regret against the thing that a sweep varies."""

from collections.abc import Callable, Mapping

import numpy as np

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
from bandits.charts.regret import bound_lines
from bandits.charts.style import Json
from bandits.charts.text import plain
from bandits.experiments.statistics import band
from bandits.experiments.sweeps import Sweep, SweepPlan
from bandits.experiments.tables import bound_columns, stacked
from bandits.experiments.variations import swept_setting, variation_named
from bandits.problem.formatting import amount, constant_text, with_unit

_LOG_SCALE_RATIO = 8  # a setting's worst value can be so bad that it flattens the rest


def axis_title(plan: SweepPlan) -> str:
    variation = variation_named(plan.what)
    title = variation.axis
    if plan.what == "mean":
        title += f" of arm {plan.problem.names[plan.arm][:40]}"
    return title + f" ({plan.problem.unit})" * bool(variation.has_unit and plan.problem.unit)


def final_regret(plan: SweepPlan, sweep: Sweep, horizon: int, average: str) -> Chart:
    """A point a value and algorithm, whose `customdata` is that value."""
    variation, values = variation_named(sweep.what), list(sweep.problems)
    is_setting = swept_setting(sweep.what) is not None
    # A setting's values double from step to step but may start at 0, which no log axis holds.
    places = {value: place if is_setting else value for place, value in enumerate(values)}
    areas, lines, heights = [], [], [np.zeros(0)]
    styles = line_styles(list(plan.algorithms.values()))
    for (name, algorithm), look in zip(plan.algorithms.items(), styles, strict=True):
        if not (row := sweep.batches[name]):
            continue
        x = [places[value] for value in row]
        centre, low, high = np.transpose([band(b.regret[:, -1], average) for b in row.values()])
        low, high = np.fmin(low, centre), np.fmax(high, centre)  # a single run has no band
        heights += [centre, high]
        symbols = ["circle" if b.problem.is_unimodal else "x-thin" for b in row.values()]
        marker = {"size": 8, "symbol": symbols, "line": {"width": 2, "color": look.colour}}
        marker["color"] = look.colour if algorithm.uses_graph else style.colour("page")
        points = {"mode": "lines+markers", "customdata": list(row), "marker": marker}
        if has_bands(len(styles)):
            areas.append(style.band(x, low, high, look.colour))
        line = style.line(x, centre, short_label(algorithm), *look)
        lines.append(line | points if plan.is_varied(name) else line)
    drawn, x = np.concatenate(heights), list(places.values())
    columns = stacked(bound_columns(point, horizon) for point in sweep.problems.values())
    top = drawn.max(initial=0)
    bounds, scale = bound_lines(x, dict(columns), plan.algorithms.values(), top, "T")
    if is_setting and 0 < _LOG_SCALE_RATIO * drawn.min(initial=top) < top:
        floor = 0.6 * drawn.min()  # a band that reaches 0 would stretch the axis for ever
        scale = {"type": "log", "dtick": "D2", "tickformat": ",~r"}
        scale["range"] = np.log10([floor, 1.15 * top])
    if not is_setting:
        dots = {"mode": "lines+markers", "marker": {"size": 4}, "customdata": values}
        bounds = [bound | dots for bound in bounds]
    ticks: Json = {"hoverformat": ",.10~g"} | ({"type": "log"} if variation.is_log else {})
    if variation.is_log or is_setting:
        ticks |= {"tickvals": x, "ticktext": [constant_text(value, 10) for value in values]}
    y_title = in_unit(f"{average.capitalize()} regret at T", sweep.problems[values[0]])
    is_marked = not all(point.is_unimodal for point in sweep.problems.values())
    batches = [batch for row in sweep.batches.values() for batch in row.values()]
    return Chart(
        "sweep-setting" if is_setting else f"sweep-{sweep.what}",
        variation.question,
        style.figure(
            [*areas, *bounds, *lines],
            style.axis(plain(axis_title(plan)), **ticks),
            style.axis(y_title, rangemode="tozero", **scale),
            height=390,
        ),
        lambda: sweep.table(average),
        _code(plan, sweep, average),
        ", ".join(filter(None, [f"swept: {axis_title(plan)}", summary(batches)])),
        band_hint(average, len(styles))
        + " At a cross, the problem is not unimodal." * is_marked
        + " Click a point to open it on Compare.",
    )


def _code(plan: SweepPlan, sweep: Sweep, average: str) -> str:
    """One call of `sweep` if all its runs are in, and otherwise a batch for each point so far."""
    points = {(name, v): b for name, row in sweep.batches.items() for v, b in row.items()}
    if not points:
        return "numbers = {}"
    batches, values = list(points.values()), f"values = {list(sweep.problems)}\n"
    first, arm = batches[0], f", arm={plan.arm}" * (sweep.what == "mean")
    is_whole = len(points) == len(sweep.batches) * len(sweep.problems)
    if is_whole and all(batch.runs == first.runs for batch in batches):
        changed = {name: dict(given) for name, given in plan.settings.items() if given}
        return (
            f"from bandits.experiments import sweep\n{values}"
            f"algorithms = [{', '.join(one.code for one in plan.algorithms.values())}]\n"
            f"result = sweep(problem, {sweep.what!r}, algorithms, values=values, "
            f"runs={first.runs}, horizon={first.horizon}, seed={first.seed}{arm}"
            + f", settings={changed}" * bool(changed)
            + f')\nnumbers = result.table("{average}")'
        )
    return (
        "from bandits.experiments import Sweep\n"
        f"from bandits.experiments.variations import vary\n{values}"
        f"problems = vary(problem, {sweep.what!r}, values{arm})\n"
        f"{simulations(batches, [f'problems[{value}]' for _, value in points])}"
        "rows = {}\n"
        f"for (name, value), batch in zip({list(points)}, batches):\n"
        "    rows.setdefault(name, {})[value] = batch\n"
        f'numbers = Sweep({sweep.what!r}, problems, rows).table("{average}")'
    )


def answer(plan: SweepPlan, sweep: Sweep, average: str, horizon: int) -> str:
    """What the curves do: a sentence for each algorithm, and one for the bound."""
    variation, is_setting = variation_named(sweep.what), swept_setting(sweep.what) is not None
    curves = {
        f"{plan.algorithms[name].label}’s {average} regret": {
            value: float(band(batch.regret[:, -1], average).centre) for value, batch in row.items()
        }
        for name, row in sweep.batches.items()
    }
    if not is_setting:
        curves["The bound c(ν) log T"] = {
            value: float(np.asarray(bound_columns(problem, horizon)["lower_bound"]))
            for value, problem in sweep.problems.items()
            if problem.is_unimodal
        }
    unit = next(iter(sweep.problems.values())).unit

    def point(value: float) -> str:
        return variation.point.format(
            with_unit(constant_text(value, 10), unit * variation.has_unit)
        )

    return " ".join(
        f"{name} {_trend(curve, point, unit, is_setting)}."
        for name, curve in curves.items()
        if len(curve) > 1
    )


def _trend(
    curve: Mapping[float, float], point: Callable[[float], str], unit: str, by_low: bool
) -> str:
    """From the first point to the last, through the highest or, `by_low`, the lowest."""
    values, heights = list(curve), [with_unit(amount(height), unit) for height in curve.values()]
    if len(set(heights)) == 1:
        return f"stays at {heights[0]}"
    turn = values.index((min if by_low else max)(curve, key=curve.__getitem__))
    first, middle, last = (f"{heights[at]} {point(values[at])}" for at in (0, turn, -1))
    way = f", through a {'low' if by_low else 'high'} of {middle},"
    return f"goes from {first}{way * (heights[turn] not in (heights[0], heights[-1]))} to {last}"
