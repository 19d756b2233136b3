"""Lessons have a set-up of their own, so that taking one costs nobody their problem."""

import secrets
from contextlib import suppress

import streamlit as st

from bandits.errors import InputError
from bandits.files import links
from bandits.problem import bytes_held
from bandits.set_up import SetUp
from bandits.ui.shell import address, session
from bandits.ui.shell.cache import SharedCache
from bandits.ui.shell.controls import Control

# A lesson's link carries the visitor's own link, against a reload. If that is too long, it carries
# the key of a copy on this server.
OWN_SET_UP = Control("own", "", str)

_LONGEST_OWN_LINK = links.MAX_LINK_LENGTH // 2

_stored: SharedCache[SetUp] = SharedCache(60_000_000)


def switch_to(lesson: bool) -> None:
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
        OWN_SET_UP.set(None if leaving == SetUp() else _link_or_key(leaving))


def is_lesson() -> bool:
    return "lesson" in session.current().controls


def _link_or_key(set_up: SetUp) -> str:
    link = links.write_link(set_up)
    if link.whole and len(link.query) < _LONGEST_OWN_LINK:
        return link.query
    key = secrets.token_hex(12)
    _stored.put(key, set_up, bytes_held(set_up.problem))
    return key


def _own_from_link() -> SetUp:
    if OWN_SET_UP.value:
        with suppress(InputError):
            return _stored.get(OWN_SET_UP.value) or links.read_link(OWN_SET_UP.value)
        st.toast("The problem from before the lesson was too large for its link. Open its file.")
    return address.default()
