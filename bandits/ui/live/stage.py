"""Put the player on a page, and hear what it has to say."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from bandits.engine.fast import warm
from bandits.errors import InputError
from bandits.player.standalone import SHEETS
from bandits.player.steps import opening
from bandits.player.view import RunView
from bandits.stage import runs
from bandits.stage.header import header, wants_band
from bandits.stage.options import VIEW, with_move
from bandits.ui.jobs.progress import with_stop
from bandits.ui.live import band, options
from bandits.ui.shell import edits, session
from bandits.ui.shell.components import mount
from bandits.ui.shell.header import ADDRESS_FRAGMENT
from bandits.ui.shell.text import plain
from bandits.ui.theory.sections import SECTION

SCRIPT = "ui/live/assets/main.js"

_COMPILING = "First start: compiling for speed, which happens only once."


def show(
    spec: runs.RunSpec,
    card: dict[str, Any] | None = None,
    handle: Callable[[dict[str, Any]], None] = edits.change_means,
) -> RunView | None:
    """Put a run on the stage. None if it failed, or the visitor stopped it before it was ready."""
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
    has_band = wants_band(spec) and not error
    many = band.request(spec.set_up, has_switch=card is None) if has_band else band.BandStatus()
    is_compiling = _is_compiling(spec)
    fields = header(
        spec,
        session.current(),
        session.seek(),
        lastEdit=edits.last_applied(),
        card=card,
        error=error,
        band=many.band,
        notice=_COMPILING if is_compiling else many.notice,
        refreshMs=2000 if is_compiling else 600 if many.is_waiting else 0,
    )
    mount(
        SCRIPT,
        key="stage",
        sheets=(*SHEETS, "ui/live/assets/export.css"),
        data=opening(run_view, fields["seek"]["step"], **fields),
        on={
            "moved": _note_move,
            "edits": lambda sent: edits.apply(sent, handle),
            "truth": options.TRUTH.set,
            "why": lambda _: _explain_bound(),
            "refresh": lambda _: None,
        },
    )
    st.session_state["on_stage"] = _state()


def played(spec: runs.RunSpec) -> RunView | None:
    """Make the runs. If that takes a while, show progress over the page, with a way to stop."""
    advice = (
        "If your class never returns, mend its file and save it."
        if spec.has_class
        else "Lower the horizon, or start it again."
    )
    return with_stop(
        spec.build,
        spec.token,
        doing=f"Playing {spec.set_up.horizon:,} pulls",
        stopped=f"This run was stopped. {advice}",
        notice=_COMPILING if _is_compiling(spec) else "",
    )


def _is_compiling(spec: runs.RunSpec) -> bool:
    set_up = spec.set_up
    return any(warm.is_compiling(set_up.definition(key), set_up.problem) for key in spec.algorithms)


def _note_move(moved: dict[str, Any]) -> None:
    """Keep the paused step and the view. Only the address bar depends on them, as a rule.

    This message may have cut short the rerun of an edit, and the stage still needs that one.
    """
    before, is_drawn = session.current(), st.session_state.get("on_stage") == _state()
    if moved["seek"] == session.seek():
        session.keep(with_move(before, moved))
    if is_drawn and VIEW["predict"].of(before) == VIEW["predict"].of(session.current()):
        st.session_state["on_stage"] = _state()
        st.rerun(ADDRESS_FRAGMENT)


def _state() -> object:
    return session.current(), edits.last_applied()


def _explain_bound() -> None:
    SECTION.set("limit")
    session.go_to("theory")
