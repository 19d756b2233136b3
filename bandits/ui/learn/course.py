"""Learn's part of a Streamlit page. bandits/lessons/course.py has the moves between cards."""

import os
from typing import Any

import streamlit as st

from bandits.lessons.cards import FOLDER_VARIABLE
from bandits.lessons.content import card_content, card_spec
from bandits.lessons.course import LESSON, MOVES, Course
from bandits.ui.live import stage
from bandits.ui.shell import edits, session, tab
from bandits.ui.shell.text import plain


def start() -> None:
    """Read the lessons and open a card. Call it before the side bar, which shows its set-up."""
    course = Course(os.environ.get(FOLDER_VARIABLE), tab.put, tab.get_set_up)
    st.session_state["course"] = course
    set_up, notice = course.resume(session.current())
    if set_up is not session.current():
        session.replace_all(set_up)
    if notice:
        st.toast(plain(notice))


def current() -> Course:
    if "course" not in st.session_state:
        start()
    course: Course = st.session_state["course"]
    return course


def needs_sidebar() -> bool:
    return current().card(session.current()).side_bar


def show_menu() -> None:
    course = current()

    def choose() -> None:
        name = st.session_state.get("lessons") or LESSON.of(session.current())
        session.replace_all(course.open(session.current(), name))

    st.menu_button(
        "Lessons",
        course.titles,
        format_func=lambda name: plain(course.titles[name]),
        key="lessons",
        type="tertiary",
        on_click=choose,
    )


def show_stage() -> None:
    course, set_up = current(), session.current()
    stage.show(card_spec(course, set_up), card_content(course, set_up), _handle)


def _handle(edit: dict[str, Any]) -> None:
    if edit.keys() & MOVES:
        session.replace_all(current().moved(session.current(), edit))
    else:
        edits.change_means(edit)
