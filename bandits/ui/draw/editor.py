"""The editor, and how it keeps step with the visitor's set-up."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import streamlit as st

from bandits.problem import Problem
from bandits.ui.draw import tabs
from bandits.ui.draw.drawing.state import EditorState
from bandits.ui.shell import components, session


@contextmanager
def _editor_state() -> Iterator[EditorState]:
    """The visitor's editor. It first follows the set-up, and the set-up then follows it."""
    if "editor_state" not in st.session_state:
        st.session_state["editor_state"] = EditorState(session.current().problem), threading.RLock()
    state, lock = st.session_state["editor_state"]
    with lock:  # a rerun can start while the one that it replaces is still in here
        state.follow(session.current().problem)
        yield state
        if state.problem is not None and state.problem != state.in_use:
            session.change(problem=state.problem)
            state.in_use = state.problem


def replace(problem: Problem, repair: bool = False) -> None:
    """Make this the problem, and turn to the canvas. It and its repair can each be undone."""
    with _editor_state() as state:
        state.replace(problem)
        if repair:
            state.make({"kind": "repair"})
    tabs.turn_to_canvas()


def is_unfinished() -> bool:
    """Whether the canvas holds a drawing that is no problem yet."""
    with _editor_state() as state:
        return state.problem is None


def _receive(message: dict[str, Any]) -> None:
    with _editor_state() as state:
        state.receive(message["sender"], message["edits"])


def show() -> None:
    before = session.current().problem
    with _editor_state() as state:
        data = state.data()
        leaving, state.wants_to_run = state.wants_to_run, False
    if leaving:
        session.go_to("live", step=0)
    if session.current().problem != before:
        st.rerun()  # the side bar has already shown the old one
    components.mount(
        "ui/draw/assets/main.js",
        key="editor",
        data=data,
        sheets=tuple(f"ui/draw/assets/{name}.css" for name in ("editor", "canvas", "small")),
        on={"edits": _receive},
    )
