"""Learn: which card is open, and the stage that it sets."""

import os
from dataclasses import replace
from typing import Any

import streamlit as st

from bandits.errors import InputError, whole_number
from bandits.lessons import Card, Lesson, Telling, lesson_files, load_lesson, tell
from bandits.lessons.cards import FOLDER_VARIABLE, MAX_CARD_ID
from bandits.ui.learn.separate_set_up import OWN_SET_UP
from bandits.ui.live import options, stage
from bandits.ui.live.runs import RunSpec
from bandits.ui.shell import edits, session
from bandits.ui.shell.controls import Control, whole
from bandits.ui.shell.text import plain

LESSON = Control("lesson", "", str)
CARD = whole("card", 1, 1, MAX_CARD_ID)  # its id
PICKS: Control[tuple[int, ...]] = Control(
    "picks",
    (),
    lambda text: tuple(map(int, text.split(","))),
    lambda arms: ",".join(map(str, arms)),
)

_UNDER_THE_CARD = ("regret", "code")  # the panels whose place a picture takes


def start() -> None:
    """Read the lessons and open a card. Call it before the side bar, which shows its set-up."""
    st.session_state["course"] = Course()


def current() -> "Course":
    if "course" not in st.session_state:
        start()
    course: Course = st.session_state.pop("course")
    return course


class Course:
    """The lessons, and the visitor's place among them."""

    def __init__(self) -> None:
        self.lessons: dict[str, Lesson] = {}
        self.faults: list[str] = []
        for name, path in lesson_files(os.environ.get(FOLDER_VARIABLE)).items():
            try:
                self.lessons[name] = load_lesson(path)
            except InputError as error:
                self.faults.append(str(error))
        self.cards = {
            (name, card.id): card for name, lesson in self.lessons.items() for card in lesson.cards
        }
        self.places = list(self.cards)
        if self.place not in self.cards:
            self._open_instead(*self.place)

    def _open_instead(self, name: str, missing: int) -> None:
        """The card that replaces the one in a link, or else the first of all."""
        successors = {(of, card.replaces): (of, card.id) for (of, _), card in self.cards.items()}
        if name and (name, missing) not in successors:
            st.toast(plain(f"This server has no card {missing} of “{name[:40]}”."))
        self.open(*successors.get((name, missing), self.places[0]))

    @property
    def place(self) -> tuple[str, int]:
        return LESSON.value, CARD.value

    @property
    def lesson(self) -> Lesson:
        return self.lessons[LESSON.value]

    @property
    def card(self) -> Card:
        return self.cards[self.place]

    @property
    def picks(self) -> tuple[int, ...]:
        """The arms pulled by hand, as far as the problem and horizon now allow them."""
        set_up = session.current()
        arms = min(len(set_up.problem.names), len(self.card.problem.names))
        allowed = [arm for arm in PICKS.value if 0 <= arm < arms]
        return tuple(allowed[: min(set_up.horizon, self.card.horizon)])

    def open(self, name: str, card_id: int = 0, picks: tuple[int, ...] = ()) -> None:
        """A card on its own stage: by default, the lesson's first."""
        card = self.cards[name, card_id] if card_id else self.lessons[name].cards[0]
        kept = OWN_SET_UP.value, options.VIEW["speed"].value
        session.replace_all(replace(card.set_up, step=len(picks) if card.by_hand else card.step))
        settings: list[tuple[Control[Any], Any]] = [
            (OWN_SET_UP, kept[0]),
            (options.VIEW["speed"], kept[1]),
            (LESSON, name),
            (CARD, card.id),
            (PICKS, picks),
            (options.TRUTH, card.truth),
            (options.BAND, card.band),
            (options.RIVAL, card.rival or None),
            (
                options.VIEW["hidden"],
                [*dict.fromkeys(card.hide + _UNDER_THE_CARD * bool(card.picture))],
            ),
            (options.VIEW["logTime"], card.log_time),
        ]
        for control, value in settings:
            control.set(value)

    def handle(self, edit: dict[str, Any]) -> None:
        if "turn" in edit:
            self.turn(whole_number("A turn", edit["turn"], -1, 1))
        elif "pull" in edit:
            PICKS.set((*self.picks, whole_number("The arm", edit["pull"], 0, 10_000)))
            session.change(step=len(self.picks))
        else:
            edits.change_means(edit)

    def turn(self, direction: int) -> None:
        """To the next card or the last. A turn of 0 sets this card's stage afresh."""
        at = min(max(self.places.index(self.place) + direction, 0), len(self.places) - 1)
        name, card_id = self.places[at]
        self.open(name, card_id, PICKS.value if direction and name == LESSON.value else ())

    def show_menu(self) -> None:
        titles = {
            name: plain(f"{number}. {lesson.title}")
            for number, (name, lesson) in enumerate(self.lessons.items(), start=1)
        }
        st.menu_button(
            "Lessons",
            titles,
            format_func=titles.__getitem__,
            key="lessons",
            type="tertiary",
            on_click=lambda: self.open(st.session_state.get("lessons") or LESSON.value),
        )

    def show_stage(self) -> None:
        card, spec = self.card, options.spec()
        intended = RunSpec(card.set_up, card.rival or None, card.truth)
        if card.by_hand:
            spec = replace(spec, rival=card.rival or None, picks=self.picks)
            intended = replace(intended, picks=self.picks)
        telling = self._tell()
        flags = (f"⚠ Not true here: {claim}" for claim in telling.false_claims)
        content = {
            "lesson": self.lesson.title,
            "text": " ".join([telling.text, *flags]),
            "showsBound": card.bound,
            "arms": telling.arms,
            "picture": telling.picture and telling.picture._asdict(),
            "panel": "picture" if telling.picture else card.panel,
            "number": self.lesson.cards.index(card) + 1,
            "count": len(self.lesson.cards),
            # By hand, the way back to the start is always on offer once there is a pull to undo.
            "step": 0 if card.by_hand else card.step,
            "isChanged": spec.token != intended.token,
            "isFirst": self.place == self.places[0],
            "isLast": self.place == self.places[-1],
        }
        stage.show(spec, content, self.handle)

    def _tell(self) -> Telling:
        try:
            return tell(self.card, self.picks if self.card.by_hand else ())
        except InputError as error:
            return Telling(f"⚠ {error}", ())
