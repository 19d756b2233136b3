"""One run from end to end: which arm was pulled and which led, and each arm's score and pulls.

Nothing here depends on the true means, so these charts can stay while the truth is hidden.
"""

import numpy as np

from bandits.algorithms import ALGORITHMS
from bandits.algorithms.state import NO_ARM
from bandits.arrays import Floats, Ints
from bandits.charts import style
from bandits.charts.batches import run_code, run_summary
from bandits.charts.chart import Chart, drawn_by
from bandits.charts.text import short
from bandits.engine.trace import Table, Trace
from bandits.problem.layout import path_order

_POINTS = 240
_MOST_ROWS = 25
_MOST_LINES = 10
_KEY = "the last leader is thickest, then its neighbours"
_NO_SCORES = "give the class an indices attribute to see its scores here"


def whole_run(run: Trace) -> tuple[Chart, Chart, Chart]:
    table = run.table(np.unique(np.geomspace(1, run.horizon, _POINTS).round().astype(int)))
    return _choices(run, table), _scores(run, table), _pulls(run, table)


def _most_pulled(run: Trace, table: Table, count: int) -> list[int]:
    """The arms to show, in the stage's order."""
    kept = set(np.argsort(-table.pulls[-1], kind="stable")[:count].tolist())
    order = path_order(run.problem) or range(len(run.problem.names))
    return [arm for arm in order if arm in kept]


def _choices(run: Trace, table: Table) -> Chart:
    arms = _most_pulled(run, table, _MOST_ROWS)
    steps, names = table.steps, [short(run.problem.names[arm]) for arm in arms]
    shares = np.diff(table.pulls[:, arms], axis=0, prepend=0) / np.diff(steps, prepend=0)[:, None]
    row_of = {arm: row for row, arm in enumerate(arms)}
    pulled = {
        "type": "heatmap",
        "x": np.append(0.8, steps),
        "y": np.arange(len(arms)),
        "z": np.where(shares > 0, shares, np.nan).T.round(3),
        "zmin": 0,
        "zmax": 1,
        "colorscale": [[0, style.faint(style.colour("next"), 0.3)], [1, style.colour("next")]],
        "showscale": False,
        "ygap": 3,
        "hoverongaps": False,
        "hovertemplate": "near t = %{x:,.0f}, arm %{y} gets %{z:.0%} of the pulls<extra></extra>",
    }
    leader = (
        style.line(
            steps,
            [row_of.get(arm, np.nan) for arm in table.leaders.tolist()],
            "leader",
            style.colour("leader"),
        )
        | style.SILENT
    )
    leader["line"]["shape"] = "hv"
    figure = style.figure(
        [pulled, leader],
        style.axis("t", log=True),
        style.axis(
            "arm", tickvals=np.arange(len(arms)), ticktext=names, range=[-0.6, len(arms) - 0.4]
        ),
        height=max(200, 90 + min(24, 440 // len(arms)) * len(arms)),
        hovermode="closest",
    )
    return Chart(
        "pulled-and-led",
        "Which arm was pulled, and which led",
        figure,
        lambda: {"t": steps, "leader": _leader_names(run, table), **_by_arm(run, arms, shares)},
        _code(run, arms, "np.diff(table.pulls[:, arm], prepend=0) / np.diff(t, prepend=0)")
        + '\nnumbers["leader"] = [problem.names[a] if a >= 0 else "" for a in table.leaders]',
        run_summary(run),
        "orange is an arm’s share of the pulls near t" + _cut(run, arms),
        run.problem,
        drawn_by(whole_run, "run", 0),
    )


def _scores(run: Trace, table: Table) -> Chart:
    arms = _most_pulled(run, table, _MOST_LINES)
    story = run.story
    scores = table.scores[:, arms]
    drawn = np.where(np.isfinite(scores) & (table.leaders != NO_ARM)[:, None], scores, np.nan)
    y = style.axis(story.score_name.lower())
    # One far arm's score can dwarf all those that decide, which for ours lie near log t.
    if story.lowest_wins and run.definition.base in ALGORITHMS.values():
        y["range"] = [0, min(np.nanmax(drawn, initial=1), 2 * np.log(run.horizon) + 1) * 1.05]
    return Chart(
        "scores-over-time",
        f"Each arm’s {story.score_name.lower()}",
        style.figure(_lines(run, table, arms, drawn), style.axis("t", log=True), y),
        lambda: {"t": table.steps} | _by_arm(run, arms, scores),
        _code(run, arms, "table.scores[:, arm]"),
        run_summary(run),
        _NO_SCORES
        if run.definition.is_policy and np.isnan(scores).all()
        else _KEY + _cut(run, arms),
        run.problem,
        drawn_by(whole_run, "run", 1),
    )


def _pulls(run: Trace, table: Table) -> Chart:
    arms = _most_pulled(run, table, _MOST_LINES)
    pulls = table.pulls[:, arms]
    lines = _lines(run, table, arms, np.where(pulls > 0, pulls, np.nan))
    return Chart(
        "pulls-over-time",
        "Each arm’s pulls",
        style.figure(lines, style.axis("t", log=True), style.axis("pulls", log=True)),
        lambda: {"t": table.steps} | _by_arm(run, arms, pulls),
        _code(run, arms, "table.pulls[:, arm]"),
        run_summary(run),
        _KEY + _cut(run, arms),
        run.problem,
        drawn_by(whole_run, "run", 2),
    )


def _lines(run: Trace, table: Table, arms: list[int], values: Floats) -> list[style.Json]:
    leader = int(table.leaders[-1])
    roles = {} if leader == NO_ARM else dict.fromkeys(run.problem.neighbours[leader], "neighbour")
    roles[leader] = "leader"
    lines = [
        style.line(
            table.steps,
            values[:, place],
            f"arm {short(run.problem.names[arm])}",
            style.colour(roles.get(arm, "soft")),
            width={"leader": 3.0, "neighbour": 2.2}.get(roles.get(arm, ""), 1.0),
        )
        for place, arm in enumerate(arms)
    ]
    return sorted(lines, key=lambda line: line["line"]["width"])


def _cut(run: Trace, arms: list[int]) -> str:
    return f"; the {len(arms)} most pulled arms" if len(arms) < len(run.problem.names) else ""


def _leader_names(run: Trace, table: Table) -> list[str]:
    return ["" if arm == NO_ARM else run.problem.names[arm] for arm in table.leaders]


def _by_arm(run: Trace, arms: list[int], values: Floats | Ints) -> dict[str, Floats | Ints]:
    return {f"arm {run.problem.names[arm]}": values[:, place] for place, arm in enumerate(arms)}


def _code(run: Trace, arms: list[int], column: str) -> str:
    return run_code(run) + (
        f"t = np.unique(np.geomspace(1, {run.horizon}, {_POINTS}).round().astype(int))\n"
        "table = run.table(t)\n"
        'numbers = {"t": t}\n'
        f"for arm in {arms}:\n"
        f'    numbers[f"arm {{problem.names[arm]}}"] = {column}'
    )
