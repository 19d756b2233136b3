"""Final regret against the thing that a sweep varies."""

from collections.abc import Callable, Mapping

import numpy as np

from bandits.charts import style
from bandits.charts.batches import (
    band_hint,
    fitted,
    has_bands,
    in_unit,
    simulations,
    summary,
)
from bandits.charts.chart import Chart
from bandits.charts.regret import bound_lines
from bandits.charts.style import Json
from bandits.charts.text import plain
from bandits.engine.changes import plain_changes
from bandits.experiments.statistics import band
from bandits.experiments.sweeps import Sweep, SweepPlan, by_name, setting_names
from bandits.experiments.tables import bound_columns, stacked
from bandits.experiments.variations import WINDOW, swept_setting, variation_named
from bandits.problem.formatting import amount, constant_text, with_unit

_LOG_SCALE_RATIO = 8  # a setting's worst value can be so bad that it flattens the rest


def axis_title(plan: SweepPlan) -> str:
    variation = variation_named(plan.what)
    title = variation.axis
    if plan.what == "mean":
        title += f" of arm {plan.problem.names[plan.arm][:40]}"
    return title + f" ({plan.problem.unit})" * bool(variation.has_unit and plan.problem.unit)


def is_tuning(what: str) -> bool:
    """Whether a sweep varies the algorithms, and leaves the problem alone."""
    return what == WINDOW or swept_setting(what) is not None


def names_in(plan: SweepPlan, sweep: Sweep) -> list[str]:
    """Each algorithm's label, with its settings if it has a namesake or a window that stays."""
    full, owns = sweep.labels, [algorithm.label for algorithm in plan.algorithms.values()]
    return [
        full.get(name, own) if owns.count(own) > 1 or (one.window and plan.what != WINDOW) else own
        for (name, one), own in zip(plan.algorithms.items(), owns, strict=True)
    ]


def final_regret(plan: SweepPlan, sweep: Sweep, horizon: int, average: str) -> Chart:
    """A point a value and algorithm, whose `customdata` is that value."""
    variation, values = variation_named(sweep.what), list(sweep.problems)
    is_setting = swept_setting(sweep.what) is not None
    # A setting's values double from step to step but may start at 0, which no log axis holds.
    places = {value: place if is_setting else value for place, value in enumerate(values)}
    areas, lines, heights = [], [], [np.zeros(0)]
    styles = style.line_styles(algorithms := list(plan.algorithms.values()))
    titles = fitted(names_in(plan, sweep), algorithms)
    for (name, algorithm), look, title in zip(plan.algorithms.items(), styles, titles, strict=True):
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
            areas.append(style.band(x, low, high, look.colour, legendgroup=title))
        line = style.line(x, centre, title, *look)
        lines.append(line | points if plan.is_varied(name) else line)
    drawn, x = np.concatenate(heights), list(places.values())
    until = min(plan.changes, default=horizon)
    columns = stacked(bound_columns(point, horizon, until) for point in sweep.problems.values())
    top = drawn.max(initial=0)
    bounds, scale = bound_lines(x, dict(columns), algorithms, top, "T")
    if is_tuning(sweep.what) and 0 < _LOG_SCALE_RATIO * drawn.min(initial=top) < top:
        floor = 0.6 * drawn.min()  # a band that reaches 0 would stretch the axis for ever
        scale = {"type": "log", "dtick": "D2", "tickformat": ",~r"}
        scale["range"] = np.log10([floor, 1.15 * top])
    if not is_tuning(sweep.what):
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
            [*areas, *bounds, *lines] or [style.blank(x)],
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
        drawing=f'figure = result.figure("{average}")' * bool(batches),
    )


def _code(plan: SweepPlan, sweep: Sweep, average: str) -> str:
    """One call of `sweep` if that gives these runs, and otherwise a batch for each point so far."""
    points = {(name, v): b for name, row in sweep.batches.items() for v, b in row.items()}
    if not points:
        return "numbers = {}"
    batches, values = list(points.values()), f"values = {list(sweep.problems)}\n"
    first, arm = batches[0], f", arm={plan.arm}" * (sweep.what == "mean")
    changes = f", changes={plain_changes(plan.changes)}" * bool(plan.changes)
    codes = ", ".join(one.code for one in plan.algorithms.values())
    settings = {name: dict(given) for name, given in plan.settings.items() if given}
    numbers = f'\nnumbers = result.table("{average}")'
    is_whole = len(points) == len(sweep.batches) * len(sweep.problems)
    is_named_alike = list(by_name(plan.algorithms.values())) == list(plan.algorithms)
    if is_whole and is_named_alike and all(batch.runs == first.runs for batch in batches):
        is_taken = sweep.what == WINDOW and WINDOW in setting_names(plan.algorithms.values())
        return (
            f"from bandits.experiments import sweep\n{values}algorithms = [{codes}]\n"
            f"result = sweep(problem, {'sliding-' * is_taken + sweep.what!r}, algorithms, "
            f"values=values, runs={first.runs}, horizon={first.horizon}, seed={first.seed}{arm}"
            f"{f', settings={settings}' * bool(settings)}{changes}){numbers}"
        )
    return (
        "from bandits.algorithms import algorithm_named\n"
        "from bandits.experiments import Sweep\n"
        f"from bandits.experiments.sweeps import plan_sweep\n{values}"
        f"algorithms = dict(zip({list(plan.algorithms)}, map(algorithm_named, [{codes}])))\n"
        f"plan = plan_sweep(problem, {sweep.what!r}, algorithms, {settings}, "
        f"values{arm}{changes})\n"
        f"{simulations(batches, [f'plan.problems[{value}]' for _, value in points])}"
        "rows = {name: {} for name in algorithms}\n"
        f"for (name, value), batch in zip({list(points)}, batches):\n"
        "    rows[name][value] = batch\n"
        f"result = Sweep({sweep.what!r}, plan.problems, rows, plan){numbers}"
    )


def answer(plan: SweepPlan, sweep: Sweep, average: str, horizon: int) -> str:
    """What the curves do: a sentence for each algorithm, and one for the bound."""
    variation, titles = variation_named(sweep.what), names_in(plan, sweep)
    curves = {
        f"{title}’s {average} regret": {
            value: float(band(batch.regret[:, -1], average).centre) for value, batch in row.items()
        }
        for title, row in zip(titles, sweep.batches.values(), strict=True)
    }
    if not (is_tuning(sweep.what) or plan.changes):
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
        f"{name} {_trend(curve, point, unit, is_tuning(sweep.what))}."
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
