"""Compare: algorithms side by side, over many runs on the same rewards."""

import streamlit as st

from bandits.experiments.paper import PAPER_ALGORITHMS
from bandits.ui.compare import comparison
from bandits.ui.shell import batch_controls

with batch_controls.row():
    is_paper = comparison.subject() == "paper"
    average = batch_controls.average()
    st.toggle("Log time", **comparison.LOG_TIME.widget())
    if is_paper:
        batch_controls.settings(PAPER_ALGORITHMS)
    comparison.back_button()

if is_paper:
    comparison.show_paper(average)
else:
    with batch_controls.row():
        algorithms = batch_controls.algorithms(comparison.CHOSEN)
        runs = batch_controls.runs(comparison.RUNS)
        batch_controls.settings(algorithms)
    if algorithms:
        comparison.show_own(algorithms, runs, average)
    else:
        st.info("Choose at least one algorithm.")
