"""Why regret lies below a lower bound: regret / log T and pulls, out to horizons beyond reach."""

from collections.abc import Sequence

import numpy as np

from bandits.algorithms import ALGORITHMS
from bandits.arrays import Floats
from bandits.charts import style
from bandits.charts.batches import runs_text, simulations
from bandits.charts.chart import Chart, drawn_by
from bandits.charts.style import Json, colour
from bandits.charts.text import short
from bandits.engine.batch import MAX_LEAPING_HORIZON, Batch
from bandits.engine.leaping import LEAPERS
from bandits.engine.leaping.batch import watched_arms
from bandits.problem import Problem
from bandits.problem.formatting import constant_text, percent
from bandits.theory import estimate_table, growth_table, ratio_table
from bandits.theory.tables import Columns

FARTHEST = 1e100

_NO_RUN = "No run is in yet."
_HEADROOM = 2.0  # a mean more than this many times the other curves runs off the top
_MOST_LINES = {True: 4, False: 6}  # neighbours, and far arms


def ratio(problem: Problem, batch: Batch | None, horizon: int) -> Chart:
    """Before any run is in, it shows what needs no run. `horizon` is marked on the axis."""
    columns: Columns = {}
    code = "numbers = {}"
    if batch:
        columns, code = ratio_table(batch), _batch_code([batch], "ratio_table", "batches[0]")
    elif problem.is_unimodal:
        columns, code = estimate_table(problem), _estimate_code(MAX_LEAPING_HORIZON)
    traces = _run_lines(columns) if batch else []
    if problem.is_unimodal:
        traces += _theory_lines(columns)
        top = max(_highest(columns.get(name, [0])) for name in ("c", "q90", "estimate"))
        ceiling = min(max(top, _highest(columns.get("mean", [0]))), _HEADROOM * top)
        y = style.axis("Regret / log T", range=[0, 1.14 * ceiling or 1])
    else:
        y = style.axis("Regret / log T", log=True, dtick=None)
    marks = [style.upright(horizon, "your horizon")] * (horizon > 10)
    hint = _NO_RUN
    if batch:
        band = " The band holds the middle 80% of them." * (batch.runs > 1)
        hint = f"{runs_text([batch])} that leapt.{band}"
    return Chart(
        "regret-over-log",
        "IMED-UB’s regret / log T, out to T = 10¹²",
        style.figure(traces, _horizons(12, 2), y, height=380, shapes=marks),
        lambda: columns,
        code,
        _settings([batch] if batch else []),
        hint,
        drawing=drawn_by(ratio, f"problem, {'batches[0]' if batch else None}, {horizon}"),
    )


def _run_lines(columns: Columns) -> list[Json]:
    x, ink = columns["T"], style.line_style("imed-ub").colour
    return [
        style.band(x, columns["q10"], columns["q90"], ink),
        style.line(x, columns["mean"], "mean", style.colour("rival-text"), width=1.6),
        style.line(x, columns["median"], "median", ink, width=3),
    ]


def _theory_lines(columns: Columns) -> list[Json]:
    x, constant = columns["T"], columns["c"]
    estimate = style.line(x, columns["estimate"], "heuristic", colour("next-text"), "dot")
    bound = style.bound(x, constant, "c(ν)", label=f"c(ν) = {constant_text(constant[0])}")
    return [estimate, bound] if constant[0] else [bound]


def far_view(problem: Problem) -> Chart:
    """The estimate alone, far past any run."""
    columns = estimate_table(problem, FARTHEST)
    x, estimate, constant = columns["T"], columns["estimate"], columns["c"]
    has_runs = problem.payoffs is None
    places = [int(np.abs(np.log10(x) - power).argmin()) for power in (4, 12, 30, 60, 100)]
    # Near the axis there is no room for a label.
    places = [place for place in places if estimate[place] > 0.12 * constant[0]] or places[-1:]
    with np.errstate(invalid="ignore"):
        percents = [f"<b>{percent(share)}</b>" for share in estimate[places] / constant[0]]
    milestones = {
        "type": "scatter",
        "mode": "markers+text",
        "x": x[places],
        "y": estimate[places],
        "text": percents,
        "textposition": ["bottom right"] * (len(places) - 1) + ["bottom left"],
        "textfont": {"color": colour("next-text")},
        "marker": {"color": colour("next-text"), "size": 8},
        "cliponaxis": False,
        "hoverinfo": "skip",
    }
    shortfall = style.band(x, estimate, constant, colour("next"))
    return Chart(
        "estimate-far-out",
        "The finite-time estimate, carried on to T = 10¹⁰⁰",
        style.figure(
            [shortfall, *_theory_lines(columns), milestones],
            _horizons(100, 20),
            style.axis("Regret / log T", range=[0, 1.14 * _highest(constant) or 1]),
            height=340,
            shapes=[style.upright(MAX_LEAPING_HORIZON, "the runs end here")] * has_runs,
        ),
        lambda: columns,
        _estimate_code(FARTHEST),
        "a heuristic, not a simulation",
        "Percentages are of c(ν). The shaded shortfall is what the index’s log N saves.",
        drawing=drawn_by(far_view, "problem"),
    )


def drawn_arms(problem: Problem) -> dict[bool, list[int]]:
    """The neighbours (True) and the far arms (False) whose pulls are drawn, best first."""
    watched = sorted(watched_arms(problem).tolist(), key=problem.gaps.__getitem__)
    near, drawn = problem.neighbours[problem.best_arm], {}
    for is_near, most in _MOST_LINES.items():
        arms = [arm for arm in watched if problem.gaps[arm] > 0 and (arm in near) == is_near]
        places = np.linspace(0, len(arms) - 1, min(most, len(arms))).round().astype(int)
        drawn[is_near] = [arms[place] for place in places]
    return drawn


def growth(problem: Problem, batches: Sequence[Batch]) -> Chart:
    columns, drawn = growth_table(batches), drawn_arms(problem)
    labels = [ALGORITHMS[algorithm].label for algorithm in LEAPERS]
    panels: list[list[Json]] = [[] for _ in labels]
    for lines, label in zip(panels, labels, strict=True):
        for is_near in (False, True):
            ink, width = (colour("leader-text"), 2.4) if is_near else (colour("soft"), 1.5)
            for arm in drawn[is_near]:
                pulls = columns.get(f"{label}, arm {problem.names[arm]}")
                if pulls is not None:
                    name = f"arm {short(problem.names[arm], 12)}"
                    lines.append(style.line(columns["T"], pulls, name, ink, width=width))
    top = max((_highest(line["y"]) for lines in panels for line in lines), default=1)
    scale: Json = {"range": [0, max(1.04 * top, 5)], "exponentformat": "SI"}
    if not problem.is_unimodal:  # a run that is stuck gives one arm nearly every pull
        decades = np.log10(max(top, 100))
        scale = {"log": True, "dtick": 1 + decades // 7, "range": [-0.1, 1.04 * decades]}
    axes = style.axis("Pulls", **scale), style.axis(matches="y", **scale)
    figures = [
        style.figure(lines or [style.blank([1])], _horizons(12, 2), axis, height=350)
        for lines, axis in zip(panels, axes, strict=True)
    ]
    titles = [f"{labels[0]} uses the graph", f"{labels[1]} ignores it"]
    titles = [
        title if any(batch.algorithm == algorithm for batch in batches) else f"{title}. {_NO_RUN}"
        for title, algorithm in zip(titles, LEAPERS, strict=True)
    ]
    count, all_arms = len(drawn[True] + drawn[False]), int(np.count_nonzero(problem.gaps))
    some = f" {count} of the {all_arms:,} sub-optimal arms are drawn." * (count < all_arms)
    return Chart(
        "pulls-far-out",
        "Each sub-optimal arm’s pulls, out to T = 10¹²",
        style.panels(figures, titles),
        lambda: columns,
        _batch_code(batches, "growth_table", "batches"),
        _settings(batches),
        f"The median of runs that leapt. Blue arms are the best arm’s neighbours.{some}",
        drawing=drawn_by(growth, "problem, batches"),
    )


def _horizons(last_power: int, step: int) -> Json:
    axis = style.axis("Horizon T", log=True, range=[1, last_power], hoverformat=".3~g")
    return axis | {"dtick": step, "minexponent": 1}


def _highest(values: Floats | Sequence[float]) -> float:
    return float(np.max(values, where=np.isfinite(values), initial=0))


def _settings(batches: Sequence[Batch]) -> str:
    return f"T = 10¹², {runs_text(batches)} that leapt" if batches else ""


def _batch_code(batches: Sequence[Batch], table: str, argument: str) -> str:
    return (
        f"from bandits.theory import {table}\n{simulations(batches)}numbers = {table}({argument})"
    )


def _estimate_code(last: float) -> str:
    return f"from bandits.theory import estimate_table\nnumbers = estimate_table(problem, {last:g})"
