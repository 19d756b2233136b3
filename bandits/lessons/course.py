"""The lessons, and the moves between their cards.

A visitor's place is a `SetUp`, whose controls name the lesson, the card and the arms pulled by
hand. So a link holds it, and each move takes one set-up to the next.
"""

from collections.abc import Callable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from bandits.errors import InputError, brief, whole_number
from bandits.lessons.cards import (
    MAX_CARD_ID,
    MAX_MANUAL_PULLS,
    Card,
    Lesson,
    lesson_files,
    load_lesson,
)
from bandits.options import Option, whole_option
from bandits.set_up import MAX_PAGE_SEED, SetUp
from bandits.stage.options import BAND, RIVAL, TRUTH, VIEW

Place = tuple[str, int]  # a lesson's name and a card's id

# The edits that `Course.moved` takes. Any other is for `SetUp.edited`.
MOVES = {"turn", "pull", "again", "undo"}

LESSON = Option("lesson", "", str)
CARD = whole_option("card", 1, 1, MAX_CARD_ID)  # its id
OWN_LINK = Option("own", "", str)  # to the set-up that the visitor had before the lessons
PICKS: Option[tuple[int, ...]] = Option(
    "picks",
    (),
    lambda text: tuple(map(int, text.split(","))),
    lambda arms: ",".join(map(str, arms)),
)


class Course:
    """Our lessons and those in `folder`.

    What a move would lose is handed to `keep` under a name, and asked of `recall` later.
    """

    def __init__(
        self,
        folder: str | Path | None,
        keep: Callable[[str, SetUp | None], object],
        recall: Callable[[str], SetUp | None],
    ) -> None:
        self.keep, self.recall = keep, recall
        self.lessons: dict[str, Lesson] = {}
        self.faults: list[str] = []
        for name, path in lesson_files(folder).items():
            try:
                self.lessons[name] = load_lesson(path)
            except InputError as error:
                self.faults.append(f"A lesson was left out. {error}")
        self.cards = {
            (name, card.id): card for name, lesson in self.lessons.items() for card in lesson.cards
        }
        self.places = list(self.cards)
        self.titles = {
            name: f"{number}. {lesson.title}"
            for number, (name, lesson) in enumerate(self.lessons.items(), start=1)
        }

    def card(self, set_up: SetUp) -> Card:
        return self.cards[place_of(set_up)]

    def resume(self, set_up: SetUp) -> tuple[SetUp, str]:
        """Any set-up as one with a card open, and a notice if that is not quite what it asked."""
        name, card_id = place = place_of(set_up)
        if place not in self.cards:
            successors = {(of, card.replaces): card.id for (of, _), card in self.cards.items()}
            if place in successors:
                return self.open(set_up, name, successors[place]), ""
            notice = f"There is no card {card_id} of {brief(name)} here." if name else ""
            return self.open(set_up, *self.places[0]), notice
        card, hidden = self.card(set_up), VIEW["hidden"].of(set_up)
        has_other_arms = len(set_up.problem.names) != len(card.problem.names)
        if card.by_hand and has_other_arms and "arms" in hidden:  # too many have no buttons
            set_up = VIEW["hidden"].into(set_up, [panel for panel in hidden if panel != "arms"])
        if card.by_hand and set_up.horizon > MAX_MANUAL_PULLS:
            notice = f"A game has at most {MAX_MANUAL_PULLS} pulls."
            return replace(set_up, horizon=MAX_MANUAL_PULLS), notice
        return set_up, ""

    def picks(self, set_up: SetUp) -> tuple[int, ...] | None:
        """The arms pulled by hand, as far as the stage allows them. None if there is no game."""
        if not self.card(set_up).by_hand:
            return None
        arms = range(len(set_up.problem.names))
        return tuple(arm for arm in PICKS.of(set_up) if arm in arms)[: set_up.horizon]

    def open(self, set_up: SetUp, name: str, card_id: int = 0) -> SetUp:
        """A card on its own stage, by default the lesson's first. A game goes on as it was left."""
        self._keep_work(set_up)
        card = self.cards[name, card_id] if card_id else self.lessons[name].cards[0]
        game = set_up if LESSON.of(set_up) == name else None
        if card.by_hand and not (game and self._has_pulls(game)):
            game = self._recall("game", name) or game
        options: list[tuple[Option[Any], Any]] = [
            *((lasting, lasting.of(set_up)) for lasting in (OWN_LINK, VIEW["speed"])),
            (LESSON, name),
            (CARD, card.id),
            (PICKS, game and PICKS.of(game)),
            (TRUTH, card.truth),
            (BAND, card.band),
            (RIVAL, card.rival_key or None),
            (VIEW["hidden"], card.hidden),
            (VIEW["logTime"], card.log_time),
        ]
        opened = card.set_up
        for option, value in options:
            opened = option.into(opened, value)
        if not card.by_hand:
            return opened
        # The player's own luck or problem stays with the game, unless this card brings another.
        if game and self._is_game(game) and _world(self.card(game).set_up) == _world(opened):
            opened = replace(opened, **_world(game))
        return self._at_last_pull(opened)

    def moved(self, set_up: SetUp, move: Mapping[str, Any]) -> SetUp:
        """After a "turn" of −1, 1 or 0 (afresh), the "pull" of an arm, "again" or "undo"."""
        name, picks = LESSON.of(set_up), self.picks(set_up)
        if "turn" in move:
            return self._turned(set_up, whole_number("A turn", move["turn"], -1, 1))
        if "undo" in move:
            if (earlier := self.undone(set_up)) is None:
                return set_up
            self.keep(f"undo.{name}", set_up if picks else None)
            self._keep_work(set_up)
            return earlier
        if picks is None:  # a click that was on its way when the card turned
            return set_up
        if "again" in move:
            if picks:
                self.keep(f"undo.{name}", set_up)
            self.keep(f"game.{name}", None)
            set_up, picks = replace(set_up, seed=(set_up.seed + 1) % MAX_PAGE_SEED, run=0), ()
        else:
            picks += (whole_number("The arm", move["pull"], 0, len(set_up.problem.names) - 1),)
        return self._at_last_pull(PICKS.into(set_up, picks[: set_up.horizon]))

    def undone(self, set_up: SetUp) -> SetUp | None:
        """The last game, formula or problem that the visitor made in this lesson and then left."""
        earlier = self._recall("undo", LESSON.of(set_up))
        return earlier if earlier and self._is_game(earlier) == self._is_game(set_up) else None

    def intended(self, set_up: SetUp) -> SetUp:
        """The stage that the open card speaks of. A game's luck and length are the player's own."""
        card = self.card(set_up)
        if not card.by_hand:
            return card.set_up
        return replace(card.set_up, horizon=set_up.horizon, seed=set_up.seed, run=set_up.run)

    def _turned(self, set_up: SetUp, direction: int) -> SetUp:
        at = min(max(self.places.index(place_of(set_up)) + direction, 0), len(self.places) - 1)
        if not direction and self._is_game(set_up) and self._has_work(set_up):
            self.keep(f"undo.{LESSON.of(set_up)}", set_up)
            set_up = replace(self.intended(set_up), controls=set_up.controls)
        return self.open(set_up, *self.places[at])

    def _keep_work(self, set_up: SetUp) -> None:
        name = LESSON.of(set_up)
        if self._has_pulls(set_up):
            self.keep(f"game.{name}", set_up)
        elif place_of(set_up) in self.cards and self._has_work(set_up):
            self.keep(f"undo.{name}", set_up)

    def _has_work(self, set_up: SetUp) -> bool:
        own = self.card(set_up).set_up
        made = "problem", "changes", "formulas"
        return any(getattr(set_up, part) != getattr(own, part) for part in made)

    def _is_game(self, set_up: SetUp) -> bool:
        return place_of(set_up) in self.cards and self.card(set_up).by_hand

    def _has_pulls(self, set_up: SetUp) -> bool:
        return self._is_game(set_up) and bool(self.picks(set_up))

    def _recall(self, kind: str, name: str) -> SetUp | None:
        """Unless its card has since gone from the lesson's file."""
        kept = self.recall(f"{kind}.{name}")
        return kept if kept and place_of(kept) in self.cards else None

    def _at_last_pull(self, set_up: SetUp) -> SetUp:
        return replace(set_up, step=len(self.picks(set_up) or ()))


def place_of(set_up: SetUp) -> Place:
    return LESSON.of(set_up), CARD.of(set_up)


def _world(set_up: SetUp) -> dict[str, Any]:
    """All that decides what each pull pays."""
    parts = "problem", "changes", "horizon", "seed", "run"
    return {part: getattr(set_up, part) for part in parts}
