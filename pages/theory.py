"""Theory: what the bound means, and the proof at work, on the visitor's own problem."""

import streamlit as st

from bandits.ui.shell import batch_controls, session
from bandits.ui.theory import assumptions, constant, layout, limit, proof
from bandits.ui.theory.sections import SECTION, SECTIONS

problem = session.current().problem

with layout.page():
    with batch_controls.row():
        section = batch_controls.switch("Section", SECTIONS, SECTION)
        if section == "limit" and len(problem.names) > 1 and not limit.why_no_runs(problem):
            st.space("stretch")
            batch_controls.runs(limit.RUNS)

    with st.container(key="theory_unused"):
        batch_controls.note_unused()
    if not problem.is_unimodal:
        assumptions.show(problem)
    if len(problem.names) == 1:
        assumptions.show_single_arm()
    elif section == "limit":
        limit.show(problem)
    elif section == "proof":
        proof.show(problem)
    elif problem.is_unimodal:
        constant.show(problem)
