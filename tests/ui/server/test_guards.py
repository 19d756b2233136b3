"""The base path, Host and Origin, on a real server that the real command started."""

import http.client
import re
import sys

import pytest

from bandits.ui.server import scripts
from bandits.ui.server.server import ROUTES
from tests.browser.harness import free_port, running, wait_until_serving

pytestmark = pytest.mark.slow

BASE = "/course/bandits"
FRAMES = f"{BASE}/_stage/unknown/frames"  # which answers 204 once it is let through
UPGRADE = {
    "Upgrade": "websocket",
    "Connection": "Upgrade",
    "Sec-WebSocket-Version": "13",
    "Sec-WebSocket-Key": f"{'A' * 22}==",
}


@pytest.fixture(scope="module")
def ask(tmp_path_factory):
    log, port = tmp_path_factory.mktemp("guards") / "log.txt", free_port()
    command = [sys.executable, "-m", "bandits", "--no-browser", f"--port={port}"]
    command += [f"--base-path={BASE}", "--allow-host=Hub.example", "--allow-host=*.lab.example"]

    def ask(path, method="GET", **headers):
        connection = http.client.HTTPConnection("localhost", port, timeout=60)
        body = '{"steps": [1]}' if method == "POST" else None
        headers = {name.replace("_", "-"): value for name, value in headers.items()}
        connection.request(method, path, body, headers)
        answer = connection.getresponse()
        answer.text = answer.read().decode(errors="replace")
        connection.close()
        return answer

    # Streamlit's own settings must reach it too.
    with running(command, log, {"STREAMLIT_BROWSER_SERVER_ADDRESS": "public.example"}) as process:
        wait_until_serving(f"http://localhost:{port}{BASE}", process, log)
        yield ask
    assert f"http://localhost:{port}{BASE} " in log.read_text()
    assert "Traceback" not in log.read_text()


def test_our_routes_are_under_the_base_path_alone(ask):
    assert ask(BASE + scripts.PLOTLY).getheader("Content-Type").startswith("text/javascript")
    assert ask(FRAMES, "POST").status == 204
    assert ask(scripts.PLOTLY).status == ask(FRAMES.removeprefix(BASE), "POST").status == 404


@pytest.mark.parametrize(
    "host", ["localhost", "127.0.0.1:1", "[::1]:80", "HUB.example.:443", "a.lab.example"]
)
def test_an_allowed_host_is_served(ask, host):
    assert ask(f"{BASE}/", Host=host).status == 200
    assert ask(FRAMES, "POST", Host=host, Origin=f"https://{host}").status == 204
    assert ask(f"{BASE}/_stcore/stream", Host=host, **UPGRADE).status == 101


@pytest.mark.parametrize(
    "host", ["other.example", "hub.example.other.example", "xlab.example", "["]
)
def test_another_host_is_refused_everywhere_and_told_of_the_flag(ask, host):
    for answer in (ask(f"{BASE}/", Host=host), ask(FRAMES, "POST", Host=host)):
        assert answer.status == 403
        assert "--allow-host" in answer.text
    assert ask(f"{BASE}/_stcore/stream", Host=host, **UPGRADE).status == 403


@pytest.mark.parametrize("route", ROUTES, ids=lambda route: route.path)
@pytest.mark.parametrize("origin", ["http://other.example", "http://localhost:1", "null", ""])
def test_every_route_refuses_a_foreign_origin(ask, route, origin):
    path = BASE + re.sub(r"\{.*?\}", "1", route.path)
    assert ask(path, min(route.methods), Origin=origin).status == 403


def test_our_own_page_passes_behind_a_proxy_that_changes_host(ask):
    origin = "https://hub.example"
    assert ask(FRAMES, "POST", Origin=origin, Sec_Fetch_Site="same-origin").status == 204
    assert ask(FRAMES, "POST", Origin=origin, Sec_Fetch_Site="same-site").status == 403
    assert ask(FRAMES, "POST", Origin="http://public.example").status == 204
