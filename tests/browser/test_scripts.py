"""Our scripts on a network that drops requests."""

from collections import Counter

import pytest
from playwright.sync_api import expect

from tests.browser.watching import Stage


@pytest.mark.extended
def test_a_script_that_failed_to_load_is_asked_for_again(browser, server):
    tries = Counter()

    def fail_at_first(route):
        tries[path := route.request.url.partition("?")[0]] += 1
        if tries[path] == 1:
            route.abort()
        elif tries[path] == 2:
            route.fulfill(status=502)
        else:
            route.continue_()

    with browser.new_context() as context:
        page = context.new_page()
        page.route("**/_scripts/**", fail_at_first)
        page.goto(server)
        stage = Stage(page)
        stage.button("Step forward").click()
        stage.expect_step(1)
        expect(page.locator("[data-figure][data-drawn]").first).to_be_attached()
        expect(page.get_by_test_id("stException")).to_have_count(0)
        expect(page.get_by_text("Waiting for the server")).to_have_count(0)
    assert any("plotly" in path for path in tries)
