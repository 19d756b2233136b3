"""The teacher's side of a class game, for tests, benchmarks and the docs' pictures."""

import random
from urllib.parse import urljoin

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


def reveal(page):
    """Whether or not everyone has finished."""
    press(page, "Reveal")
    question = page.locator(".projector dialog")
    question.or_(page.locator("[data-phase=revealed]")).wait_for(timeout=120_000)
    if question.count():
        press(page, "Reveal now")


def simulate_players(page, address, players, seed=0):
    """Join a started game and play it out. Each tries arms at random, and then mostly its best."""
    rng, routes = random.Random(seed), urljoin(address, f"_game/{address[-6:]}")
    for _ in range(players):
        state = page.request.post(f"{routes}/join", data={}).json()
        token, curiosity = state["token"], rng.uniform(0.05, 0.6)
        while state["left"]:
            averages = [s / (n or 1) for s, n in zip(state["sums"], state["pulls"], strict=True)]
            is_curious = rng.random() < curiosity or not any(averages)
            arm = rng.randrange(len(averages)) if is_curious else averages.index(max(averages))
            tap = {"token": token, "arm": arm, "made": sum(state["pulls"])}
            state = page.request.post(f"{routes}/play", data=tap).json()
