"""One visitor's set-up. Pages read it here and change it here, so a page switch loses nothing."""

import secrets
from dataclasses import replace
from typing import Any, NoReturn

import streamlit as st

from bandits.set_up import SetUp
from bandits.ui.paths import SITE


def current() -> SetUp:
    set_up: SetUp = st.session_state.setdefault("set_up", SetUp())
    return set_up


def change(**changes: Any) -> None:
    """Change fields of the set-up. A new `step` moves the stage there and pauses it."""
    keep(replace(current(), **changes))
    if "step" in changes:
        st.session_state["seek"] = secrets.token_hex(4)


def keep(set_up: SetUp) -> None:
    """Take up an edited copy of the set-up. The stage stays at its step."""
    st.session_state["set_up"] = set_up


def note_step(step: int) -> None:
    """Remember where the stage has moved itself."""
    keep(replace(current(), step=step))


def seek() -> str:
    """A name for the last time that the stage was sent to a step."""
    return str(st.session_state.setdefault("seek", secrets.token_hex(4)))


def replace_all(set_up: SetUp, seek: str | None = None) -> None:
    """Take up another set-up. With its old `seek`, the stage goes on from where it was left."""
    keep(set_up)
    st.session_state["seek"] = seek or secrets.token_hex(4)


def go_to(page: str, **changes: Any) -> NoReturn:
    """Change the set-up and open a page, as in `go_to("live", run=7, step=0)`."""
    change(**changes)
    st.switch_page(SITE / "pages" / f"{page}.py")
