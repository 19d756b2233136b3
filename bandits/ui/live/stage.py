"""Put the player on a page, and hear what it has to say."""

import time
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import streamlit as st

from bandits.engine.fast import warm
from bandits.errors import InputError, whole_number
from bandits.player.standalone import SHEETS
from bandits.player.steps import opening
from bandits.player.view import RunView
from bandits.set_up import MAX_PAGE_HORIZON
from bandits.ui.live import band, options, runs
from bandits.ui.live.routes import PREFIX
from bandits.ui.shell import edits, header, session
from bandits.ui.shell.components import mount
from bandits.ui.shell.text import plain
from bandits.ui.theory.sections import SECTION

SCRIPT = "ui/live/assets/live.js"

_WAIT_SECONDS = 0.4
_COMPILING = "First start: compiling for speed, which happens only once."


def show(
    spec: runs.RunSpec,
    card: dict[str, Any] | None = None,
    handle: Callable[[dict[str, Any]], None] = edits.change_means,
) -> RunView | None:
    """Put a run on the stage. None if it failed, or the visitor stopped it before it was ready."""
    if card:
        spec = replace(spec, lower_bound=card["showsBound"])
    try:
        run_view = played(spec)
        if run_view:
            _mount(spec, run_view, card, handle)
            st.session_state["last_good_run"] = spec
    except InputError as error:
        # A formula or a class can fail at any step. The last good picture stays.
        last = st.session_state.get("last_good_run")
        if last and (kept := runs.cached_view(last)):
            message = f"{error}\nThe stage still shows the last run that worked: {kept.run.label}."
            _mount(last, kept, card, handle, message)
        else:
            st.error(plain(str(error)))
        return None
    return run_view


def _mount(
    spec: runs.RunSpec,
    run_view: RunView,
    card: dict[str, Any] | None,
    handle: Callable[[dict[str, Any]], None],
    error: str = "",
) -> None:
    runs.register(spec)
    step = min(session.current().step, run_view.last_step)
    has_band = options.BAND.value and spec.truth and spec.picks is None and not error
    many = band.request(spec.set_up) if has_band else band.BandStatus()
    is_compiling = _is_compiling(spec)
    mount(
        SCRIPT,
        key="stage",
        sheets=(*SHEETS, "ui/live/assets/export.css"),
        data=opening(
            run_view,
            step,
            address=f"{PREFIX}/{spec.token}",
            seek={"step": step, "name": session.seek()},
            view={name: control.value for name, control in options.VIEW.items()},
            lastEdit=edits.last_applied(),
            card=card,
            error=error,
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


def played(spec: runs.RunSpec) -> RunView | None:
    """Make the runs. If that takes a while, show progress over the page, with a way to stop."""
    status = st.container(key="progress").empty()
    if st.session_state.get("stopped_run") == spec.token:
        advice = (
            "If your class never returns, mend its file and save it."
            if spec.has_class
            else "Lower the horizon, or start it again."
        )
        st.info(f"This run was stopped. {advice}")
        st.button("Start again", on_click=st.session_state.pop, args=("stopped_run",))
        return None
    if _is_compiling(spec):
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

    try:
        run_view = spec.build(report)
    except InputError:
        status.empty()
        raise
    status.empty()
    return run_view


def _is_compiling(spec: runs.RunSpec) -> bool:
    set_up = spec.set_up
    return any(warm.is_compiling(set_up.definition(key), set_up.problem) for key in spec.algorithms)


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
