"""Real servers and real browsers. Any console error or outside request fails the test.

Each pytest worker starts one server of each kind and one Chromium, which all its tests share.
"""

import os
from contextlib import contextmanager
from functools import partial

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.browser import webdriver
from tests.browser.chromium import Chromium
from tests.browser.harness import launch_chromium, serve

expect.set_options(timeout=30_000)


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


@pytest.fixture(scope="session")
def chromium(playwright, tmp_path_factory):
    chromium = Chromium(playwright, tmp_path_factory.mktemp("chromium"))
    yield chromium
    chromium.quit()


@pytest.fixture
def new_page(chromium, request):
    """Opens the page of a new visitor. It takes the options of a Playwright context."""
    failures = request.session.testsfailed
    marker = request.node.get_closest_marker("charts")
    yield partial(chromium.open, charts=not marker or marker.args[0])
    if request.session.testsfailed > failures:
        chromium.quit()  # a script that hangs would hold up the next test's page too
    chromium.close_pages()
    faults, chromium.faults = chromium.faults, []
    assert not faults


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
