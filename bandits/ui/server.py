"""What the server does outside any page."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from pathlib import Path

import streamlit as st
from starlette.routing import BaseRoute

from bandits.errors import InputError
from bandits.ui.text import plain

SCRIPT = Path(__file__).with_name("app.py")
ROUTES: list[BaseRoute] = []


@asynccontextmanager
async def lifespan(app: st.App) -> AsyncIterator[None]:
    yield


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
