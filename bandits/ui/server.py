"""What the server does outside any page."""

import threading
import webbrowser
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from pathlib import Path

import streamlit as st
from starlette.routing import BaseRoute

from bandits.engine.warm import warm_up
from bandits.errors import InputError
from bandits.ui import figures
from bandits.ui.live import routes
from bandits.ui.text import plain

SCRIPT = Path(__file__).with_name("app.py")
ROUTES: list[BaseRoute] = [*routes.ROUTES, *figures.ROUTES]


@asynccontextmanager
async def lifespan(app: st.App) -> AsyncIterator[None]:
    threading.Thread(target=warm_up, name="warm-up", daemon=True).start()
    if not st.get_option("server.headless"):
        # Streamlit opens no browser for an st.App. Its port is already listening by now.
        threading.Thread(target=webbrowser.open, args=(_address(),), daemon=True).start()
    yield


def _address() -> str:
    host = st.get_option("server.address")
    if host in (None, "0.0.0.0", "::"):
        host = "localhost"
    return f"http://{f'[{host}]' if ':' in host else host}:{st.get_option('server.port')}"


def show_error(error: Exception) -> bool:
    """The last guard: a message in place of a traceback, which goes to the server's log."""
    if isinstance(error, InputError):
        st.error(plain(str(error)))
    else:
        st.error(
            "Something went wrong on this page. Your problem and settings are kept: "
            "change a control or reload to go on. The terminal has the details."
        )
    return True
