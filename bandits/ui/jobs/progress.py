"""Progress with Stop, for work that a page's script must wait for."""

import time
from collections.abc import Callable, Hashable
from typing import TypeVar

import streamlit as st

from bandits.errors import InputError
from bandits.ui.shell.text import plain

Result = TypeVar("Result")

_QUIET_SECONDS = 0.4  # quicker work shows nothing
_SECONDS_A_REDRAW = 0.1


def with_stop(
    work: Callable[[Callable[[float], None]], Result],
    token: Hashable,
    doing: str,
    stopped: str,
    notice: str = "",
) -> Result | None:
    """Call `work(report)`, where `report` takes the share done, and raises on Stop.

    After Stop, work of this `token` gives None and shows the words `stopped`, until the visitor
    starts it again. `notice` shows from the start. A page calls this once a run at most.
    """
    place = st.container(key="progress").empty()
    if st.session_state.get("stopped_work") == (token,):
        st.info(plain(stopped))
        st.button("Start again", on_click=st.session_state.pop, args=("stopped_work", None))
        return None
    if notice:
        place.info(notice)
    due, bar = time.monotonic() + _QUIET_SECONDS, None

    def report(share: float) -> None:
        nonlocal due, bar
        if share >= 1 or time.monotonic() < due:
            return
        due = time.monotonic() + _SECONDS_A_REDRAW
        if bar is None:
            row = place.container(border=True, horizontal=True, vertical_alignment="center")
            bar = row.empty()
            row.button("Stop", on_click=st.session_state.update, args=({"stopped_work": (token,)},))
        bar.progress(share, plain(doing))

    # Not `finally`: while Streamlit interrupts the script, it must not be called again.
    try:
        result = work(report)
    except InputError:
        place.empty()
        raise
    place.empty()
    return result
