"""The dashboard: `streamlit run dashboard.py`."""

import streamlit as st
from starlette.middleware import Middleware

from bandits.ui.server import server
from bandits.ui.server.guards import GuardedRoute, HostGuard

# The script lives in another folder: beside pages/, a link straight to a page would skip it.
app = st.App(
    server.SCRIPT,
    routes=[GuardedRoute(route) for route in server.ROUTES],
    middleware=[Middleware(HostGuard)],
    lifespan=server.lifespan,
    on_script_error=server.show_error,
)
