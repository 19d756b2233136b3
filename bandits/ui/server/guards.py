"""Check the Host of every request, and the Origin of those to our own routes.

Streamlit checks both on its WebSocket alone, and leaves our routes outside its base path.
"""

from fnmatch import fnmatchcase
from urllib.parse import urlsplit

import streamlit as st
from starlette.datastructures import Headers
from starlette.responses import PlainTextResponse
from starlette.routing import BaseRoute, Match
from starlette.types import ASGIApp, Receive, Scope, Send
from starlette.websockets import WebSocketClose

from bandits.ui.server.addresses import base_path


class HostGuard:
    """Middleware that applies `server.allowedHosts` to every request, and explains a refusal."""

    def __init__(self, app: ASGIApp) -> None:
        self._app = app
        self._allowed = [name.lower().rstrip(".") for name in st.get_option("server.allowedHosts")]

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        app = self._app
        if self._allowed and scope["type"] != "lifespan":
            name = _hostname(Headers(scope=scope).get("host", ""))
            if not any(fnmatchcase(name, pattern) for pattern in self._allowed):
                app = _refusal(
                    scope,
                    f'This server does not answer to the name "{name}". Whoever starts it can '
                    "admit a name with --allow-host NAME.",
                )
        await app(scope, receive, send)


class GuardedRoute(BaseRoute):
    """One of our routes, moved under the base path and closed to other sites' pages."""

    def __init__(self, route: BaseRoute) -> None:
        self._route = route

    def matches(self, scope: Scope) -> tuple[Match, Scope]:
        # The settings are read late, because the command line's arrive after the app is made.
        root = scope.get("root_path", "") + base_path()
        if not scope["path"].startswith(f"{root}/"):
            return Match.NONE, {}
        return self._route.matches({**scope, "root_path": root})

    async def handle(self, scope: Scope, receive: Receive, send: Send) -> None:
        if _is_foreign(Headers(scope=scope)):
            reason = "This request came from another site, or through a proxy that changed Host."
            await _refusal(scope, reason)(scope, receive, send)
        else:
            await self._route.handle(scope, receive, send)


def _is_foreign(headers: Headers) -> bool:
    origin = headers.get("origin")
    # No page can set Sec-Fetch-Site, and it still holds behind a proxy that changes Host.
    if origin is None or headers.get("sec-fetch-site") == "same-origin":
        return False
    if origin.partition("://")[2].lower() == headers.get("host", "").lower() != "":
        return False
    trusted = [*st.get_option("server.corsAllowedOrigins")]
    if (public := st.get_option("browser.serverAddress")) != "localhost":
        trusted.append(public)
    return _hostname(origin) not in {*map(_hostname, trusted)} - {""}


def _hostname(address: str) -> str:
    """In lower case and without scheme or port, or "" if the address is malformed."""
    try:
        return (urlsplit(address if "://" in address else f"//{address}").hostname or "").rstrip(
            "."
        )
    except ValueError:
        return ""


def _refusal(scope: Scope, reason: str) -> ASGIApp:
    return PlainTextResponse(reason, 403) if scope["type"] == "http" else WebSocketClose(1008)
