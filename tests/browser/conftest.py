"""Real servers and real browsers. Any console error or outside request fails the test.

Each pytest worker starts one server of each kind, which all its tests share.
"""

import os
import shutil
from contextlib import contextmanager

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.browser import webdriver
from tests.browser.harness import chromium_options, launch_chromium, serve

expect.set_options(timeout=30_000)

_LOCAL = ("http://localhost:", "http://127.0.0.1:", "blob:", "data:", "file:")


@contextmanager
def _checked_server(tmp_path_factory, **options):
    log = tmp_path_factory.mktemp("server") / "log.txt"
    with serve(log, **options) as address:
        yield address
    assert "Traceback" not in log.read_text(), log.read_text()


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    """The dashboard's address. An exception in its log fails the run."""
    with _checked_server(tmp_path_factory) as address:
        yield address


@pytest.fixture(scope="session")
def prefixed_server(tmp_path_factory):
    """The same, for a dashboard under /course/bandits."""
    with _checked_server(tmp_path_factory, base_path="/course/bandits") as address:
        yield address


@pytest.fixture(scope="session")
def playwright():
    with sync_playwright() as playwright:
        yield playwright


@pytest.fixture(scope="session")
def browser(playwright):
    """A Chromium that nothing watches, for tests that expect errors."""
    return launch_chromium(playwright)


@pytest.fixture
def new_page(playwright, tmp_path_factory):
    """Opens a page in a Chromium of its own. It takes the options of a Playwright context.

    Of earlier tests, the profile keeps only downloaded and compiled scripts. That halves a load.
    """
    contexts, faults = [], []

    def check_request(request):
        if not request.url.startswith(_LOCAL):
            faults.append(f"outside request: {request.url}")

    def check_message(message):
        # Under /draw and the like, Streamlit first looks for its own endpoints there.
        if message.type == "error" and "/_stcore/" not in message.location["url"]:
            faults.append(message.text)

    def open_page(**options):
        profile = tmp_path_factory.getbasetemp() / f"chromium-{len(contexts)}"
        _keep_only_caches(profile)
        options = {"viewport": {"width": 1366, "height": 768}} | chromium_options() | options
        contexts.append(
            context := playwright.chromium.launch_persistent_context(profile, **options)
        )
        context.set_default_timeout(30_000)
        context.on("request", check_request)
        context.on("console", check_message)
        context.on("weberror", lambda error: faults.append(str(error.error)))
        return context.pages[0]

    yield open_page
    for context in contexts:
        context.close()
    assert not faults


def _keep_only_caches(profile):
    for path in profile.glob("Default/*"):
        if path.is_file():
            path.unlink()
        elif path.name not in ("Cache", "Code Cache"):
            shutil.rmtree(path)


@pytest.fixture
def page(new_page):
    return new_page()


@contextmanager
def _other_browser(name):
    if name in webdriver.missing_browsers():
        report = pytest.fail if os.environ.get("CI") else pytest.skip
        report(f"This machine has no {name}. CONTRIBUTING.md says how to install it.")
    with getattr(webdriver, name)() as tab:
        yield tab


@pytest.fixture(scope="module")
def webkit_tab():
    with _other_browser("webkit") as tab:
        yield tab


@pytest.fixture(scope="module", params=["webkit", "firefox"])
def other_tab(request):
    """A tab in each engine but Chromium's."""
    with _other_browser(request.param) as tab:
        yield tab
