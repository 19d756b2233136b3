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
from bandits.experiments.statistics import mean_band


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
        lambda: experiment.table(batches),
        "from bandits.experiments import PUBLISHED\n"
        f'{simulations(batches)}numbers = PUBLISHED["{experiment.name}"].table(batches)',
        " · ".join(filter(None, [summary(batches), f"diamonds from {experiment.citation}"])),
        "Lines are ours, with their 95% confidence intervals. Diamonds are the published figures.",
        experiment.problems()[0],
    )
