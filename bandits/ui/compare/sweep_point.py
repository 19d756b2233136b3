"""One point of a sweep, opened on Compare. What it replaced comes back when Sweep does."""

from contextlib import suppress
from dataclasses import replace
from typing import NoReturn

import streamlit as st

from bandits.errors import InputError
from bandits.set_up import SetUp
from bandits.ui.shell import session, tab

_ORIGINAL, _POINT = "sweep.original", "sweep.point"


def open_on_compare(point: SetUp) -> NoReturn:
    tab.put(_ORIGINAL, session.current())
    tab.put(_POINT, point)
    session.keep(point, is_edit=False)
    session.go_to("compare")


def back_button() -> None:
    point = tab.get_set_up(_POINT)
    if point and _is_at(point) and st.button("Back to the sweep", icon=":material/arrow_back:"):
        session.go_to("sweep")


def close() -> None:
    """Undo what opening the point did, however the visitor came back. Their later choices stay."""
    original, point = tab.get_set_up(_ORIGINAL), tab.get_set_up(_POINT)
    if not (original and point):
        return
    tab.put(_ORIGINAL, None)
    tab.put(_POINT, None)
    now = session.current()
    if point.problem != original.problem and _is_at(point):
        is_untouched = (now.problem, now.changes) == (point.problem, point.changes)
        session.keep(replace(now, problem=original.problem, changes=original.changes), is_untouched)
    session.change(hills=now.hills or original.hills)
    for field in ("settings", "windows", "controls"):
        before, opened, after = (getattr(one, field) for one in (original, point, now))
        merged = {
            name: (before if after.get(name) == opened.get(name) else after).get(name)
            for name in {**before, **after}
        }
        with suppress(InputError):  # a formula has since gone, or lost a slider
            session.change(**{field: {k: v for k, v in merged.items() if v is not None}})
    st.rerun()  # the side bar still shows the point


def _is_at(point: SetUp) -> bool:
    """Whether the visitor's problem is still that one, whatever its sliders have done."""
    now, then = session.current().problem, point.problem
    return (now.names, now.edges) == (then.names, then.edges) and now.name in (then.name, "")
