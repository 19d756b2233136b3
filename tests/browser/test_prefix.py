"""The dashboard under a path: its own base path, or a prefix that a hub's proxy strips."""

import json
import re
import sys
import urllib.parse

import pytest
from playwright.sync_api import expect

from bandits import preset, trace
from tests.browser.drawing import Drawing
from tests.browser.harness import free_port, running, wait_until_serving
from tests.browser.watching import COMPILING, Stage


@pytest.fixture(scope="module")
def proxied_server(server, tmp_path_factory):
    """The plain server, as jupyter-server-proxy shows it to a user of a JupyterHub."""
    home, port = tmp_path_factory.mktemp("jupyter"), free_port()
    command = [sys.executable, "-m", "jupyter_server", "--allow-root", "--ip=127.0.0.1"]
    command += [f"--port={port}", "--ServerApp.base_url=/user/ada/", f"--ServerApp.root_dir={home}"]
    command += ["--IdentityProvider.token=", "--ServerApp.terminals_enabled=False"]
    folders = {f"JUPYTER_{kind}_DIR": str(home) for kind in ("CONFIG", "DATA", "RUNTIME")}
    address = f"http://localhost:{port}/user/ada/proxy/{urllib.parse.urlsplit(server).port}"
    with running(command, home / "log.txt", folders) as process:
        wait_until_serving(address, process, home / "log.txt")
        yield address


@pytest.mark.extended
@pytest.mark.parametrize("way", ["prefixed_server", "proxied_server"])
def test_every_page_route_and_link_keeps_the_prefix(request, page, way, tmp_path):
    root = request.getfixturevalue(way)
    asked = []
    page.context.on("request", lambda request: asked.append(request.url))
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])

    def go_to(name):
        page.get_by_role("link", name=name, exact=True).click()

    page.goto(f"{root}/draw")
    preset("ring").save(tmp_path / "ring.json")
    Drawing(page).open(tmp_path / "ring.json")
    page.get_by_role("tab", name="Open and save").click()
    with page.expect_download() as download:
        page.get_by_role("button", name="JSON").click()
    assert len(json.loads(download.value.path().read_bytes())["nodes"]) == 12

    for name in ("Compare", "Sweep"):
        go_to(name)
        expect(page).to_have_url(re.compile(rf"{root}/{name.lower()}\?"))
        expect(page.locator("[data-work=done]")).to_be_visible(timeout=COMPILING)
        expect(page.locator("[data-figure][data-drawn]").first).to_be_visible()
    go_to("Learn")
    expect(page.locator(".stage .lesson p").first).to_be_visible()
    go_to("Theory")
    expect(page.locator("[data-figure][data-drawn]").first).to_be_visible()

    go_to("Live")
    stage = Stage(page)
    stage.seek(5000)
    stage.check_against(trace(preset("ring"), horizon=10_000))
    expect(page).to_have_url(re.compile("step=5000"))
    page.get_by_role("button", name="Share").click()
    link = page.evaluate("navigator.clipboard.readText()")
    assert link.startswith(f"{root}/?")
    page.goto(link)
    stage.expect_step(5000)

    assert any(url.startswith(f"{root}/_stage/") for url in asked)
    assert [url for url in asked if url.startswith("http") and not url.startswith(f"{root}/")] == []
