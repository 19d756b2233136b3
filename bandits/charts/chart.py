"""A figure together with what its exports need."""

import json
import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from bandits.problem import Problem

Columns = Mapping[str, ArrayLike]


@dataclass(frozen=True)
class Chart:
    """`numbers` gives the columns behind the figure, all of one length, and only when asked.

    `code` is a few lines of Python that compute the same columns into a dict named `numbers`. They
    may use `problem`, `np` and `bandits`, which the export defines above them. `drawing` goes on
    from them to a Plotly figure named `figure`. The title, hint and settings are plain text.
    """

    key: str  # stable, and fit for a file name
    title: str
    figure: Any  # Plotly JSON, as `style.figure` makes it, or a plotly Figure
    numbers: Callable[[], Columns]
    code: str
    settings: str = ""  # what else made it, beside the problem and the seed
    hint: str = ""  # how to read it, shown after the title
    problem: Problem | None = None  # the one that it shows, if that is not the visitor's
    drawing: str = ""

    def figure_json(self) -> str:
        """The figure as plotly.js reads it, with null for whatever is not a finite number."""
        figure = self.figure
        if not isinstance(figure, dict):
            figure = figure.to_plotly_json()
            figure["layout"].pop("template", None)
        return json.dumps(_jsonable(figure), separators=(",", ":"), allow_nan=False)


def drawn_by(maker: Callable[..., Any], arguments: str, place: int | None = None) -> str:
    """A `Chart.drawing` that calls the page's own function. `place` picks one of several charts."""
    call = f"{maker.__name__}({arguments})" + ("" if place is None else f"[{place}]")
    return (
        "from bandits.charts.plotting import plotly_figure\n"
        f"from {maker.__module__} import {maker.__name__}\n"
        f"figure = plotly_figure({call})"
    )


def _jsonable(value: Any) -> Any:
    if isinstance(value, np.ndarray | np.generic):
        if value.dtype.kind in "biuU":
            return value.tolist()
        if value.dtype.kind == "f":
            cells = np.asarray(value).astype(object)
            cells[~np.isfinite(value)] = None
            return cells.tolist()
        value = value.tolist()
    if isinstance(value, dict):
        return {key: _jsonable(part) for key, part in value.items()}
    if isinstance(value, list | tuple | range):
        return [_jsonable(part) for part in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
