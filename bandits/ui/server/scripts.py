"""Serve JavaScript: our components', and the plotly.js of the Python package, so none needs the
network. Streamlit would send a component's whole script again at every rerun."""

import gzip
import zlib
from collections.abc import Callable
from functools import cache
from importlib.metadata import distribution
from pathlib import Path

from starlette.requests import Request
from starlette.responses import Response
from starlette.routing import Route

from bandits.player import bundle

_PREFIX = "/_scripts"

# By address, which changes with the content, so that a browser may keep a script for ever.
_sources: dict[str, Callable[[], bytes]] = {}


def _offer(name: str, source: Callable[[], bytes]) -> str:
    _sources[f"{_PREFIX}/{name}"] = source
    return f"{_PREFIX}/{name}"


_PACKAGE = distribution("plotly")
PLOTLY = _offer(
    f"plotly-{_PACKAGE.version}.js",
    lambda: Path(str(_PACKAGE.locate_file("plotly/package_data/plotly.min.js"))).read_bytes(),
)


@cache
def loader(entry: str) -> str:
    """A module that stands for a component's script. Streamlit would take one line for a path."""
    script = bundle.script(entry).encode()
    address = _offer(f"{zlib.crc32(script):08x}/{entry}", lambda: script)
    return (
        f'const real = await import(location.origin + "{address}");\nexport default real.default;'
    )


@cache
def _packed(address: str) -> bytes:
    """Once, and off the event loop, where Streamlit would do it for each visitor."""
    return gzip.compress(_sources[address](), compresslevel=1)


def _respond(request: Request) -> Response:
    address = request.url.path
    if address not in _sources:
        return Response(status_code=404)
    headers = {"Cache-Control": "max-age=31536000, immutable", "Vary": "Accept-Encoding"}
    if "gzip" in request.headers.get("accept-encoding", ""):
        content, headers["Content-Encoding"] = _packed(address), "gzip"
    else:
        content = _sources[address]()
    return Response(content, headers=headers, media_type="text/javascript; charset=utf-8")


ROUTES = [Route(f"{_PREFIX}/{{name:path}}", _respond)]
