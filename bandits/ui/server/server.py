"""What the server does outside any page."""

import threading
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress
from pathlib import Path

import streamlit as st
from starlette.routing import BaseRoute
from streamlit import net_util

from bandits.engine.fast.warm import warm_up
from bandits.errors import InputError
from bandits.ui.game import routes as game_routes
from bandits.ui.live import routes
from bandits.ui.server import scripts
from bandits.ui.server.first_page import make_way
from bandits.ui.server.welcome import welcome
from bandits.ui.shell.text import plain

SCRIPT = Path(__file__).parents[1] / "app.py"
ROUTES: list[BaseRoute] = [*routes.ROUTES, *game_routes.ROUTES, *scripts.ROUTES]


@asynccontextmanager
async def lifespan(app: st.App) -> AsyncIterator[None]:
    _keep_off_the_network()
    _spare_components_pandas()
    threading.Thread(target=warm_up, args=(make_way,), name="warm-up", daemon=True).start()
    threading.Thread(target=welcome, name="welcome", daemon=True).start()
    yield


def _keep_off_the_network() -> None:
    """Streamlit would ask a web service for our address whenever a foreign page tries to connect.

    No setting turns that off. Our own pages never need it, since they share the server's origin.
    """
    net_util.get_external_ip = net_util.get_internal_ip = lambda: None  # type: ignore[assignment]


def _spare_components_pandas() -> None:
    """Streamlit would import pandas to see if a component's data holds a table. Ours never does."""
    with suppress(ImportError):
        from streamlit.components.v2.bidi_component import serialization

        serialization.is_dataframe_like = lambda obj: False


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
