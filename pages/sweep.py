"""Sweep: vary one thing about the problem, and see what it does to the final regret."""

import streamlit as st

from bandits.ui.shell import batch_controls
from bandits.ui.sweep import sweeping

with batch_controls.row():
    what, arm = sweeping.what_to_vary()
    average = batch_controls.average()

with batch_controls.row():
    algorithms = batch_controls.algorithms(sweeping.CHOSEN)
    runs = batch_controls.runs(sweeping.RUNS)
    batch_controls.settings(algorithms)

if algorithms:
    sweeping.show(what, arm, algorithms, runs, average)
else:
    st.info("Choose at least one algorithm.")
