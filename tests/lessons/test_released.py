"""released/ holds the lesson files of afea291, with the text and the link of each card."""

import json
from dataclasses import replace
from pathlib import Path

import pytest

from bandits.files.links import read_link
from bandits.lessons import lesson_files, load_lesson, tell

FOLDER = Path(__file__).with_name("released")
CARDS = {
    f"{card['lesson']}-{card['card']}": card
    for card in json.loads((FOLDER / "cards.json").read_text(encoding="utf-8"))
}
# What each card is about, in words that it had then and has now.
SUBJECTS = {
    "be-the-algorithm": ["win", "Here is the truth", "very same rewards", "IMED-UB’s own run"],
    "the-index": [
        "N·KL + log N",
        "solid part",
        "log N makes the leader",
        "exploring stops",
        "2,000",
    ],
    "climbing": ["far down", "That is enough", "one arm higher", "beating two", "left alone"],
    "worth-of-the-graph": ["little to ignore", "17 arms", "65 arms", "comes with a risk"],
    "lower-bound": ["green ticks", "costs the gap", "median", "Here is why", "very slowly"],
    "when-it-goes-wrong": ["unlucky start", "sheer", "flattens", "second peak", "straight line"],
}


@pytest.mark.parametrize("old", CARDS.values(), ids=CARDS)
def test_a_released_lesson_file_reads_as_it_did(old):
    card = load_lesson(lesson_files(FOLDER)[old["lesson"]]).cards[old["card"] - 1]
    telling = tell(card)
    assert (card.id, telling.text, telling.false_claims) == (old["card"], old["text"], ())


@pytest.mark.parametrize("old", CARDS.values(), ids=CARDS)
def test_a_released_link_opens_the_card_that_it_meant(old):
    cards = load_lesson(lesson_files()[old["lesson"]]).cards
    [card] = [card for card in cards if old["card"] in (card.id, card.replaces)]
    subject = SUBJECTS[old["lesson"]][old["card"] - 1]
    assert subject in old["text"] and subject in tell(card).text
    # A link brings its own stage, unless its card was replaced.
    assert card.replaces or replace(read_link(old["link"]), controls={}) == card.set_up
