"""Our curves for a published experiment, with the published figures marked on them."""

from collections.abc import Sequence

import numpy as np

from bandits.algorithms import ALGORITHMS
from bandits.charts import style
from bandits.charts.batches import simulations, summary
from bandits.charts.chart import Chart
from bandits.charts.regret import curves
from bandits.engine.batch import Batch
from bandits.experiments.published import PublishedExperiment
from bandits.experiments.statistics import margin, mean_band
from bandits.experiments.tables import Table, stacked


def against_published(experiment: PublishedExperiment, batches: Sequence[Batch]) -> Chart:
    marks = [
        {
            "type": "scatter",
            "mode": "markers",
            "name": f"{ALGORITHMS[name].label}, published",
            "x": list(figures),
            "y": list(figures.values()),
            "marker": {"symbol": "diamond", "size": 11, "color": style.line_style(name).colour}
            | {"line": {"width": 1.5, "color": style.colour("ink")}},
            "hovertemplate": "%{y}",
            "cliponaxis": False,
            "showlegend": True,  # in plain Plotly, which has no hint to explain them
        }
        for name, figures in experiment.figures.items()
    ]
    bands = [mean_band(experiment.measured(batch)) for batch in batches]
    y = style.axis(experiment.measure.replace("T", "t").replace("r", "R", 1), rangemode="tozero")
    figure = curves(experiment.horizon, batches, bands, [], y, experiment.is_over_log_t)
    figure["data"] += marks
    first = 1 if experiment.is_over_log_t else 0  # 10 on a log axis, for log t is 0 at t = 1
    last = np.log10(experiment.horizon) if experiment.is_over_log_t else experiment.horizon
    figure["layout"]["xaxis"]["range"] = [first, last]
    figure["layout"]["height"] = 290  # so that the table and the verdict fit under it
    return Chart(
        experiment.name,
        f"{experiment.title}: mean {experiment.measure}",
        figure,
        lambda: published_curves(experiment, batches),
        "from bandits.charts.published import published_curves\n"
        "from bandits.experiments import PUBLISHED, Reproduction\n"
        f'experiment = PUBLISHED["{experiment.name}"]\n'
        f"{simulations(batches)}numbers = published_curves(experiment, batches)",
        " · ".join(filter(None, [summary(batches), f"diamonds from {experiment.citation}"])),
        "Lines are ours, with their 95% confidence intervals. Diamonds are the published figures.",
        experiment.problems()[0],
        "figure = Reproduction(experiment, batches).figure()",
    )


def published_curves(experiment: PublishedExperiment, batches: Sequence[Batch]) -> Table:
    """`experiment.table`, with a row for every point of our curves, published or not."""
    parts = []
    for batch in batches:
        runs, compared = experiment.measured(batch), {c.t: c for c in experiment.compare([batch])}
        found = [compared.get(t) for t in batch.times.tolist()]
        parts.append(
            {"family": batch.problem.family, "algorithm": batch.algorithm, "t": batch.times}
            | {"published": [one.published if one else np.nan for one in found]}
            | {"ours": runs.mean(axis=0), "margin_95": margin(runs)}
            | {"verdict": [one.verdict if one else "" for one in found], "label": batch.label}
        )
    return stacked(parts)
