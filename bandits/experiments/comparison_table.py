"""Compare's table of final regret, and its pulls by distance, as columns."""

from collections.abc import Sequence

import numpy as np

from bandits.engine.batch import Batch
from bandits.experiments.statistics import margin, median_run, paired_difference, worst_run
from bandits.experiments.tables import Table, labels, stacked
from bandits.experiments.verdicts import verdict
from bandits.problem.unimodality import distances


def comparison_table(batches: Sequence[Batch], reference: int = 0) -> Table:
    """A row a batch. Differences are taken run by run from the batch at the place `reference`."""
    base = batches[reference]
    rows = []
    for place, (label, batch) in enumerate(zip(labels(batches), batches, strict=True)):
        final = batch.regret[:, -1]
        median, worst = median_run(final), worst_run(final)
        difference = paired_difference(final, base.regret[:, -1])
        rows.append(
            {
                "label": label,
                "algorithm": batch.algorithm,
                "runs": batch.runs,
                "mean_regret": final.mean(),
                "margin_95": margin(final),
                "median_run": batch.first_run + median,
                "median_run_regret": final[median],
                "worst_run": batch.first_run + worst,
                "worst_run_regret": final[worst],
                "difference": difference.mean,
                "difference_margin_95": difference.margin,
                "lower_in": difference.lower,
                "higher_in": difference.higher,
                "verdict": "" if place == reference else verdict(difference),
            }
        )
    return stacked(rows)


def pulls_by_distance(batches: Sequence[Batch]) -> Table:
    """A row a batch and distance: the mean pulls of the arms that far from their run's best.

    Each run has a problem of its own.
    """
    neighbours = batches[0].problem.neighbours
    bests = [batch.world.means_by_run.argmax(axis=1) for batch in batches]
    steps = {}
    for best in np.unique(np.concatenate(bests)).tolist():
        found = distances(neighbours, [best])
        steps[best] = np.array([found.get(arm, np.inf) for arm in range(len(neighbours))])
    every = np.unique(np.concatenate(list(steps.values())))
    parts = []
    for label, batch, peaks in zip(labels(batches), batches, bests, strict=True):
        total = np.zeros(len(every))
        for best in np.unique(peaks).tolist():
            np.add.at(
                total, every.searchsorted(steps[best]), batch.pulls[peaks == best].sum(axis=0)
            )
        parts.append(
            {"algorithm": batch.algorithm, "steps_from_best": every}
            | {"mean_pulls": total / batch.runs, "label": label}
        )
    return stacked(parts)
