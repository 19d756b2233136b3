"""The teacher's side of a class game, for tests, benchmarks and the docs' pictures."""

from playwright.sync_api import expect

from bandits.files.links import write_link
from bandits.set_up import SetUp


def press(page, name):
    page.locator(".projector").get_by_role("button", name=name, exact=True).click()


def open_room(page, pulls, move_peak=True):
    """Fill in the form that the page shows, and return the address for players."""
    page.get_by_label("pulls for each player").fill(str(pulls))
    page.get_by_label("Move the peak").set_checked(move_peak)
    press(page, "Open the room")
    return page.locator(".invitation a").get_attribute("href")


def host(page, server, problem, pulls, move_peak=True):
    page.goto(f"{server}/game?{write_link(SetUp(problem)).query}")
    return open_room(page, pulls, move_peak)


def start(page):
    press(page, "Start")
    expect(page.locator(".projector")).to_have_attribute("data-phase", "playing", timeout=30_000)
