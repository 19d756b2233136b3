"""A problem's graph as a Plotly figure: a hill if it is a path, and otherwise a map."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from bandits.arrays import Floats, Ints
from bandits.charts import style
from bandits.charts.style import Json, colour, faint
from bandits.charts.text import plain, short
from bandits.charts.theory.labels import ArmLabel, PixelScale, annotations
from bandits.problem import Problem
from bandits.problem.formatting import amount_text
from bandits.problem.layout import path_order, positions
from bandits.problem.unimodality import distances
from bandits.theory.constant import uphill

_MOST_ON_A_HILL, _MOST_ON_A_MAP = 21, 150  # of more arms, only those near the best are drawn
_MOST_EDGES = 400
_MOST_ARROWS = 150
_WIDTH = 500  # pixels: about the narrowest that a figure gets
_ON_A_BRIGHT_FILL = "#10141b"  # in both themes


class GraphView(NamedTuple):
    """The arms to draw, and where every arm is."""

    arms: Ints
    x: Floats
    y: Floats
    is_hill: bool

    @property
    def hint(self) -> str:
        """How to read it."""
        reading = "Height is the mean." if self.is_hill else "A stronger shade is a higher mean."
        if len(self.arms) < len(self.x):
            return f"{reading} {len(self.arms):,} of the {len(self.x):,} arms are drawn."
        return reading


def view_of(problem: Problem, also: Sequence[int] = ()) -> GraphView:
    """The whole graph, or of a large one the best arm's surroundings, which reach `also`."""
    order = path_order(problem)
    x, y = (np.argsort(order).astype(np.float64), problem.means) if order else positions(problem).T
    away = np.full(len(x), np.inf)
    found = distances(problem.neighbours, [problem.best_arm])
    away[list(found)] = list(found.values())
    most = _MOST_ON_A_HILL if order else _MOST_ON_A_MAP
    reach = max([1, *(away[arm] + 1 for arm in also)])
    arms = np.union1d(np.argsort(away, kind="stable")[:most], np.flatnonzero(away <= reach))
    return GraphView(arms, x, y, bool(order))


def graph_figure(
    problem: Problem,
    view: GraphView,
    marked: Mapping[int, str],
    labels: Sequence[ArmLabel],
    *,
    tints: Sequence[str] | None = None,
    under: Sequence[Json] = (),
    height: int = 320,
) -> Json:
    """`marked` arms are filled with a colour of the palette, by its name, and the others shaded.

    With `tints`, one name an arm, they are shaded in those, and arrows show the way up from each.
    An arm's `customdata` is its number.
    """
    arms = view.arms.tolist()
    size = _marker_size(view, height)
    is_named = size >= 20 and max(len(problem.names[arm]) for arm in arms) <= 3
    levels = np.unique(problem.means[arms], return_inverse=True)[1]
    shades = (0.2 + 0.4 * levels / max(levels.max(), 1)).round(2)
    tint = [colour(tints[arm] if tints else "soft") for arm in arms]
    dots = {"type": "scatter", "mode": "markers", "x": view.x[arms], "y": view.y[arms]}
    sizes = [max(size, 11) if arm in marked else size for arm in arms]
    backs = dots | {"marker": _discs(sizes, colour("page")), "hoverinfo": "skip"}
    fills = [
        colour(marked[arm]) if arm in marked else faint(tint[place], shades[place])
        for place, arm in enumerate(arms)
    ]
    fronts = dots | {
        "name": "arms",
        "marker": _discs(sizes, fills),
        "customdata": arms,
        "hovertext": [_hover_text(problem, arm) for arm in arms],
        "hoverinfo": "text",
    }
    if is_named:
        inks = [_ink_on(marked.get(arm)) for arm in arms]
        fronts |= {
            "mode": "markers+text",
            "text": [short(problem.names[arm]) for arm in arms],
            "textfont": {"color": inks, "size": 13 if size > 22 else 11, "weight": 600},
            "cliponaxis": False,
        }
    traces = [*_edges(problem, view, marked), *under]
    axes, places = _axes(problem, view, is_named), np.column_stack([view.x, view.y])
    scale = PixelScale(np.array([axis["range"] for axis in axes]), np.array([_WIDTH, height - 40]))
    words = annotations(labels, places, arms, max(size, 11) / 2, traces, scale, not view.is_hill)
    if tints:
        traces += _arrows(problem, view, tints)
    return style.figure(
        [*traces, backs, fronts],
        *axes,
        height=height,
        hovermode="closest",
        annotations=words,
        uirevision=str((len(view.x), arms[0], arms[-1])),
    )


def _hover_text(problem: Problem, arm: int) -> str:
    mean = plain(amount_text(problem.means[arm], problem.unit, 6))
    chance = "" if problem.chances is None else f", chance {problem.chances[arm]:.4g}"
    return f"Arm {short(problem.names[arm])}: mean {mean}{chance}"


def _marker_size(view: GraphView, height: int) -> float:
    """As large as the arms' spacing allows."""
    if view.is_hill or len(view.arms) == 1:
        return float(np.clip(0.8 * _WIDTH / len(view.arms), 4, 28))
    points = np.column_stack([view.x[view.arms], view.y[view.arms]])
    points /= np.maximum(np.ptp(points, axis=0), 1e-9) / [0.85 * _WIDTH, height - 70]
    apart = np.linalg.norm(points[:200, None] - points, axis=2)
    nearest = np.where(apart > 0, apart, np.inf).min(axis=1)
    return float(np.clip(0.62 * np.quantile(np.minimum(nearest, 99), 0.25), 4, 28))


def _discs(sizes: Sequence[float], fills: str | Sequence[str]) -> Json:
    return {"size": sizes, "color": fills, "opacity": 1, "line": {"width": 0}}


def _ink_on(fill: str | None) -> str:
    return {None: colour("ink"), "warning": colour("page")}.get(fill, _ON_A_BRIGHT_FILL)


def segments(view: GraphView, pairs: Sequence[Sequence[int]], ink: str, width: float) -> Json:
    """A straight line between each pair of arms."""
    ends, gaps = np.array(pairs, np.int64).reshape(-1, 2), np.full((len(pairs), 1), np.nan)
    x, y = (np.hstack([place[ends], gaps]).ravel() for place in (view.x, view.y))
    return style.line(x, y, "", ink, width=width) | style.SILENT


def _edges(problem: Problem, view: GraphView, marked: Mapping[int, str]) -> list[Json]:
    drawn = set(view.arms.tolist())
    edges = [edge for edge in problem.edges if drawn.issuperset(edge)]
    spokes = [edge for edge in edges if {marked.get(end) for end in edge} == {"truth", "neighbour"}]
    if not view.is_hill:
        edges = edges[:: 1 + len(edges) // _MOST_EDGES]  # more would only make a blot
    is_dense = len(edges) > 3 * len(drawn)
    return [
        segments(view, edges, faint(colour("muted"), 0.35 if is_dense else 0.8), 1.3),
        segments(view, spokes, colour("neighbour"), 3.5 if len(spokes) <= 12 else 1),
    ]


def _arrows(problem: Problem, view: GraphView, tints: Sequence[str]) -> list[Json]:
    above, drawn = uphill(problem), set(view.arms.tolist())
    steps = [(arm, above[arm]) for arm in drawn if above[arm] != arm and above[arm] in drawn]
    traces = []
    for tint in sorted({tints[arm] for arm, _ in steps}):
        tails, heads = np.array([step for step in steps if tints[step[0]] == tint]).T
        traces.append(segments(view, np.column_stack([tails, heads]).tolist(), colour(tint), 1.6))
        if len(drawn) > (_MOST_ON_A_HILL if view.is_hill else _MOST_ARROWS):
            continue
        # Plotly turns each marker away from the point before it, which is the arrow's tail.
        x, y = (
            np.column_stack([at[tails], 0.4 * at[tails] + 0.6 * at[heads]]).ravel()
            for at in (view.x, view.y)
        )
        marker = {"symbol": "arrow", "angleref": "previous", "color": colour(tint)}
        marker_sizes = _discs([0, 10 if len(drawn) <= 30 else 7] * len(tails), colour(tint))
        traces.append(
            {"type": "scatter", "mode": "markers", "x": x, "y": y, "hoverinfo": "skip"}
            | {"marker": marker | marker_sizes}
        )
    return traces


def _axes(problem: Problem, view: GraphView, is_named: bool) -> tuple[Json, Json]:
    x, y = view.x[view.arms], view.y[view.arms]
    if not view.is_hill:
        across, up = _range(x, 0.18, 0.18), _range(y, 0.12, 0.12)
        return style.axis(visible=False, range=across), style.axis(visible=False, range=up)
    ticked = view.arms[np.argsort(x)][:: 1 + len(x) // 12]
    ticks: Json = {
        "tickvals": view.x[ticked],
        "ticktext": [short(problem.names[a], 12) for a in ticked],
    }
    title = f"Mean, in {plain(problem.unit)}" if problem.unit else "Mean"
    room = max(0.6, 0.04 * len(x))
    return (
        style.axis(visible=not is_named, range=[x.min() - room, x.max() + room], **ticks),
        style.axis(title, range=_range(y, 0.1, 0.24), exponentformat="e"),
    )


def _range(values: Floats, below: float, above: float) -> list[float]:
    span = np.ptp(values) or abs(values[0]) or 1.0
    return [values.min() - below * span, values.max() + above * span]
