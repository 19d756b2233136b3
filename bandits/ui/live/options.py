"""What Live shows beside the run, and how the viewer has arranged the stage."""

from typing import Any

import streamlit as st

from bandits.player.bundle import PACKAGE
from bandits.player.view import BAND_RUNS, PANELS
from bandits.theory.empirical import OBEYED_BY
from bandits.ui.game import launch
from bandits.ui.live.runs import RunSpec
from bandits.ui.shell import algorithm_menu, session
from bandits.ui.shell.controls import Control, choices, flag

NO_RIVAL = "none"

TRUTH = flag("truth", True)
BAND = flag("band")
RIVAL = algorithm_menu.one("rival", NO_RIVAL)
BOUNDS = flag("bounds")

# The player's own choices, under its names for them.
VIEW: dict[str, Control[Any]] = {
    "speed": Control("speed", "auto", lambda text: text[:12]),
    "logTime": flag("logtime", True),
    "predict": flag("predict"),
    "hidden": choices("hide", [], PANELS),
}


def spec() -> RunSpec:
    set_up = session.current()
    rival = None if RIVAL.value in (NO_RIVAL, set_up.algorithm) else RIVAL.value
    return RunSpec(set_up, rival, TRUTH.value, BOUNDS.value)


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
        algorithm_menu.select("Rival on the same luck", RIVAL.value, RIVAL.set, none=NO_RIVAL)
        if RIVAL.value == algorithm:
            st.caption("That is the algorithm on the stage. Choose another.")
        st.toggle(
            "The paper’s three empirical bounds",
            help="Inequalities that IMED-UB and IMED obey at every step, with this step’s numbers.",
            disabled=algorithm not in OBEYED_BY,
            **BOUNDS.widget(),
        )
