"""The parts that the Theory page is made of."""

import re

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from bandits.charts.text import cut
from bandits.player.bundle import PACKAGE
from bandits.problem import Problem
from bandits.ui.shell import session
from bandits.ui.shell.text import plain

THEOREM = ":green-badge[Theorem]"
HEURISTIC = ":orange-badge[Heuristic]"
EXTENSION = ":violet-badge[Extension]"
SIMULATION = ":blue-badge[Simulation]"

_SPACE_IN_A_FORMULA = re.compile(r"(?<=\blog) | (?=[=+/×] )|(?<= [=+/×]) |(?<=c\(ν\)) (?=log)")


def page() -> DeltaGenerator:
    st.html(PACKAGE / "ui/theory/assets/page.css")
    return st.container(key="theory")


def heading(text: str, key: str = "") -> None:
    """With a `key` it opens a later part of a section, under a rule."""
    with st.container(key=f"theory_later_{key}" if key else None):
        st.header(text, anchor=False)


def row(key: str, *kinds: str) -> list[DeltaGenerator]:
    """Places side by side, each a "picture", "words", "half" or "third". They wrap if they must."""
    whole = st.container(horizontal=True, key=f"theory_row_{key}")
    return [whole.container(key=f"theory_{kind}_{key}_{at}") for at, kind in enumerate(kinds)]


def paragraph(markdown: str) -> None:
    """A paragraph, in which no line ends inside a short formula."""
    st.markdown(_SPACE_IN_A_FORMULA.sub("\u00a0", markdown))


def departure(text: str) -> None:
    st.caption(f"**Unlike the paper.** {text}")


def note_other_algorithm() -> None:
    """Theory has no menu of algorithms, so say whose runs these are if Live shows another."""
    set_up = session.current()
    if set_up.algorithm != "imed-ub":
        other = plain(cut(set_up.definition(set_up.algorithm).label, 60))
        st.caption(f"This section is about IMED-UB. It says nothing of {other}, which is on Live.")
    elif "imed-ub" in set_up.windows:
        st.caption("This section is about IMED-UB with no window, unlike the one on Live.")


def arm(problem: Problem, number: int) -> str:
    """An arm's name, fit for Markdown."""
    return plain(cut(problem.names[number]))
