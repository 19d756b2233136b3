"""The pages' charts as plain Plotly figures, for scripts and notebooks."""

import json
from collections.abc import Sequence
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import plotly.graph_objects as go

from bandits.charts import outcomes, regret, style, table
from bandits.charts.chart import Chart
from bandits.charts.published import against_published
from bandits.charts.style import Json
from bandits.charts.sweep import final_regret
from bandits.charts.text import plain
from bandits.engine.batch import Batch
from bandits.errors import InputError, brief
from bandits.experiments.published import Reproduction
from bandits.experiments.sweeps import Sweep

CHARTS = (*regret.PLOTS, "final-regret", "pulls")
IMAGE_SUFFIXES = (".pdf", ".svg", ".png")

_TITLE_HEIGHT = 60


class PlotlyFigure(go.Figure):
    """A Plotly figure that says how to install what `write_image` needs."""

    def write_image(self, *arguments: Any, **options: Any) -> None:
        _need_kaleido()
        super().write_image(*arguments, **options)


def _need_kaleido() -> None:
    if not find_spec("kaleido"):
        raise InputError(
            "Writing a PDF, SVG or PNG needs the package kaleido. In the checkout, run: "
            'pip install ".[images]". An HTML file needs nothing more.'
        )


def plotly_figure(chart: Chart) -> PlotlyFigure:
    """A chart under its title. Only a page can label the ends of lines, so this has a legend."""
    drawn = json.loads(chart.figure_json())
    traces, layout = drawn["data"], drawn["layout"]
    if any(map(_label, traces)):
        _list_labels(traces)
        layout["showlegend"] = True
    layout["legend"] = {"tracegroupgap": 0}  # on the right, where it cannot reach the title
    layout["margin"]["r"] = max(layout["margin"]["r"], 24)
    page, ink = style.colour("page"), style.colour("ink")
    title = {"text": plain(chart.title), "x": 0.01, "font": {"color": ink}}
    layout |= {"template": "none", "paper_bgcolor": page, "plot_bgcolor": page}
    layout["title"] = title | {"y": 1, "yanchor": "top", "pad": {"t": 14}}
    layout["height"] += _TITLE_HEIGHT
    layout["margin"]["t"] += _TITLE_HEIGHT
    return PlotlyFigure(traces, layout)


def _label(trace: Json) -> str:
    return str(trace["name"] if trace.get("showlegend") else trace.get("meta", {}).get("label", ""))


def _list_labels(traces: Sequence[Json]) -> None:
    """A legend entry for each label, once however many panels have it."""
    named: set[str] = set()
    for trace in traces:
        label = _label(trace)
        trace["showlegend"] = bool(label) and label not in named
        if label:
            named.add(label)
            trace |= {"name": label, "legendgroup": trace.get("legendgroup", label)}


def comparison_figure(
    batches: Sequence[Batch], chart: str = "regret", average: str = "mean", log_time: bool = False
) -> PlotlyFigure:
    """One of Compare's `CHARTS`, of batches that share a problem and a horizon."""
    if not isinstance(chart, str) or chart not in CHARTS:
        raise InputError(f"Unknown chart {brief(chart)}. Choose from {', '.join(CHARTS)}.")
    problem, horizon = batches[0].problem, batches[0].horizon
    if chart == "pulls":
        return plotly_figure(outcomes.pulls(problem, horizon, batches))
    if chart == "final-regret":
        return plotly_figure(outcomes.spread(problem, _by_place(batches)))
    return plotly_figure(regret.PLOTS[chart](problem, horizon, batches, average, log_time))


def _by_place(batches: Sequence[Batch]) -> dict[str, Batch]:
    return {str(place): batch for place, batch in enumerate(batches)}


def sweep_figure(sweep: Sweep, average: str = "mean") -> PlotlyFigure:
    batches = [batch for row in sweep.batches.values() for batch in row.values()]
    if not (sweep.plan and batches):
        raise InputError("Only a Sweep that `sweep` made can be drawn.")
    return plotly_figure(final_regret(sweep.plan, sweep, batches[0].horizon, average))


def reproduction_figure(reproduction: Reproduction) -> PlotlyFigure:
    experiment, batches = reproduction.experiment, reproduction.batches
    if experiment.figures:
        return plotly_figure(against_published(experiment, batches))
    return plotly_figure(regret.paper(experiment.horizon, batches, "mean", False))


def comparison_html(batches: Sequence[Batch]) -> str:
    """The regret figure over the table, with plotly.js inside, so that it needs no network."""
    figure: str = comparison_figure(batches).to_html(full_html=False)
    return figure + table.as_html(table.written([_by_place(batches)], "0"))


def check_figure_path(path: Path) -> None:
    """Raise what `write_figure` would, before any work is done."""
    if path.suffix.lower() in IMAGE_SUFFIXES:
        _need_kaleido()
    elif path.suffix.lower() != ".html":
        kinds = ", ".join(IMAGE_SUFFIXES)
        raise InputError(f"A figure’s file ends in {kinds} or .html, unlike {brief(path.name)}.")


def write_figure(figure: PlotlyFigure, path: Path) -> None:
    check_figure_path(path)
    if path.suffix.lower() == ".html":
        figure.write_html(path)
    else:
        figure.write_image(path, format=path.suffix[1:].lower())
