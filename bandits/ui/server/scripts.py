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

# By name, which changes with the content, so that a browser may keep a script for ever.
_sources: dict[str, Callable[[], bytes]] = {}


def _register(name: str, source: Callable[[], bytes]) -> str:
    _sources[name] = source
    return f"{_PREFIX}/{name}"


_PACKAGE = distribution("plotly")
PLOTLY = _register(
    f"plotly-{_PACKAGE.version}.js",
    lambda: Path(str(_PACKAGE.locate_file("plotly/package_data/plotly.min.js"))).read_bytes(),
)


def script_path(entry: str) -> str:
    """The route that serves an entry module, given as a path in the package, with its imports."""
    script = bundle.script(entry).encode()
    return _register(f"{zlib.crc32(script):08x}/{entry}", lambda: script)


@cache
def loader(entry: str) -> str:
    """A small module that fetches a component's script and then acts as it."""
    return bundle.script("ui/server/loader.js").replace("{path}", script_path(entry))


@cache
def _packed(name: str) -> bytes:
    """Once, and off the event loop, where Streamlit would do it for each visitor."""
    return gzip.compress(_sources[name](), compresslevel=1)


def _respond(request: Request) -> Response:
    name = request.path_params["name"]
    if name not in _sources:
        return Response(status_code=404)
    headers = {"Cache-Control": "max-age=31536000, immutable", "Vary": "Accept-Encoding"}
    if "gzip" in request.headers.get("accept-encoding", ""):
        content, headers["Content-Encoding"] = _packed(name), "gzip"
    else:
        content = _sources[name]()
    return Response(content, headers=headers, media_type="text/javascript; charset=utf-8")


ROUTES = [Route(f"{_PREFIX}/{{name:path}}", _respond)]
