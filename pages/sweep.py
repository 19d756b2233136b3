"""Sweep: vary one thing, and see what it does to the final regret."""

import streamlit as st

from bandits.ui.compare import sweep_point
from bandits.ui.shell import algorithm_menu, batch_controls, formula_editor
from bandits.ui.sweep import sweeping

sweep_point.close()

with batch_controls.row():
    what, arm = sweeping.what_to_vary()
    runs = batch_controls.runs(sweeping.RUNS)
    algorithm_menu.settings(sweeping.CHOSEN.value)

algorithms = algorithm_menu.pills(sweeping.CHOSEN)
formula_editor.show(sweeping.CHOSEN)

if not algorithms:
    st.info("Choose at least one algorithm.")
elif what is None:
    sweeping.offer_a_setting()
else:
    sweeping.show(what, arm, algorithms, runs)
