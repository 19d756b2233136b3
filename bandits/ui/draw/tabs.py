"""The Draw page's tabs. Whatever is chosen in one of them opens on the canvas."""

from collections.abc import Sequence
from typing import Any

import streamlit as st

from bandits.ui.shell import controls

_LABELS = {
    "canvas": ":material/edit: Canvas",
    "gallery": ":material/grid_view: Gallery",
    "generate": ":material/tune: Generate",
    "open": ":material/folder_open: Open and save",
}
_WIDGET = "draw_tab"

TAB = controls.choice("tab", "canvas", _LABELS)


def show() -> Sequence[Any]:
    if _is_behind():
        st.session_state[_WIDGET] = _LABELS[TAB.value]
    return st.tabs(list(_LABELS.values()), key=_WIDGET, on_change=_keep)


def turn_to_canvas() -> None:
    TAB.set("canvas")


def settle() -> None:
    """A problem chosen after the tabs and the side bar were drawn needs one more run."""
    if _is_behind():
        st.rerun()


def _is_behind() -> bool:
    return bool(st.session_state.get(_WIDGET) != _LABELS[TAB.value])


def _keep() -> None:
    TAB.set(next(name for name, label in _LABELS.items() if label == st.session_state[_WIDGET]))
