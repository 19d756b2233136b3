"""A notice of what has just been removed, with Undo. The menus still offer it afterwards."""

import time

import streamlit as st

from bandits.ui.shell import edits, session, tab
from bandits.ui.shell.text import plain

_SECONDS = 15  # page.css hides it as soon, since no rerun may come


def show() -> None:
    text, name, since = st.session_state.get("undo_notice", ("", "", 0.0))
    with st.container(key="notice"):
        if text and tab.get_set_up(name) and time.monotonic() < since + _SECONDS:
            with st.container(horizontal=True, vertical_alignment="center", key=f"undo_{name}"):
                st.markdown(plain(text))
                st.button("Undo", type="primary", on_click=restore, args=(name,))


def restore(name: str) -> None:
    with edits.errors_shown():
        session.restore(name)
