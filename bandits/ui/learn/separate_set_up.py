"""Lessons have a set-up of their own, so that taking one costs nobody their problem."""

from contextlib import suppress
from dataclasses import replace

import streamlit as st

from bandits.errors import InputError
from bandits.files import links
from bandits.lessons.course import LESSON, OWN_LINK
from bandits.set_up import SetUp, base_key
from bandits.ui.shell import address, session, tab
from bandits.ui.shell.text import plain

_LONGEST_OWN_LINK = links.MAX_LINK_LENGTH // 2
_IN_TAB = "tab"  # stands for a link that is too long
# The pages that a lesson's formula follows its student to, with their lists of algorithms.
_RACES = {"Compare": "algorithms", "Sweep": "sweep-algorithms"}


def switch_to(page: str) -> None:
    """Put the present set-up aside, if it is the other kind, and take up the last of this kind."""
    leaving, seek = session.current(), session.seek()
    to_lesson = page == "Learn"
    if is_lesson() == to_lesson:
        return
    set_up, its_seek = st.session_state.get("put_aside", (None, None))
    st.session_state["put_aside"] = leaving, seek
    if to_lesson:
        set_up = OWN_LINK.into(set_up or tab.get_set_up("lesson") or SetUp(), _link_to(leaving))
    else:
        tab.put("lesson", leaving)
        set_up = _with_formula(set_up or _own_set_up(OWN_LINK.of(leaving)), leaving, page)
    session.replace_all(set_up, its_seek)


def is_lesson() -> bool:
    return bool(LESSON.of(session.current()))


def _link_to(own: SetUp) -> str | None:
    """A lesson's link carries the visitor's own, against a reload."""
    if own == SetUp():
        return None
    link = links.write_link(own)
    if link.whole and len(link.query) < _LONGEST_OWN_LINK:
        return link.query
    tab.put("before_lessons", own)
    return _IN_TAB


def _own_set_up(link: str) -> SetUp:
    if link == _IN_TAB and (kept := tab.get_set_up("before_lessons")):
        return kept
    if link:
        with suppress(InputError):
            return links.read_link(link)
        st.toast("The problem from before the lesson was too large for its link. Open its file.")
    return address.default()


def _with_formula(own: SetUp, lesson: SetUp, page: str) -> SetUp:
    """The formula on the lesson's stage joins the page's race, by default against IMED-UB."""
    if page not in _RACES or not lesson.is_formula(lesson.algorithm):
        return own
    try:
        own, key = own.with_formula_from(lesson, base_key(lesson.algorithm))
    except InputError as error:
        st.toast(plain(f"The lesson’s formula stayed on Learn. {error}"))
        return own
    chosen = filter(None, own.controls.get(_RACES[page], "imed-ub").split(","))
    keys = ",".join(dict.fromkeys([*chosen, key]))
    return replace(own, controls={**own.controls, _RACES[page]: keys})
