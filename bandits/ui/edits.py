"""Changes of the means that arrive from the sliders and the stage."""

from typing import Any

import streamlit as st

from bandits.errors import InputError
from bandits.means import edited
from bandits.ui import session
from bandits.ui.text import plain


def apply(edits: list[dict[str, Any]]) -> None:
    """Apply those that are new; shared/edits.js sends each until it is confirmed."""
    for edit in edits:
        if edit["id"] > last_applied():
            st.session_state["last_edit"] = edit["id"]
            try:
                session.change(problem=edited(session.current().problem, edit))
            except InputError as error:
                st.toast(plain(str(error)))


def last_applied() -> int:
    return int(st.session_state.get("last_edit", 0))
