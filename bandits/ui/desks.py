"""Lessons have a set-up of their own, so that taking one costs nobody their problem."""

from contextlib import suppress

import streamlit as st

from bandits.errors import InputError
from bandits.files import links
from bandits.set_up import SetUp
from bandits.ui import address, session
from bandits.ui.controls import Control

# A lesson's link carries the visitor's own link, against a reload.
OWN_SET_UP = Control("own", "", str)

_LONGEST_OWN_LINK = links.MAX_LINK_LENGTH // 2


def sit_at(lesson: bool) -> None:
    """Put the present set-up aside, if it is the other kind, and take up the last of this kind."""
    if is_lesson() == lesson:
        return
    leaving, seek = session.current(), session.seek()
    if put_aside := st.session_state.get("put_aside"):
        session.replace_all(*put_aside)
    else:
        session.replace_all(SetUp() if lesson else _own_from_link())
    st.session_state["put_aside"] = leaving, seek
    if lesson:
        query = links.write_link(leaving).query
        OWN_SET_UP.set(query if leaving != SetUp() and len(query) < _LONGEST_OWN_LINK else None)


def is_lesson() -> bool:
    return "lesson" in session.current().controls


def _own_from_link() -> SetUp:
    with suppress(InputError):
        return links.read_link(OWN_SET_UP.value)
    return address.default()
