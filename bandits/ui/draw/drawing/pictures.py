"""Small pictures of problems, for the gallery and the generator's preview."""

from typing import Any

import numpy as np

from bandits.errors import counted
from bandits.problem import Problem, layout
from bandits.problem.formatting import amount_text

_MOST_EDGES = 10_000  # more would only blacken the picture


def picture(problem: Problem) -> dict[str, Any]:
    """What assets/picture.js draws. On a path, height shows the mean, as on Live."""
    means = problem.means
    shades = (means - means.min()) / (np.ptp(means) or 1.0)
    order = layout.path_order(problem)
    if order:
        floor = min(means.min(), 0)
        heights = (means - floor) / (max(means.max(), 0.3) - floor)
        points = np.column_stack([np.argsort(order), heights * max(len(order) - 1, 1) * 0.38])
    else:
        points = layout.positions(problem)
    stride = len(problem.edges) // _MOST_EDGES + 1
    return {
        "points": points.round(5).tolist(),
        "shades": shades.round(2).tolist(),
        "edges": problem.edges[::stride],
        "best": problem.best_arm,
        "falsePeaks": problem.diagnosis.false_peaks,
    }


def summary(problem: Problem) -> str:
    """Its size and its bound, in one line."""
    constant = problem.lower_bound_constant
    bound = "no bound" if constant is None else f"c(ν) = {amount_text(constant, problem.unit)}"
    return f"{counted(len(problem.names), 'arm')} · {bound}"
