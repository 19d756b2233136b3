"""The dashboard: `streamlit run dashboard.py`."""

import streamlit as st

from bandits.ui.server import server

# The script lives in another folder: beside pages/, a link straight to a page would skip it.
app = st.App(
    server.SCRIPT,
    routes=server.ROUTES,
    lifespan=server.lifespan,
    on_script_error=server.show_error,
)
