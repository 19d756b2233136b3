"""Live's Options menu."""

import streamlit as st

from bandits.player.bundle import PACKAGE
from bandits.player.view import BAND_RUNS
from bandits.stage import options
from bandits.stage.runs import obeys_bounds
from bandits.ui.game import launch
from bandits.ui.shell import algorithm_menu, session
from bandits.ui.shell.controls import control

TRUTH = control(options.TRUTH)
BAND = control(options.BAND)
RIVAL = algorithm_menu.one(options.RIVAL.name, options.NO_RIVAL)
BOUNDS = control(options.BOUNDS)


def menu() -> None:
    algorithm = session.current().algorithm
    st.html(PACKAGE / "ui/live/assets/page.css")
    with st.container(key="class_game", width="content"):
        launch.button()
    with st.popover("Options", type="tertiary"):
        st.toggle(
            f"Band of {BAND_RUNS} runs behind this one",
            help="Where the regret of eight runs in ten lies.",
            **BAND.widget(),
        )
        algorithm_menu.select(
            "Rival on the same luck", RIVAL.value, RIVAL.set, none=options.NO_RIVAL
        )
        if RIVAL.value == algorithm:
            st.caption("That is the algorithm on the stage. Choose another.")
        st.toggle(
            "The paper’s three empirical bounds",
            help="Inequalities that IMED-UB and IMED obey at every step, if they have no window.",
            disabled=not obeys_bounds(session.current()),
            **BOUNDS.widget(),
        )
