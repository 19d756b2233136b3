"""What the page says of a problem that the paper's results do not cover."""

import streamlit as st

from bandits.charts.theory.constant import broken
from bandits.problem import Problem
from bandits.theory import broken_assumptions
from bandits.ui.paths import SITE
from bandits.ui.shell import figures
from bandits.ui.shell.text import plain
from bandits.ui.theory import layout


def show(problem: Problem) -> None:
    layout.heading("This problem is not unimodal, so it has no bound")
    picture, words = layout.row("broken", "picture", "words")
    with picture:
        figures.show(broken(problem))
    with words:
        assumptions = " and that ".join(f"**{text}**" for text in broken_assumptions(problem))
        layout.paragraph(f"The paper assumes that {assumptions}. Here that fails.")
        st.warning(plain(" ".join(problem.diagnosis.sentences(problem.names))))
        st.latex(
            r"\begin{gathered} a^\star \text{ is unique, and each other arm } a \\"
            r"\text{has a neighbour } b \text{ with } \mu_b > \mu_a \end{gathered}"
        )
        layout.paragraph(
            "IMED-UB looks only at the leader’s neighbours, so it counts on a way up from every "
            "arm to one peak. It still runs here, but c(ν) and the proof say nothing about it."
        )
        st.page_link(SITE / "pages" / "draw.py", label="Repair it on Draw →")


def show_single_arm() -> None:
    layout.heading("A single arm leaves nothing to learn")
    layout.paragraph(
        "Every pull goes to the best arm, so regret is 0 at every horizon. The arm has no "
        "neighbours, so c(ν) is an empty sum, and the proof has no pull to account for."
    )
    st.latex(r"R(T) = 0 \qquad c(\nu) = 0")
    st.page_link(SITE / "pages" / "draw.py", label="Add an arm on Draw →")
