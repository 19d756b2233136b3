"""Every chart reaches a page through `show`."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from bandits.charts.exhibit import Exhibit


def show(exhibit: Exhibit, on_click: Callable[[Any], None] | None = None) -> None:
    """Draw a chart. A click on a point calls `on_click` with that point's `customdata`."""
    event = st.plotly_chart(
        exhibit.figure,
        key=exhibit.key,
        on_select="rerun" if on_click else "ignore",
        selection_mode="points",
        config={"displaylogo": False},
    )
    if on_click and (points := event["selection"]["points"]):  # type: ignore[index]
        on_click(points[0].get("customdata"))
