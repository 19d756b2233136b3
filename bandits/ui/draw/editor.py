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
def _workbench() -> Iterator[EditorState]:
    """The visitor's workbench. It first follows the set-up, and the set-up then follows it."""
    if "workbench" not in st.session_state:
        st.session_state["workbench"] = EditorState(session.current().problem), threading.RLock()
    bench, lock = st.session_state["workbench"]
    with lock:  # a rerun can start while the one that it replaces is still in here
        bench.follow(session.current().problem)
        yield bench
        if bench.problem is not None and bench.problem != bench.in_use:
            session.change(problem=bench.problem)
            bench.in_use = bench.problem


def replace(problem: Problem) -> None:
    """Make this the problem, as a step that can be undone, and turn to the canvas."""
    with _workbench() as bench:
        bench.replace(problem)
    tabs.turn_to_canvas()


def is_unfinished() -> bool:
    """Whether the canvas holds a drawing that is no problem yet."""
    with _workbench() as bench:
        return bench.problem is None


def _receive(message: dict[str, Any]) -> None:
    with _workbench() as bench:
        bench.receive(message["sender"], message["edits"])


def show() -> None:
    before = session.current().problem
    with _workbench() as bench:
        data = bench.data()
        leaving, bench.wants_to_run = bench.wants_to_run, False
    if leaving:
        session.go_to("live", step=0)
    if session.current().problem != before:
        st.rerun()  # the side bar has already shown the old one
    components.mount(
        "ui/draw/assets/main.js",
        key="editor",
        data=data,
        sheets=("ui/draw/assets/editor.css", "ui/draw/assets/canvas.css"),
        on={"edits": _receive},
    )
