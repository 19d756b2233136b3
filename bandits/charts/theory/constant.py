"""Where c(ν) comes from: the shares, the look-alike problems, and what breaks unimodality."""

from collections.abc import Callable

import numpy as np

from bandits.charts import style
from bandits.charts.chart import Chart, Columns, drawn_by
from bandits.charts.style import Json, colour
from bandits.charts.text import cut, short
from bandits.charts.theory.graph import GraphView, graph_figure, view_of
from bandits.charts.theory.labels import ArmLabel
from bandits.problem import Problem
from bandits.problem.formatting import constant_text
from bandits.theory import share_table, shares, summits

_MOST_LABELS = 6
_HEIGHT = 380
_MOST_SEGMENTS = 12  # of each kind of arm; the rest are drawn as one


def shares_on_the_graph(problem: Problem, horizon: int) -> Chart:
    found, best, view = shares(problem), problem.best_arm, view_of(problem)
    near = found.arms[found.is_neighbour].tolist()
    labels = [ArmLabel(best, "best arm", colour("truth-text"))]
    for arm, share in zip(near[:_MOST_LABELS], found.shares, strict=False):
        labels.append(
            ArmLabel(arm, "share " * view.is_hill + constant_text(share), colour("leader-text"))
        )
    marked = dict.fromkeys(near, "neighbour") | {best: "truth"}
    gaps = _gap_marks(view, best, near) if view.is_hill and near else []
    figure = graph_figure(problem, view, marked, labels, under=gaps, height=_HEIGHT)
    which = f"the {_MOST_LABELS} largest" if len(near) > _MOST_LABELS else "their"
    drops = " A dotted drop is a gap." * bool(gaps)
    hint = f"Neighbours are blue, with {which} shares. {view.hint}{drops}"
    return Chart(
        "shares",
        "Each neighbour’s share of c(ν)",
        figure,
        *_share_numbers(problem, horizon),
        hint,
        drawing=drawn_by(shares_on_the_graph, f"{_placed(problem)}, {horizon}"),
    )


def _gap_marks(view: GraphView, best: int, near: list[int]) -> list[Json]:
    """A level line through the best arm, and a drop from it to each neighbour."""
    top = view.y[best]
    x = [at for arm in near for at in (view.x[best], view.x[arm], view.x[arm], np.nan)]
    y = [at for arm in near for at in (top, top, view.y[arm], np.nan)]
    return [style.line(x, y, "", colour("soft"), "dot", width=1.2) | style.SILENT]


def worth_of_the_graph(problem: Problem, horizon: int) -> Chart:
    """c(ν) over the Lai–Robbins constant, each cut into its arms' shares."""
    found = shares(problem)
    rows = ["With the graph<br><b>c(ν)</b>", "Without it<br><b>Lai–Robbins</b>"]
    bars = []
    for is_neighbour in (True, False):
        arms, values = (of[found.is_neighbour == is_neighbour] for of in (found.arms, found.shares))
        names = [f"arm {short(problem.names[arm], 12)}" for arm in arms[:_MOST_SEGMENTS]]
        parts = values[:_MOST_SEGMENTS].tolist()
        if len(arms) > _MOST_SEGMENTS:
            names.append(f"{len(arms) - _MOST_SEGMENTS:,} more")
            parts.append(values[_MOST_SEGMENTS:].sum())
        fill = style.faint(colour("neighbour" if is_neighbour else "muted"), 0.6)
        bars += [
            {
                "type": "bar",
                "orientation": "h",
                "y": [row] * len(parts),
                "x": parts,
                "text": names,
                "textposition": "inside",
                "insidetextanchor": "middle",
                "textangle": 0,
                "textfont": {"color": colour("ink"), "size": 13},
                "marker": {"color": fill, "line": {"color": colour("page"), "width": 1.5}},
                "hovertemplate": "%{text}: share %{x:,.4~r}<extra></extra>",
            }
            for row in ((0, 1) if is_neighbour else (1,))
        ]
    totals = problem.lower_bound_constant or 0.0, problem.lai_robbins_constant
    figure = style.figure(
        bars,
        style.axis("Regret for each unit of log T", range=[0, 1.17 * totals[1] or 1]),
        style.axis(tickvals=[0, 1], ticktext=rows, range=[1.5, -0.5], showgrid=False)
        | {"fixedrange": True, "ticklabelstandoff": 8},
        height=160 + 20 * min(int(found.is_neighbour.sum()), 9),  # as the table beside it grows
        barmode="stack",
        hovermode="closest",
        uniformtext={"mode": "hide", "minsize": 12},
        annotations=[
            {"x": total, "y": row, "text": f"<b>{constant_text(total)}</b>", "xanchor": "left"}
            | {"showarrow": False, "xshift": 4, "font": {"color": colour("ink"), "size": 15}}
            for row, total in enumerate(totals)
            if np.isfinite(total)
        ],
    )
    return Chart(
        "worth-of-graph",
        "What the graph is worth",
        figure,
        *_share_numbers(problem, horizon),
        "Each piece is one arm’s share. Blue arms are neighbours, and grey arms are far.",
        drawing=drawn_by(worth_of_the_graph, f"problem, {horizon}"),
    )


def _share_numbers(problem: Problem, horizon: int) -> tuple[Callable[[], Columns], str, str]:
    """A chart's numbers, their code, and its settings."""
    code = f"from bandits.theory import share_table\nnumbers = share_table(problem, {horizon})"
    return lambda: share_table(problem, horizon), code, f"T = {horizon:,}"


def raised(problem: Problem, other: Problem) -> Chart:
    """`other` is a `look_alike` of the problem."""
    arm, best = other.best_arm, problem.best_arm
    view = view_of(problem, [arm])
    original: list[Json] = []
    if view.is_hill:
        around = sorted([arm, *problem.neighbours[arm]], key=view.x.__getitem__)
        x, y = view.x[arm], view.y[arm]
        before = style.line(view.x[around], view.y[around], "", colour("muted"), "dot", width=1.5)
        rise = style.line([x, x], [y, other.means[arm]], "", colour("soft"), "dot", width=1.5)
        ring = {"color": colour("page"), "line": {"color": colour("soft"), "width": 1.5}}
        rise |= {"mode": "lines+markers", "marker": ring | {"size": 12}}
        original = [before | style.SILENT, rise | style.SILENT]
        view = view._replace(y=other.means)
    labels = [ArmLabel(arm, "now the best", colour("truth-text"))]
    marked = {arm: "truth"}
    if not other.is_unimodal:
        marked[best] = "warning"
        labels.append(ArmLabel(best, "false peak", colour("warning")))
    name = cut(problem.names[arm])
    return Chart(
        "raised-neighbour" if other.is_unimodal else "raised-far-arm",
        f"Raise a neighbour, arm {name}: still one peak"
        if other.is_unimodal
        else f"Raise a far arm, arm {name}: two peaks",
        graph_figure(other, view, marked, labels, tints=_tints(other), under=original),
        lambda: {"arm": problem.names, "mean": problem.means, "look_alike": other.means},
        "from bandits.theory import look_alike\n"
        'numbers = {"arm": problem.names, "mean": problem.means}\n'
        f'numbers["look_alike"] = look_alike(problem, {arm}).means',
        f"arm {name} raised to {other.means[arm]:.6g}",
        f"{view.hint} Arrows point uphill. Click an arm to raise it.",
        drawing=drawn_by(raised, f"{_placed(problem)}, look_alike(problem, {arm})"),
    )


def broken(problem: Problem) -> Chart:
    """The arms that keep a problem from being unimodal."""
    found = problem.diagnosis
    causes = {
        "tied for best": found.tied_for_best,
        "false peak": found.false_peaks,
        "plateau": found.plateaus,
        "cut off": found.cut_off,
    }
    faulty = {arm: cause for cause, arms in causes.items() for arm in arms}
    labelled = [arm for arms in causes.values() for arm in arms[:2]]
    labels = [ArmLabel(arm, faulty[arm], colour("warning")) for arm in labelled]
    marked = dict.fromkeys(faulty, "warning")
    if not found.tied_for_best:
        marked[problem.best_arm] = "truth"
        labels.append(ArmLabel(problem.best_arm, "best arm", colour("truth-text")))
    view = view_of(problem, labelled)
    green = "" if found.tied_for_best else ", and only the green climbs end at the best arm"
    return Chart(
        "not-unimodal",
        "Where unimodality fails",
        graph_figure(problem, view, marked, labels, tints=_tints(problem)),
        lambda: {
            "arm": problem.names,
            "mean": problem.means,
            "climb_ends_at": np.array(problem.names)[summits(problem)],
        },
        "from bandits.theory import summits\n"
        'numbers = {"arm": problem.names, "mean": problem.means}\n'
        'numbers["climb_ends_at"] = np.array(problem.names)[summits(problem)]',
        hint=f"{view.hint} Arrows point uphill{green}.",
        drawing=drawn_by(broken, _placed(problem)),
    )


def _placed(problem: Problem) -> str:
    """Code for an export's `problem`, with its arms where the page draws them."""
    if problem.positions is None:
        return "problem"
    return f"problem.replace(positions={np.asarray(problem.positions).tolist()})"


def _tints(problem: Problem) -> list[str]:
    best = None if problem.diagnosis.tied_for_best else problem.best_arm
    return ["truth" if end == best else "warning" for end in summits(problem)]
