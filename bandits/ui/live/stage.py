"""Put the player on a page, and hear what it has to say."""

import time
from collections.abc import Callable
from typing import Any

import streamlit as st

from bandits.engine.fast import warm
from bandits.errors import whole_number
from bandits.player.standalone import SHEETS
from bandits.player.steps import opening
from bandits.player.view import RunView
from bandits.set_up import MAX_PAGE_HORIZON
from bandits.ui.live import band, options, runs
from bandits.ui.live.routes import PREFIX
from bandits.ui.shell import edits, header, session
from bandits.ui.shell.components import mount
from bandits.ui.theory.sections import SECTION

_WAIT_SECONDS = 0.4
_COMPILING = "First start: compiling for speed, which happens only once."


def show(
    spec: runs.RunSpec,
    card: dict[str, Any] | None = None,
    handle: Callable[[dict[str, Any]], None] = edits.change_means,
) -> RunView | None:
    """Put a run on the stage. None if the visitor stopped it before it was ready."""
    run_view = played(spec)
    if run_view is None:
        return None
    runs.register(spec)
    step = min(spec.set_up.step, run_view.last_step)
    has_band = options.BAND.value and spec.truth and spec.picks is None
    many = band.request(spec.set_up) if has_band else band.BandStatus()
    is_compiling = warm.is_compiling(spec.set_up.algorithm)
    mount(
        "player/assets/live.js",
        key="stage",
        sheets=(*SHEETS, "player/assets/dialogs.css"),
        data=opening(
            run_view,
            step,
            address=f"{PREFIX}/{spec.token}",
            seek={"step": step, "name": session.seek()},
            view={name: control.value for name, control in options.VIEW.items()},
            lastEdit=edits.last_applied(),
            card=card,
            band=many.band,
            notice=_COMPILING if is_compiling else many.notice,
            refreshMs=2000 if is_compiling else 600 if many.is_waiting else 0,
        ),
        on={
            "moved": _note_move,
            "edits": lambda sent: edits.apply(sent, handle),
            "truth": options.TRUTH.set,
            "why": lambda _: _explain_bound(),
            "refresh": lambda _: None,
        },
    )
    return run_view


def played(spec: runs.RunSpec) -> RunView | None:
    """Make the runs. If that takes a while, show progress over the page, with a way to stop."""
    status = st.container(key="progress").empty()
    if st.session_state.get("stopped_run") == spec.token:
        st.info("This run was stopped. Lower the horizon, or start it again.")
        st.button("Start again", on_click=st.session_state.pop, args=("stopped_run",))
        return None
    if any(map(warm.is_compiling, spec.algorithms)):
        status.info(_COMPILING)
    start, bar = time.monotonic(), None

    def report(share: float) -> None:
        nonlocal bar
        if share == 1 or time.monotonic() - start < _WAIT_SECONDS:
            return
        if bar is None:
            row = status.container(border=True, horizontal=True, vertical_alignment="center")
            bar = row.empty()
            row.button(
                "Stop", on_click=st.session_state.update, args=({"stopped_run": spec.token},)
            )
        bar.progress(share, f"Playing {spec.set_up.horizon:,} pulls")

    run_view = spec.show(report)
    status.empty()
    return run_view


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
    SECTION.set("limit")
    session.go_to("theory")
