"""Put the player on a page, and hear what it has to say."""

import time
from typing import Any

import streamlit as st

from bandits.errors import whole_number
from bandits.set_up import MAX_PAGE_HORIZON
from bandits.stage.reel import opening
from bandits.stage.showing import Showing
from bandits.ui import edits, header, session
from bandits.ui.components import mount
from bandits.ui.controls import choice
from bandits.ui.live import options, runs
from bandits.ui.live.routes import PREFIX

SHEETS = ("player/stage.css", "player/panels.css")

_PATIENCE_SECONDS = 0.4


def show() -> Showing | None:
    """The stage for the visitor's set-up. None if they stopped the run before it was ready."""
    recipe = options.recipe()
    showing = _played(recipe)
    if showing is None:
        return None
    runs.remember(recipe)
    step = min(recipe.set_up.step, recipe.set_up.horizon)
    mount(
        "player/live.js",
        key="stage",
        sheets=SHEETS,
        data=opening(
            showing,
            step,
            address=f"{PREFIX}/{recipe.token}",
            seek={"step": step, "name": session.seek()},
            view={name: control.value for name, control in options.VIEW.items()},
            lastEdit=edits.last_applied(),
            band=None,
            notice="",
        ),
        on={
            "moved": _note_move,
            "edits": edits.apply,
            "truth": options.TRUTH.set,
            "why": lambda _: _explain_bound(),
            "refresh": lambda _: None,
        },
    )
    return showing


def _played(recipe: runs.Recipe) -> Showing | None:
    """Make the runs. If that takes a while, show progress over the page, with a way to stop."""
    status = st.container(key="progress").empty()
    if st.session_state.get("stopped_run") == recipe.token:
        st.info("This run was stopped. Lower the horizon, or start it again.")
        st.button("Start again", on_click=st.session_state.pop, args=("stopped_run",))
        return None
    start, bar = time.monotonic(), None

    def report(share: float) -> None:
        nonlocal bar
        if share == 1 or time.monotonic() - start < _PATIENCE_SECONDS:
            return
        if bar is None:
            row = status.container(border=True, horizontal=True, vertical_alignment="center")
            bar = row.empty()
            row.button(
                "Stop", on_click=st.session_state.update, args=({"stopped_run": recipe.token},)
            )
        bar.progress(share, f"Playing {recipe.set_up.horizon:,} pulls")

    showing = recipe.show(report)
    status.empty()
    return showing


def _note_move(moved: dict[str, Any]) -> None:
    """Keep the paused step and the view. Only the address bar depends on them, as a rule."""
    predicted = options.VIEW["predict"].value
    if moved["seek"] == session.seek():
        session.note_step(whole_number("The step", moved["step"], 0, MAX_PAGE_HORIZON))
        for name, control in options.VIEW.items():
            control.set(moved["view"][name])
    if predicted == options.VIEW["predict"].value:
        st.rerun(header.ADDRESS_FRAGMENT)


def _explain_bound() -> None:
    choice("section", "constant", ("limit",)).set("limit")
    session.go_to("theory")
