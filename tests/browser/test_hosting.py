"""The dashboard in a frame on another site, as a public host shows it."""

import json
import re

import pytest
from playwright.sync_api import expect

from bandits import preset
from bandits.files.links import write_link
from bandits.set_up import SetUp
from tests.browser.harness import serve, serve_folder
from tests.browser.watching import Stage

# A host hands its query to the frame at a load, and takes a new one from a message.
HOST = """<!doctype html><title>Host</title><link rel="icon" href="data:,">
<iframe style="width: 1340px; height: 740px"></iframe>
<script>
  document.querySelector("iframe").src = %s + (location.search || "?") + "&__theme=light";
  const heard = {};
  onmessage = ({ data }) => {
    if (data.queryString) heard.spaces = data.queryString;
    if (data.stCommVersion === 1 && data.type === "SET_QUERY_PARAM") {
      history.replaceState(null, "", location.pathname + data.queryParams);
    }
  };
</script>"""


@pytest.fixture
def host(tmp_path):
    with serve_folder(tmp_path) as address:

        def around(server):
            (tmp_path / "index.html").write_text(HOST % json.dumps(server))
            return address

        yield around


@pytest.mark.charts(False)
def test_the_outer_address_holds_the_set_up_through_a_page_switch_and_a_reload(page, server, host):
    outer = host(f"{server}/")
    page.goto(f"{outer}/?{write_link(SetUp(preset('ring'))).query}")
    frame = page.frame_locator("iframe")
    Stage(page, frame).seek(7)
    query = f"?{write_link(SetUp(preset('ring'), step=7)).query}"
    expect(page).to_have_url(f"{outer}/{query}")
    frame.get_by_role("link", name="Draw", exact=True).click()
    expect(frame.locator(".editor")).to_have_attribute("data-arms", "12")
    expect(page).to_have_url(f"{outer}/{query}")
    assert page.evaluate("heard.spaces") == query
    page.reload()
    Stage(page, frame).expect_step(7)


@pytest.mark.extended
def test_the_manuals_cookie_setting_lets_a_file_be_opened(page, host, tmp_path):
    preset("ring").save(tmp_path / "ring.json")
    cookie = {
        "STREAMLIT_SERVER_XSRF_COOKIE_SAME_SITE": "none",
        "STREAMLIT_SERVER_XSRF_COOKIE_PARTITIONED": "true",
    }
    with serve(tmp_path / "log", env=cookie) as server:
        page.goto(host(f"{server}/draw"))
        frame = page.frame_locator("iframe")
        frame.get_by_role("tab", name="Open and save").click()
        frame.locator("input[type=file]").set_input_files(tmp_path / "ring.json")
        expect(frame.get_by_text(re.compile("12 arms")).first).to_be_visible()
        page.close()
