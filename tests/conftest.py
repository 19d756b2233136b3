"""The markers that decide which command runs a test, and what its page loads."""

import pytest


def pytest_configure(config):
    for marker in (
        "extended: only `make test-all` runs it",
        "charts(wanted): with False, the test's pages leave Plotly unloaded, which halves a load",
    ):
        config.addinivalue_line("markers", marker)


def pytest_itemcollected(item):
    if {"webkit_tab", "other_tab"} & set(getattr(item, "fixturenames", ())):
        item.add_marker(pytest.mark.extended)
