"""Download the problem in use."""

from functools import partial

import streamlit as st

from bandits.files import writing
from bandits.ui.draw import editor
from bandits.ui.draw.drawing.pictures import summary
from bandits.ui.shell import session
from bandits.ui.shell.text import plain

_FORMATS = {
    "json": ("JSON", "application/json", "Node-link JSON, as NetworkX reads it."),
    "graphml": ("GraphML", "application/xml", "For Gephi, Cytoscape and yEd."),
    "csv": ("CSV", "text/csv", "A row an arm, for a spreadsheet."),
}


def show() -> None:
    problem = session.current().problem
    st.subheader("Save", anchor=False)
    rewards = f"{problem.law.label} rewards" if problem.payoffs is None else "Payoffs"
    st.markdown(plain(f"{rewards} · {summary(problem)}"))
    if editor.is_unfinished():
        st.warning("The drawing cannot run yet, so these hold the last problem that could.")
    if session.current().changes:
        st.caption("A file holds only the first means. Share keeps the changes made on Live.")
    for ending, write in writing.WRITERS.items():
        label, mime, use = _FORMATS[ending]
        with st.container(gap="xxsmall"):
            st.download_button(
                f"Save as {label}",
                partial(write, problem),  # written on the click, not on every rerun
                writing.file_name(problem, ending),
                mime,
                on_click="ignore",
                type="primary" if ending == "json" else "secondary",
                icon=":material/download:",
                width="stretch",
            )
            st.caption(use)
