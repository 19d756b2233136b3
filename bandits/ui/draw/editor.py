"""The editor, and how it keeps step with the visitor's set-up."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

import streamlit as st

from bandits.errors import InputError
from bandits.problem import Problem
from bandits.set_up import SetUp
from bandits.ui.draw import tabs
from bandits.ui.draw.drawing import backup
from bandits.ui.draw.drawing.state import EditorState
from bandits.ui.shell import components, session, tab


@contextmanager
def _editor_state() -> Iterator[EditorState]:
    """The visitor's editor. It first follows the set-up, and the set-up then follows it."""
    with st.session_state.setdefault("editor_lock", threading.RLock()):  # reruns can overlap
        state = _kept_state()
        state.follow(session.current().problem)
        yield state
        if state.problem is not None:
            is_edit, state.origin = state.origin == state.draft.origin, state.draft.origin
            if state.problem != state.in_use:
                session.keep(session.current().with_problem(state.problem, is_edit), is_edit)
                state.in_use = state.problem
        state.note_unfinished()
        text = backup.saved(state.unfinished) if state.unfinished else None
        st.session_state["drawing"] = text
        tab.put("drawing", text)
        tab.put("drawn_on", None if state.problem else SetUp(state.in_use))


def _kept_state() -> EditorState:
    """A new session starts from the unfinished drawing that the tab hands back, if there is one."""
    text, drawn_on = tab.get_text("drawing"), tab.get_set_up("drawn_on")
    if "editor_state" not in st.session_state or text != st.session_state.get("drawing"):
        st.session_state["editor_state"] = EditorState((drawn_on or session.current()).problem)
        with suppress(InputError):
            if text:
                st.session_state["editor_state"].restore(backup.restored(text), bool(drawn_on))
    state: EditorState = st.session_state["editor_state"]
    return state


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


def _receive(edits: list[dict[str, Any]]) -> None:
    with _editor_state() as state:
        state.receive(edits)


def show() -> None:
    before = session.current().problem
    with _editor_state() as state:
        data = state.data()
        leaving, state.wants_to_run = state.wants_to_run, False
    if leaving:
        session.go_to("live", step=0, hills=False)
    if session.current().problem != before:
        st.rerun()  # the side bar has already shown the old one
    components.mount(
        "ui/draw/assets/main.js",
        key="editor",
        data=data,
        sheets=tuple(f"ui/draw/assets/{name}.css" for name in ("editor", "canvas", "small")),
        on={"edits": _receive},
    )
