"""The look that all charts share.

A figure is plain Plotly JSON, since Plotly's own classes take longer to check one than the engine
takes to compute it; `plotly.graph_objects.Figure(figure)` opens it. It is written in the light
colours, and the page swaps each for its dark one.
"""

import math
import zlib
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from bandits.algorithms import algorithm_named
from bandits.algorithms.definition import FIRST_COURSE, YOUR_OWN, Algorithm
from bandits.charts.palette import ALGORITHM_COLOURS, OWN_COLOURS, THEMED

Json = dict[str, Any]


class LineStyle(NamedTuple):
    colour: str
    dash: str


def colour(name: str) -> str:
    """A colour of the palette, by its name there: "ink", "soft", "truth", "warning"…"""
    return THEMED[name].light


def faint(hexadecimal: str, opacity: float = 0.16) -> str:
    red, green, blue = bytes.fromhex(hexadecimal[1:])
    return f"rgba({red},{green},{blue},{opacity})"


DARK_COLOURS = dict([*THEMED.values(), *ALGORITHM_COLOURS.values(), *OWN_COLOURS])
BOUND = LineStyle(colour("ink"), "dash")
SILENT: Json = {"hoverinfo": "skip", "hovertemplate": None}  # the pointer passes over such a trace
# For a log axis that may span less than a decade. Asked for more ticks, Plotly labels every digit.
LOG_NUMBERS = {"type": "log", "tickformat": ",~r", "nticks": 3}


def line_style(algorithm: Algorithm | str) -> LineStyle:
    return line_styles([algorithm_named(algorithm)])[0]


def line_styles(algorithms: Iterable[Algorithm]) -> list[LineStyle]:
    """A colour and a dash for each line of a chart. It has dots if it ignores the graph.

    A formula or a class takes a spare colour by its label, so that it keeps it from page to page,
    unless an earlier line has it. A second setting of one of ours takes the most unlike colour.
    """
    taken: list[str] = []
    dashes = []
    for algorithm in algorithms:
        first = zlib.crc32(algorithm.label.encode(errors="replace")) % len(OWN_COLOURS)
        choices = [*OWN_COLOURS[first:], *OWN_COLOURS[:first]]
        dash = "longdash" if algorithm.uses_graph else "longdashdot"
        if _is_built_in(algorithm):
            choices.sort(key=lambda choice: -_distance(choice.light, taken))
            choices.insert(0, ALGORITHM_COLOURS[algorithm.name])
            dash = "solid" if algorithm.uses_graph else "dot"
        taken.append(min((choice.light for choice in choices), key=taken.count))
        dashes.append("dashdot" if algorithm.group == FIRST_COURSE else dash)
    return list(map(LineStyle, taken, dashes))


def _distance(one: str, others: Sequence[str]) -> float:
    """From a colour to the nearest of these."""
    apart = (math.dist(bytes.fromhex(one[1:]), bytes.fromhex(other[1:])) for other in others)
    return min(apart, default=0)


def _is_built_in(algorithm: Algorithm) -> bool:
    return algorithm.name in ALGORITHM_COLOURS and algorithm.group != YOUR_OWN


def line(
    x: ArrayLike,
    y: ArrayLike,
    name: str,
    colour: str,
    dash: str = "solid",
    *,
    label: str | None = None,
    width: float = 2.4,
    **more: Any,
) -> Json:
    """A line with `label` (by default its name; "" for none) beside its end, clear of the others.

    `more` goes to the trace as it is: customdata, hovertemplate, xaxis and so on.
    """
    return {
        "type": "scatter",
        "mode": "lines",
        "x": x,
        "y": y,
        "name": name,
        "line": {"color": colour, "dash": dash, "width": width, "simplify": False},
        "meta": {"label": name if label is None else label},
        "hovertemplate": "%{y:,.4~r}",
    } | more


def bound(x: ArrayLike, y: ArrayLike, name: str, **more: Any) -> Json:
    return line(x, y, name, more.pop("colour", BOUND.colour), BOUND.dash, width=1.6, **more)


def blank(x: Sequence[float]) -> Json:
    """A line that shows nothing, since Plotly draws no axes without a trace."""
    return line(x, [0] * len(x), "", colour("page"), width=0) | SILENT


def band(x: ArrayLike, low: ArrayLike, high: ArrayLike, colour: str, **more: Any) -> Json:
    """The area between two curves. List it before its line, so that the line lies on top."""
    return {
        "type": "scatter",
        "mode": "none",
        "x": np.concatenate([x, np.flip(x)]),
        "y": np.concatenate([high, np.flip(low)]),
        "fill": "toself",
        "fillcolor": faint(colour),
        "hoverinfo": "skip",
        "showlegend": False,
    } | more


def upright(x: float, words: str, on_left: bool = False) -> Json:
    """A thin upright line with words at its top, for a layout's `shapes`."""
    label = {"text": words, "textposition": "end", "textangle": 0, "font": {"size": 13}}
    return {
        "type": "line",
        **{"x0": x, "x1": x, "yref": "paper", "y0": 0, "y1": 1},
        "line": {"color": colour("muted"), "width": 1},
        "layer": "below",
        "label": label | {"xanchor": "right" if on_left else "left", "yanchor": "top"},
    }


def axis(title: str = "", *, log: bool = False, **more: Any) -> Json:
    scale = {"type": "log", "exponentformat": "power", "dtick": 1} if log else {}
    return {
        "title": {"text": title, "standoff": 8, "font": {"size": 14}},
        "automargin": True,
        "gridcolor": faint(colour("muted"), 0.3),
        "linecolor": colour("muted"),
        "zeroline": False,
        "separatethousands": True,
        "exponentformat": "none",
        "spikecolor": colour("muted"),
        "spikethickness": -1,
        **scale,
        **more,
    }


def figure(traces: Iterable[Json], x: Json, y: Json, *, height: int = 360, **layout: Any) -> Json:
    """A chart of these traces on two `axis`es. `layout` goes to Plotly as it is.

    The visitor's zoom lasts until `uirevision` changes, which by default is when an axis changes
    its title or scale.
    """
    return {
        "data": list(traces),
        "layout": {
            "height": height,
            "xaxis": {"showgrid": False, "showline": True, "ticks": "outside"}
            | {"tickcolor": colour("muted")}
            | x,
            "yaxis": {"ticklabelstandoff": 5} | y,
            "uirevision": str([(side.get("title"), side.get("type")) for side in (x, y)]),
            "font": {"size": 14, "color": colour("soft")},
            "margin": {"l": 10, "r": 16, "t": 12, "b": 10},
            "paper_bgcolor": faint(colour("page"), 0),
            "plot_bgcolor": faint(colour("page"), 0),
            "showlegend": False,
            "legend": {"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom"}
            | {"traceorder": "normal"},
            "hovermode": "x unified",
            "hoverlabel": {
                "bgcolor": colour("page"),
                "bordercolor": colour("muted"),
                "font": {"color": colour("ink")},
                "namelength": -1,
            },
        }
        | layout,
    }


def panels(figures: Sequence[Json], titles: Sequence[str]) -> Json:
    """Figures side by side as one, each under its title. The first gives the rest of the layout."""
    layout = figures[0]["layout"] | {"annotations": [], "meta": {"panels": len(figures)}}
    layout["margin"] = layout["margin"] | {"t": 36}
    traces = []
    for place, (panel, title) in enumerate(zip(figures, titles, strict=True)):
        number = str(place + 1) if place else ""
        x, y = f"x{number}", f"y{number}"
        traces += [trace | {"xaxis": x, "yaxis": y} for trace in panel["data"]]
        domain = [place / len(figures), (place + 0.7) / len(figures)]
        layout[f"xaxis{number}"] = panel["layout"]["xaxis"] | {"anchor": y, "domain": domain}
        layout[f"yaxis{number}"] = panel["layout"]["yaxis"] | {"anchor": x}
        layout["annotations"].append(
            {"text": f"<b>{title}</b>", "showarrow": False, "font": {"color": colour("ink")}}
            | {"xref": f"{x} domain", "x": 0, "xanchor": "left"}
            | {"yref": f"{y} domain", "y": 1, "yanchor": "bottom", "yshift": 4}
        )
    return {"data": traces, "layout": layout}
