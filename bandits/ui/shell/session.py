"""One visitor's set-up. Pages read it here and change it here, so a page switch loses nothing."""

import secrets
import time
from dataclasses import replace
from typing import Any, NoReturn

import streamlit as st

from bandits.forms import undo
from bandits.set_up import SetUp
from bandits.ui.paths import SITE
from bandits.ui.shell import tab


def current() -> SetUp:
    set_up: SetUp = st.session_state.setdefault("set_up", SetUp())
    return set_up


def change(**changes: Any) -> None:
    """Change fields of the set-up. A new `step` moves the stage there and pauses it."""
    set_up = current()
    keep(replace(set_up.with_problem(changes.get("problem", set_up.problem)), **changes), False)
    if "step" in changes:
        st.session_state["seek"] = secrets.token_hex(4)


def keep(set_up: SetUp, is_edit: bool = True) -> None:
    """Take up an edited copy of the set-up. The stage stays at its step.

    Whatever it has lost stays in `removed`. So does the last problem, unless the new one `is_edit`.
    """
    if last := undo.record(tab.items(), current(), set_up, is_edit):
        st.session_state["undo_notice"] = *last, time.monotonic()
    st.session_state["set_up"] = set_up


def removed(formulas: bool = False) -> dict[str, SetUp]:
    return undo.removed(tab.items(), current(), formulas)


def restore(name: str) -> None:
    if kept := tab.get_set_up(name):
        set_up = undo.restored(current(), kept)
        tab.put(name, None)
        keep(set_up, is_edit=False)
        st.session_state.pop("undo_notice", None)


def seek() -> str:
    """A name for the last time that the stage was sent to a step."""
    return str(st.session_state.setdefault("seek", secrets.token_hex(4)))


def replace_all(set_up: SetUp, seek: str | None = None) -> None:
    """Take up another set-up. With its old `seek`, the stage goes on from where it was left.

    Nothing of the last one is kept: that is for the caller.
    """
    st.session_state["set_up"] = set_up
    st.session_state["seek"] = seek or secrets.token_hex(4)


def go_to(page: str, **changes: Any) -> NoReturn:
    """Change the set-up and open a page, as in `go_to("live", run=7, step=0)`."""
    change(**changes)
    st.switch_page(SITE / "pages" / f"{page}.py")
