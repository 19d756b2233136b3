"""Changes of the means and settings that arrive from the sliders and the stage."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import streamlit as st

from bandits.errors import InputError
from bandits.ui.shell import session
from bandits.ui.shell.text import plain


def change_means(edit: dict[str, Any]) -> None:
    session.keep(session.current().edited(edit))


def apply(
    edits: list[dict[str, Any]], handle: Callable[[dict[str, Any]], None] = change_means
) -> None:
    """Handle those that are new; shared/edits.js sends each until it is confirmed."""
    for edit in edits:
        if edit["id"] > last_applied():
            st.session_state["last_edit"] = edit["id"]
            with errors_shown():
                handle(edit)


@contextmanager
def errors_shown() -> Iterator[None]:
    """Tell the visitor why what they asked for was not done."""
    try:
        yield
    except InputError as error:
        st.toast(plain(str(error)))


def last_applied() -> int:
    return int(st.session_state.get("last_edit", 0))
