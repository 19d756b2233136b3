"""The parts that dashboard.py gives to Streamlit: routes, start-up work and the error handler."""

import socket
import threading
from asyncio import base_events
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress
from pathlib import Path

import streamlit as st
from starlette.routing import BaseRoute
from streamlit import net_util

from bandits.engine.fast.warm import warm_up
from bandits.errors import InputError
from bandits.ui.compare import preview
from bandits.ui.game import routes as game_routes
from bandits.ui.live import routes
from bandits.ui.server import scripts
from bandits.ui.server.banner import announce
from bandits.ui.server.first_page import prepare_first_page
from bandits.ui.shell import formula_editor, policies
from bandits.ui.shell.text import plain

SCRIPT = Path(__file__).parents[1] / "app.py"
ROUTES: list[BaseRoute] = [*routes.ROUTES, *preview.ROUTES, *game_routes.ROUTES, *scripts.ROUTES]
ROUTES += [*formula_editor.ROUTES, *policies.ROUTES]

_OPEN_FILES = 10_240  # the most that every macOS grants


@asynccontextmanager
async def lifespan(app: st.App) -> AsyncIterator[None]:
    _disable_address_lookups()
    _avoid_pandas_import()
    _disable_nagle()
    _raise_file_limit()
    threading.Thread(
        target=warm_up, args=(prepare_first_page,), name="warm-up", daemon=True
    ).start()
    threading.Thread(target=announce, name="banner", daemon=True).start()
    yield


def _disable_address_lookups() -> None:
    """Streamlit would ask a web service for our address whenever a foreign page tries to connect.

    No setting turns that off. Our own pages never need it, since they share the server's origin.
    """
    net_util.get_external_ip = net_util.get_internal_ip = lambda: None  # type: ignore[assignment]


def _avoid_pandas_import() -> None:
    """Streamlit would import pandas to see if a component's data holds a table. Ours never does."""
    with suppress(ImportError):
        from streamlit.components.v2.bidi_component import serialization

        serialization.is_dataframe_like = lambda obj: False


def _disable_nagle() -> None:
    """Without TCP_NODELAY, an answer that closely follows another waits 40 ms or more for an ACK.

    asyncio sets it only on sockets that name their protocol, and Streamlit's does not.
    """

    def set_nodelay(connection: socket.socket) -> None:
        with suppress(OSError):  # not TCP
            connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)

    base_events._set_nodelay = set_nodelay  # type: ignore[attr-defined]


def _raise_file_limit() -> None:
    """Each phone's connection is an open file, and macOS starts a program with room for 256."""
    with suppress(ImportError, ValueError, OSError):  # Windows has no such limit
        import resource

        soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
        wanted = _OPEN_FILES if hard == resource.RLIM_INFINITY else min(_OPEN_FILES, hard)
        if 0 <= soft < wanted:
            resource.setrlimit(resource.RLIMIT_NOFILE, (wanted, hard))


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
