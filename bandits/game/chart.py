"""A game's results as a figure: a dot a player, beside the algorithms on that player's rewards."""

import math
from collections.abc import Sequence

import numpy as np

from bandits.algorithms import algorithm_named
from bandits.charts import style
from bandits.charts.chart import Chart, Columns, drawn_by
from bandits.charts.style import Json
from bandits.charts.text import plain
from bandits.errors import counted
from bandits.game.results import RIVALS, PlayerResult
from bandits.problem import Problem
from bandits.problem.formatting import amount

NAMED = 3
_GOLDEN_RATIO = (1 + math.sqrt(5)) / 2
_HALF_ROW = 0.3
_NAME_LANE = 0.27  # of a row


def results_chart(
    problem: Problem, seed: int, horizon: int, results: Sequence[PlayerResult]
) -> Chart:
    """`results` are not empty, and come best first."""
    labels = ["The class", *(algorithm_named(name).label for name in RIVALS)]
    colours = [style.colour("ink"), *(style.line_style(name).colour for name in RIVALS)]
    regrets = np.array([[result.regret, *result.rivals.values()] for result in results]).T
    named = results[:NAMED]
    # The named dots stand in lanes of their own over the class's row, clear of the others.
    lanes = -_HALF_ROW - _NAME_LANE * np.arange(len(named), 0, -1)
    scatter = 2 * _HALF_ROW * ((np.arange(len(results)) * _GOLDEN_RATIO + 0.5) % 1 - 0.5)
    traces = []
    for row, (label, colour) in enumerate(zip(labels, colours, strict=True)):
        y = row + scatter
        if row == 0:
            y[: len(named)] = lanes
        traces.append(_dots(regrets[row], y, results, label, colour))
    medians = np.median(regrets, axis=1)
    x = [end for median in medians for end in (median, median, math.nan)]
    y = np.add.outer(range(len(labels)), [-0.4, 0.4, math.nan]).ravel()
    traces.append(style.line(x, y, "", style.colour("ink"), width=2) | style.SILENT)
    highest = regrets.max() or 1.0
    rows: Json = {
        "tickvals": list(range(len(labels))),
        "ticktext": [
            f"<b>{label}</b><br>median {amount(median)}"
            for label, median in zip(labels, medians, strict=True)
        ],
        "range": [len(labels) - 0.5, lanes[0] - _NAME_LANE],
    }
    unit = f", in {plain(problem.unit)}" if problem.unit else ""
    has_hollow = len({sum(result.pulls) for result in results}) > 1
    return Chart(
        "class-game",
        "The class and the algorithms",
        style.figure(
            traces,
            style.axis(
                f"Regret{unit} (less is better)",
                showgrid=True,
                range=[-0.03 * highest, 1.04 * highest],
            ),
            style.axis(showgrid=False, fixedrange=True, **rows),
            height=460,
            hovermode="closest",
            annotations=[_name(*pair, highest) for pair in zip(named, lanes, strict=True)],
        ),
        lambda: _numbers(results),
        _code(seed, results),
        f"{counted(len(results), 'player')}, up to {counted(horizon, 'pull')} each",
        "A dot a player. Each algorithm replays every player’s game, with the same luck."
        + " Hollow dots made fewer pulls." * has_hollow,
        problem,
        drawing=drawn_by(results_chart, f"problem, {seed}, {horizon}, results"),
    )


def _dots(
    x: np.ndarray, y: np.ndarray, results: Sequence[PlayerResult], name: str, colour: str
) -> Json:
    made = [sum(result.pulls) for result in results]
    return {
        "type": "scatter",
        "mode": "markers",
        "name": name,
        "x": x,
        "y": y.round(3),
        "text": [result.nickname for result in results],
        "marker": {
            "color": style.faint(colour, 0.7),
            "size": 10 if len(results) <= 60 else 6,
            "symbol": np.where(np.less(made, max(made)), "circle-open", "circle").tolist(),
        },
        "hovertemplate": "%{text}: regret %{x:,.4~r}<extra></extra>",
    }


def _name(result: PlayerResult, lane: float, highest: float) -> Json:
    is_on_the_right = result.regret < 0.65 * highest
    return {
        "text": result.nickname,
        "x": result.regret,
        "y": lane,
        "xanchor": "left" if is_on_the_right else "right",
        "xshift": 7 if is_on_the_right else -7,
        "showarrow": False,
        "font": {"color": style.colour("ink")},
    }


def _numbers(results: Sequence[PlayerResult]) -> Columns:
    return {
        "player": [result.nickname for result in results],
        "rank": [result.rank for result in results],
        "pulls": [sum(result.pulls) for result in results],
        "regret": [result.regret for result in results],
        **{name: [result.rivals[name] for result in results] for name in RIVALS},
    }


def _code(seed: int, results: Sequence[PlayerResult]) -> str:
    by_run = {r.run: f'("{r.nickname}", {r.pulls})' for r in results}
    idle = f'("", {(0,) * len(results[0].pulls)})'
    players = "".join(f"    {by_run.get(run, idle)},\n" for run in range(max(by_run) + 1))
    return f"""\
from bandits.game.results import results_of

# Each player's pulls of each arm. The n-th player met the rewards of run n.
players = [
{players}]
results = results_of(problem, {seed}, players)
numbers = {{
    "player": [result.nickname for result in results],
    "rank": [result.rank for result in results],
    "pulls": [sum(result.pulls) for result in results],
    "regret": [result.regret for result in results],
}}
for name in {RIVALS}:
    numbers[name] = [result.rivals[name] for result in results]"""
