"""Labels for the arms of a graph: beside them if there is room, and otherwise round its edge."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from bandits.arrays import Floats
from bandits.charts.style import Json, colour, faint

# Where a label may go, in the order of preference: (to the right, upwards).
_SIDES = ((0, 1), (1, 1), (-1, 1), (1, 0), (-1, 0), (0, -1), (1, -1), (-1, -1))
_LETTER, _LINE = 7.0, 17.0  # pixels
_POINTS_A_SEGMENT = 12


class ArmLabel(NamedTuple):
    arm: int
    text: str  # safe for Plotly
    colour: str


class PixelScale(NamedTuple):
    """A figure's axes, and about how many pixels they span."""

    ranges: Floats  # (x, y) × (low, high)
    size: Floats  # width, height

    def pixels(self, points: Floats) -> Floats:
        return (points - self.ranges[:, 0]) / np.ptp(self.ranges, axis=1) * self.size


def annotations(
    labels: Sequence[ArmLabel],
    places: Floats,
    drawn: Sequence[int],
    radius: float,
    lines: Sequence[Json],
    scale: PixelScale,
    has_margins: bool = False,
) -> list[Json]:
    """`places` is arms × (x, y). The `drawn` arms are discs of this radius, among these lines.

    If the figure has free margins above and below, no label is ever put over an arm.
    """
    discs, strokes = scale.pixels(places[list(drawn)]), scale.pixels(_along(lines))
    # A labelled arm must stay in sight, as must each label that has its place.
    taken = [(scale.pixels(places[label.arm]), np.full(2, 0.6 * radius)) for label in labels]
    found = []
    for label in labels:
        half = np.array([_LETTER * len(label.text), _LINE]) / 2
        sides = np.array(_SIDES, np.float64)
        shifts = (radius + 2) * sides / np.linalg.norm(sides, axis=1, keepdims=True)
        middles = scale.pixels(places[label.arm]) + shifts + sides * half
        costs = [
            2 * _within(discs, middle, half + 0.6 * radius)
            + min(0.4 * _within(strokes, middle, half), 1.5)
            + 6 * sum(_within(other[None], middle, half + reach) for other, reach in taken)
            + 5 * bool((middle < half).any() or (middle + half > scale.size).any())
            for middle in middles
        ]
        best = int(np.argmin(costs))
        if _within(discs, middles[best], half + 0.6 * radius) and has_margins:
            return _in_the_margins(labels, places, radius, scale)
        taken.append((middles[best], half))
        found.append(_annotation(label, places[label.arm], _SIDES[best], shifts[best]))
    return found


def _in_the_margins(
    labels: Sequence[ArmLabel], places: Floats, radius: float, scale: PixelScale
) -> list[Json]:
    """A row above the graph and a row below, with a pointer from each label to its arm."""
    (left, right), (bottom, top) = scale.ranges
    inset = 0.6 * _LINE / scale.size[1] * (top - bottom)
    falling = sorted(labels, key=lambda label: -places[label.arm, 1])
    half = (len(labels) + 1) // 2
    found = []
    for row, y in ((falling[:half], top - inset), (falling[half:], bottom + inset)):
        for place, label in enumerate(sorted(row, key=lambda label: places[label.arm, 0])):
            # Off the centre, so that a pointer does not run along a column of arms.
            x = left + (place + 0.4) / len(row) * (right - left)
            pointer = {"ax": x, "ay": y, "axref": "x", "ayref": "y", "standoff": radius}
            stroke = {"showarrow": True, "arrowcolor": faint(label.colour, 0.7), "arrowwidth": 1}
            found.append(
                _annotation(label, places[label.arm], (0, 0), np.zeros(2)) | pointer | stroke
            )
    return found


def _along(lines: Sequence[Json]) -> Floats:
    """Points spread along these traces."""
    shares = np.linspace(0, 1, _POINTS_A_SEGMENT)[:, None, None]
    corners = [np.column_stack([line["x"], line["y"]]) for line in lines]
    return np.vstack([(c[:-1] + shares * np.diff(c, axis=0)).reshape(-1, 2) for c in corners])


def _within(points: Floats, middle: Floats, half: Floats) -> int:
    return int((np.abs(points - middle) < half).all(axis=1).sum())


def _annotation(label: ArmLabel, place: Floats, side: tuple[int, int], shift: Floats) -> Json:
    return {
        "x": place[0],
        "y": place[1],
        "text": f"<b>{label.text}</b>",
        "showarrow": False,
        "font": {"color": label.colour, "size": 14},
        "bgcolor": faint(colour("page"), 0.8),
        "borderpad": 0,
        "xanchor": ("center", "left", "right")[side[0]],
        "yanchor": ("middle", "bottom", "top")[side[1]],
        "xshift": shift[0],
        "yshift": shift[1],
    }
