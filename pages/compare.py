"""Compare: algorithms side by side, over many runs on the same rewards."""

import streamlit as st

from bandits.experiments.paper import PAPER_ALGORITHMS
from bandits.ui.compare import comparison, published, sweep_point
from bandits.ui.shell import algorithm_menu, batch_controls, formula_editor

with batch_controls.row():
    subject = comparison.subject()
    if subject == "own":
        runs = batch_controls.runs(comparison.RUNS)
        algorithm_menu.settings(comparison.CHOSEN.value, comparison.CHOSEN)
        comparison.hills_toggle()
        sweep_point.back_button()
    elif subject == "paper":
        average, log_time = batch_controls.average(), comparison.log_time()
        algorithm_menu.settings(PAPER_ALGORITHMS)

if subject == "own":
    algorithms = algorithm_menu.pills(comparison.CHOSEN)
    formula_editor.show(comparison.CHOSEN)
    if algorithms:
        comparison.show(algorithms, runs)
    else:
        st.info("Choose at least one algorithm.")
elif subject == "paper":
    published.show_paper(average, log_time)
else:
    published.show(subject)
