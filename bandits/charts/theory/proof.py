"""The proof on one run. The first entry of a point's `customdata` is its step."""

import textwrap
from typing import NamedTuple

import numpy as np

from bandits.arrays import Bools, Floats, Ints
from bandits.charts import style
from bandits.charts.batches import run_code, run_summary
from bandits.charts.chart import Chart, drawn_by
from bandits.charts.style import Json, colour, faint
from bandits.charts.text import short
from bandits.engine.trace import Trace
from bandits.problem.formatting import amount, constant_text
from bandits.theory import Cause, Proof, bound_table, slack_tables, timeline_table
from bandits.theory.empirical import empirical_bounds_at
from bandits.theory.tables import Columns

MOST_TICKS = 1200  # a row of the timeline

_MOST_BARS = 12


class TimelineRow(NamedTuple):
    """A row of the timeline."""

    symbol: str
    words: str
    colour: str
    whose: str = ""


ROWS = {
    Cause.RELIABLE: TimelineRow("", "Reliable", "leader-text"),
    Cause.LEADER_LOW: TimelineRow("E⁻", "The leader looks too bad", "warning", "leader"),
    Cause.ARM_HIGH: TimelineRow("E⁺", "The arm looks too good", "warning", "arm"),
    Cause.LEADER_HIGH: TimelineRow("E⁺", "The leader looks too good", "warning", "leader"),
    Cause.WRONG_LEADER: TimelineRow("M*", "The wrong arm leads…", "warning"),
}
WITNESS = TimelineRow("K⁻", "…as a better one looks too bad", "rival-text")


def slacks(run: Trace) -> list[Chart]:
    """One for each empirical bound: its two sides, and under them its slack."""
    inequalities = empirical_bounds_at(run, [0]).inequalities
    return [
        Chart(
            key,
            inequality.meaning,
            _sides_and_slack(columns, _steps(run), is_log=key == "bound-on-leader"),
            columns.copy,
            f"from bandits.theory import slack_tables\n{run_code(run)}"
            f"numbers = slack_tables(run)[{place}]",
            _settings(run),
            f"Dots: {inequality.left_formula}. Line: {inequality.right_formula}.",
            drawing=drawn_by(slacks, "run", place),
        )
        for place, (key, inequality, columns) in enumerate(
            zip(
                ("bound-on-neighbours", "bound-on-leader", "bound-on-next"),
                inequalities,
                slack_tables(run),
                strict=True,
            )
        )
    ]


def _steps(run: Trace) -> Json:
    """The axis of steps after the first round. It is a log axis unless they span too little."""
    first = min(len(run.problem.names), run.horizon)
    if run.horizon >= 30 * first:
        return style.axis("Step t", log=True, range=np.log10([0.93 * first, 1.07 * run.horizon]))
    room = max(0.02 * (run.horizon - first), 2)
    return style.axis("Step t", range=[first - room, run.horizon + room], nticks=5)


def _sides_and_slack(columns: Columns, steps: Json, is_log: bool) -> Json:
    t, right = columns["t"], columns["right"]
    traces = []
    kinds = (False, "the leader is next", "leader"), (True, "a neighbour is next", "next")
    for explores, name, ink in kinds:
        rows = columns["explores"] == explores
        sides = zip(t[rows].tolist(), columns["left"][rows], right[rows], strict=True)
        dots = {
            "type": "scatter",
            "mode": "markers",
            "name": name,
            "x": t[rows],
            "marker": {"color": colour(ink), "size": 4 if explores else 3},
            "customdata": [[step, f"{amount(a)} ≤ {amount(b)}"] for step, a, b in sides],
            "hovertemplate": f"t = %{{x:,}}, {name}<br>%{{customdata[1]}}<extra></extra>",
        }
        traces += [
            dots | {"y": columns["left"][rows]},
            dots | {"y": columns["slack"][rows], "yaxis": "y2"},
        ]
    traces.append(style.line(t, right, "", colour("ink"), width=1.1) | style.SILENT)
    sides_axis = style.axis("Both sides", log=is_log, domain=[0.44, 1], dtick=2 if is_log else None)
    zero: Json = {"zeroline": True, "zerolinecolor": colour("ink"), "rangemode": "tozero"}
    return style.figure(
        traces,
        steps | {"anchor": "y2"},
        sides_axis if is_log else sides_axis | {"rangemode": "tozero"},
        height=290,
        hovermode="closest",
        yaxis2=style.axis("Slack", domain=[0, 0.33], nticks=3, exponentformat="SI", **zero),
    )


def timeline(proof: Proof) -> Chart:
    run, columns = proof.mistakes.run, timeline_table(proof, MOST_TICKS)
    totals = proof.counts.sum(axis=0)
    rows = [*ROWS.values(), WITNESS]
    masks = [columns["cause"] == cause.name.lower() for cause in ROWS]
    masks.append(columns["witness_deviates"])
    counts = [*(totals[cause] for cause in ROWS), proof.explained]
    is_thinned = totals.sum() > len(columns["t"])
    return Chart(
        "proof-timeline",
        "Every pull of a sub-optimal arm, sorted",
        style.figure(
            [
                _ticks(columns, place, *pair)
                for place, pair in enumerate(zip(rows, masks, strict=True))
            ],
            _steps(run),
            style.axis(
                tickvals=list(range(len(rows))),
                ticktext=[f"{_two_lines(row.words)}  <b>{row.symbol}</b>" for row in rows],
                range=[len(rows) - 0.5, -0.5],
                fixedrange=True,
                ticklabelstandoff=6,
            ),
            height=330,
            hovermode="closest",
            margin={"l": 10, "r": 22 + 8 * len(f"{max(counts):,}"), "t": 8, "b": 10},
            annotations=[
                {"xref": "paper", "x": 1, "y": place, "xanchor": "left", "xshift": 4}
                | {"text": f"<b>{count:,}</b>", "showarrow": False}
                | {"font": {"color": colour(row.colour)}}
                for place, (row, count) in enumerate(zip(rows, counts, strict=True))
            ],
        ),
        lambda: columns,
        f"from bandits.theory import prove, timeline_table\n{run_code(run)}"
        f"proof = prove(run, {proof.epsilon!r})\n"
        f"numbers = timeline_table(proof, most={MOST_TICKS})",
        _settings(run, proof),
        ("Crowded ticks are merged, and all are counted." if is_thinned else "A tick is a pull.")
        + " Click one to open its step on Live.",
        drawing=drawn_by(timeline, "proof"),
    )


def _two_lines(words: str) -> str:
    """On one line they would leave a phone no room for the ticks."""
    return "<br>".join(textwrap.wrap(words, 16))


def _ticks(columns: Columns, place: int, row: TimelineRow, mask: Bools) -> Json:
    roles = ("leader", "witness") if row is WITNESS else ("arm", "leader")
    words = ("leads", "is better") if row is WITNESS else ("is next", "leads")
    data = [columns["t"][mask].tolist()]
    hover = "<b>t = %{x:,}</b>"
    for who, does in zip(roles, words, strict=True):
        hover += (
            f"<br>Arm %{{customdata[{len(data)}]}} {does}; "
            f"its estimate is off by %{{customdata[{len(data) + 1}]}}"
        )
        data.append([short(name) for name in columns[who][mask].tolist()])
        data.append([amount(error, signed=True) for error in columns[f"{who}_error"][mask]])
    stroke = {"color": faint(colour(row.colour), 0.8), "width": 1.3}
    return {
        "type": "scatter",
        "mode": "markers",
        "name": row.words,
        "x": columns["t"][mask],
        "y": np.full(mask.sum(), place),
        "marker": {"symbol": "line-ns", "size": 17, "line": stroke},
        "customdata": list(zip(*data, strict=True)),
        "hovertemplate": f"{hover}<extra></extra>",
    }


def pulls_and_bounds(proof: Proof) -> Chart:
    run, every = proof.mistakes.run, bound_table(proof)
    order = np.lexsort((-every["pulls"], ~every["is_neighbour"]))
    # Some far arms are kept, however many neighbours there are.
    far = order[~every["is_neighbour"][order]]
    near = order[every["is_neighbour"][order]][: _MOST_BARS - min(len(far), 4)]
    kept = np.concatenate([near, far])[:_MOST_BARS]
    columns = {name: column[kept] for name, column in every.items()}
    pulls, bounds, rows = columns["pulls"], columns["bound"], np.arange(len(kept))
    ends = np.minimum(bounds, run.horizon)

    def bar(name: str, start: object, counts: Floats | Ints, fill: str, **more: object) -> Json:
        length = np.minimum(counts, run.horizon)
        hover = f"{name}: %{{hovertext}}<extra></extra>"
        return (
            {"type": "bar", "orientation": "h", "name": name, "y": rows, "base": start, "x": length}
            | {"marker": {"color": fill, **more}, "hovertemplate": hover}
            | {"hovertext": [_whole(count) for count in counts]}
        )

    first = pulls - columns["reliable"] - columns["unreliable"]
    outline = {"color": colour("soft"), "width": 1}
    traces = [
        bar("bound", 0, bounds, faint(colour("muted"), 0.15), line=outline),
        bar("first round", 0, first, colour("soft")),
        bar("unreliable", first, columns["unreliable"], colour("warning")),
        bar("reliable", pulls - columns["reliable"], columns["reliable"], colour("leader-text")),
    ]
    names = [
        f"arm {short(name, 14)}, {'neighbour' if is_near else 'far'}"
        for name, is_near in zip(columns["arm"].tolist(), columns["is_neighbour"], strict=True)
    ]
    verdicts = [f"<b>{n:,}</b> ≤ {_whole(bound)}" for n, bound in zip(pulls, bounds, strict=True)]
    hints = (
        ("A far arm has no reliable pull, so it meets its bound exactly.", len(far) > 0),
        ("A bound above the horizon is cut off there.", bounds.max() > run.horizon),
        (f"{len(kept)} much pulled arms of {len(order):,} are drawn.", len(kept) < len(order)),
    )
    return Chart(
        "proof-bounds",
        "Each arm’s pulls against its bound",
        style.figure(
            traces,
            style.axis("Pulls at the horizon", range=[0, 1.01 * ends.max()], exponentformat="SI"),
            style.axis(tickvals=rows, ticktext=names, range=[len(kept) - 0.5, -0.5])
            | {"showgrid": False, "fixedrange": True, "ticklabelstandoff": 6},
            height=max(240, 125 + 27 * len(kept)),
            barmode="overlay",
            bargap=0.3,
            hovermode="closest",
            showlegend=True,
            # Plotly lets a legend be wider than the plot only if it starts outside it.
            legend={"orientation": "h", "x": -0.001, "xanchor": "left", "y": 1.01}
            | {"yanchor": "bottom", "itemclick": False, "itemdoubleclick": False},
            margin={"l": 10, "r": 8 * max(map(len, verdicts)) - 48, "t": 12, "b": 10},
            annotations=[
                {"x": end, "y": row, "text": text, "showarrow": False, "xanchor": "left"}
                | {"xshift": 4, "font": {"color": colour("ink"), "size": 13}}
                for row, end, text in zip(rows, ends, verdicts, strict=True)
            ],
        ),
        lambda: every,
        f"from bandits.theory import bound_table, prove\n{run_code(run)}"
        f"proof = prove(run, {proof.epsilon!r})\nnumbers = bound_table(proof)",
        _settings(run, proof),
        " ".join(hint for hint, applies in hints if applies),
        drawing=drawn_by(pulls_and_bounds, "proof"),
    )


def _whole(bound: float) -> str:
    """Pulls are whole, so their bound can be rounded down."""
    return f"{int(bound):,}" if bound < 1e7 else constant_text(bound)


def _settings(run: Trace, proof: Proof | None = None) -> str:
    epsilon = f", ε = {proof.epsilon:.4g}" if proof else ""
    return run_summary(run) + epsilon
