"""Every chart reaches a page through `show`."""

import base64
from collections.abc import Callable
from typing import Any

import streamlit as st

from bandits.charts.chart import Chart
from bandits.charts.exports import MAX_PICTURE_SIZE, TOO_LARGE, File, export
from bandits.charts.record import Record
from bandits.charts.style import DARK_COLOURS
from bandits.errors import InputError
from bandits.problem import Problem
from bandits.ui.server import scripts
from bandits.ui.shell import session
from bandits.ui.shell.components import mount


def data(chart: Chart, problem: Problem, seed: int) -> dict[str, Any]:
    """What the browser needs to draw a chart. A route may send it to `showFigure`."""
    return {
        "key": chart.key,
        "title": chart.title,
        "hint": chart.hint,
        "caption": Record(chart, chart.problem or problem, seed).caption,
        "figure": chart.figure_json(),
    }


def show(
    chart: Chart,
    on_click: Callable[[Any], None] | None = None,
    *,
    seed: int | None = None,
    fills_screen: bool = False,
    reserved: int | None = None,
    on_export: Callable[[], None] | None = None,
) -> None:
    """Draw a chart under its title, with Present and Export.

    A click on a point that has `customdata` calls `on_click` with it, then reruns the page.
    `seed` is the one that made the chart, if that is not the visitor's. A chart that
    `fills_screen` is as tall as the window, in letters that grow with it. Given the pixels that
    are `reserved` for the rest of the page, a chart grows into what a tall window has left.
    `on_export` is called once for each file that is made.
    """
    set_up = session.current()
    record = Record(chart, chart.problem or set_up.problem, set_up.seed if seed is None else seed)
    name = chart.key  # Streamlit keeps the callbacks, which must not keep the chart's arrays
    key = f"figure_{name}"
    mount(
        "ui/shell/figure/figure.js",
        key=key,
        sheets=("ui/shell/figure/figure.css",),
        data={
            **data(chart, record.problem, record.seed),
            "darkColours": DARK_COLOURS,
            "library": scripts.PLOTLY,
            "clickable": on_click is not None,
            "fillsScreen": fills_screen,
            "reserved": reserved,
            "pictureLimit": {"bytes": MAX_PICTURE_SIZE, "message": TOO_LARGE},
            "file": _requested_file(record, on_export),
        },
        on={
            "pick": lambda click: st.session_state.update({f"{key}_pick": click}),
            "export": lambda request: st.session_state.update(
                figure_export={**request, "of": name}
            ),
        },
    )
    click = st.session_state.pop(f"{key}_pick", None)
    if click and on_click:
        on_click(click["value"])
        st.rerun()


def _requested_file(record: Record, on_export: Callable[[], None] | None) -> dict[str, str] | None:
    """Make the export, once. It is offered until the browser says that it has it."""
    request = st.session_state.get("figure_export")
    if not request or request["of"] != record.chart.key or not request["kind"]:
        return None
    if "file" not in request:
        try:
            file = export(record, request["kind"], request["picture"], request["dpi"])
            if on_export:
                on_export()
        except InputError as error:
            file = File("", "", b"", str(error))
        content = base64.b64encode(file.content).decode()
        request.update(file=file._asdict() | {"id": request["id"], "content": content}, picture="")
    return dict(request["file"])
