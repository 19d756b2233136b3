"""The Draw page's tabs. Whatever is chosen in one of them opens on the canvas."""

from collections.abc import Sequence
from typing import Any

import streamlit as st

_LABELS = (
    ":material/edit: Canvas",
    ":material/grid_view: Gallery",
    ":material/tune: Generate",
    ":material/folder_open: Open and save",
)


def show() -> Sequence[Any]:
    if st.session_state.pop("turn_to_canvas", False):
        st.session_state["draw_tab"] = _LABELS[0]
    return st.tabs(_LABELS, key="draw_tab", on_change="rerun")


def turn_to_canvas() -> None:
    st.session_state["turn_to_canvas"] = True


def settle() -> None:
    """A problem chosen after the tabs and the side bar were drawn needs one more run."""
    if st.session_state.get("turn_to_canvas"):
        st.rerun()
