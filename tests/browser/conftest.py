"""A real server and a real Chromium. Any console error or outside request fails the test."""

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.browser.harness import launch_chromium, serve

expect.set_options(timeout=30_000)


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    """The dashboard's address. An exception in its log fails the run."""
    log = tmp_path_factory.mktemp("server") / "log.txt"
    with serve(log) as address:
        yield address
    assert "Traceback" not in log.read_text(), log.read_text()


@pytest.fixture(scope="session")
def browser():
    with sync_playwright() as playwright:
        yield launch_chromium(playwright)


@pytest.fixture
def page(browser):
    context = browser.new_context(viewport={"width": 1366, "height": 768})
    context.set_default_timeout(30_000)
    faults = []

    def check_request(request):
        if not request.url.startswith(("http://localhost:", "blob:", "data:", "file:")):
            faults.append(f"outside request: {request.url}")

    def check_message(message):
        # Under /draw and the like, Streamlit first looks for its own endpoints there.
        if message.type == "error" and "/_stcore/" not in message.location["url"]:
            faults.append(message.text)

    context.on("request", check_request)
    context.on("console", check_message)
    context.on("weberror", lambda error: faults.append(str(error.error)))
    yield context.new_page()
    context.close()
    assert not faults
