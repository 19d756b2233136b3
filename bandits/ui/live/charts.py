"""The charts under the stage."""

import streamlit as st

from bandits.charts.whole_run import whole_run
from bandits.engine.trace import Trace
from bandits.stage.options import VIEW
from bandits.ui.shell import figures, session


def show(run: Trace) -> None:
    if VIEW["predict"].of(session.current()):
        st.caption(
            "The charts of the whole run would give the answers away, so Predict hides them."
        )
        return
    choices, scores, pulls = whole_run(run)
    st.subheader("The whole run", anchor=False)
    figures.show(choices)
    for column, chart in zip(st.columns(2), (scores, pulls), strict=True):
        with column:
            figures.show(chart)
