"""A click that opens a page must win over what the old page's timers have to say."""

import re
from contextlib import contextmanager

import pytest
from playwright.sync_api import expect
from streamlit.proto.BackMsg_pb2 import BackMsg

from bandits.files.links import write_link
from bandits.set_up import SetUp
from tests.browser.watching import COMPILING, visit

pytestmark = pytest.mark.charts(False)


@pytest.fixture
def stalled(page):
    """Inside `with stalled():` the page's messages queue up, as they do at a busy server."""
    queue = None

    def connect(client):
        server = client.connect_to_server()
        client.on_message(
            lambda text: server.send(text) if queue is None else queue.append((server, text))
        )

    @contextmanager
    def stall():
        nonlocal queue
        queue = []
        yield
        page.wait_for_timeout(2500)
        held, queue = queue, None
        for server, text in held:
            server.send(text)

    page.route_web_socket("**/_stcore/stream", connect)
    return stall


@pytest.mark.extended
def test_a_link_clicked_just_after_a_step_opens_its_page(page, server, stalled):
    stage = visit(page, server)
    with stalled():
        stage.button("Step forward").evaluate(
            """button => { button.click(); document.querySelector("a[href$='/draw']").click() }"""
        )
    expect(page.locator(".editor")).to_be_visible()
    page.get_by_role("link", name="Live").click()
    stage.expect_step(1)


@pytest.mark.extended
def test_a_link_clicked_as_a_timers_message_leaves_opens_its_page(page, server):
    stage = visit(page, server)
    # Streamlit sends a component's message from its own timer, and the click comes before that.
    page.evaluate(
        """() => {
          const later = setTimeout;
          window.setTimeout = (work, ...rest) => {
            if (String(work).includes("sendUpdateWidgetsMessage")) {
              window.setTimeout = later;
              queueMicrotask(() => document.querySelector("a[href$='/draw']").click());
            }
            return later(work, ...rest);
          };
        }"""
    )
    stage.button("Step forward").click()
    expect(page.locator(".editor")).to_be_visible()


def test_a_switch_that_the_server_loses_is_asked_for_again(page, server):
    asked = []

    def connect(client):
        upstream = client.connect_to_server()

        def forward(data):
            message = BackMsg.FromString(data)
            if wanted := message.rerun_script.page_script_hash:
                asked.append(wanted)
                if wanted != asked[0] and asked.count(wanted) == 1:
                    message.rerun_script.page_script_hash = asked[0]
            upstream.send(message.SerializeToString())

        client.on_message(forward)

    page.route_web_socket("**/_stcore/stream", connect)
    visit(page, server).button("Step forward").click()
    expect(page).to_have_url(re.compile("step=1"))  # by then a message has named Live
    page.get_by_role("link", name="Draw").click()
    expect(page.locator(".editor")).to_be_visible()
    assert asked.count(asked[-1]) >= 2


@pytest.mark.extended
@pytest.mark.charts(True)
def test_a_replay_clicked_while_runs_arrive_opens_live(page, server, stalled):
    visit(page, server, horizon=100_000, controls={"runs": "1000"})
    page.get_by_role("link", name="Compare").click()
    replay = page.get_by_role("button", name="of IMED-UB on Live").first
    expect(replay).to_be_visible(timeout=COMPILING)
    with stalled():
        replay.evaluate("button => button.click()")
    expect(page.locator(".stage")).to_have_attribute("data-step", "100000")


@pytest.mark.extended
@pytest.mark.charts(True)
def test_a_point_of_a_sweep_clicked_while_runs_arrive_opens_compare(page, server, stalled):
    long_sweep = SetUp(horizon=10**6, controls={"vary": "mean", "sweep-runs": "1500"})
    page.goto(f"{server}/sweep?{write_link(long_sweep).query}")
    point = page.get_by_role("button", name="Open on Compare").first
    expect(point).to_be_visible(timeout=COMPILING)
    page.get_by_role("button", name="Go on").click(timeout=COMPILING)
    expect(page.locator("[data-work=working]")).to_be_visible()
    with stalled():
        point.click()
    expect(page.locator("figure[data-key=regret]")).to_be_visible(timeout=COMPILING)
