"""One visitor's set-up on the site: what each event does to it, and what the page then shows.

The command makes a `Visit`, asks it for the screens to record, and pickles it for the worker.
"""

from dataclasses import replace
from typing import Any

from bandits.errors import InputError
from bandits.files import links
from bandits.forms import formulas, problems, undo
from bandits.forms.kept import KeptItems
from bandits.forms.sliders import slider_sets
from bandits.lessons.content import card_content, card_spec
from bandits.lessons.course import LESSON, MOVES, Course, Place, place_of
from bandits.lessons.facts import Telling
from bandits.set_up import SetUp
from bandits.stage.header import band_set_up, header, wants_band
from bandits.stage.options import BAND, TRUTH, with_move
from bandits.stage.runs import RunSpec, spec_of
from bandits.website import fields, limits

_CELLS_A_REQUEST = 2_000  # few, since a drag waits behind each request for frames


class Visit:
    def __init__(self, opening: SetUp, lessons: str | None = None) -> None:
        self.kept = KeptItems()
        self.course = Course(lessons, self.kept.put, self.kept.get_set_up)
        self.tellings: dict[Place, Telling] = {}  # `record` fills in these three
        self.recordings: dict[str, str] = {}  # their files' names, by `recording_key`
        self.bands: dict[str, dict[str, Any]] = {}  # by `band_key`
        self.opening = self.set_up = (
            self.course.resume(opening)[0] if _is_lesson(opening) else opening
        )
        self.event = self.seek = ""  # the last event's id, and that of the last to move the stage
        self.last_edit = 0
        self.editor: dict[str, Any] = {"open": None, "refused": None}
        self.notices: list[str] = []
        self.offer: tuple[str, str, object] | None = None  # a notice's button, and its event

    @property
    def is_lesson(self) -> bool:
        return _is_lesson(self.set_up)

    def spec(self, set_up: SetUp) -> RunSpec:
        return card_spec(self.course, set_up) if _is_lesson(set_up) else spec_of(set_up)

    def recording(self, set_up: SetUp) -> str | None:
        return self.recordings.get(recording_key(self.spec(set_up)))

    def band(self, set_up: SetUp) -> dict[str, Any] | None:
        return self.bands.get(band_key(set_up))

    def handle(self, name: str, value: Any, event: str) -> None:
        """What cannot be done is said in a notice, and changes nothing."""
        self.event = event
        is_list = name in ("edits", "formulas")  # an outbox sends each edit until it is confirmed
        for each in [edit for edit in value if edit["id"] > self.last_edit] if is_list else [value]:
            if is_list:
                self.last_edit = each["id"]
            try:
                self._handle(name, each)
            except InputError as error:
                self.notices.append(str(error))

    def _handle(self, name: str, value: Any) -> None:
        match name:
            case "start":
                self.kept.take_back(value["kept"])
                self._open_link(value["query"])
            case "link":
                self._open_link(value)
            case "page" if (value == "learn") != self.is_lesson:
                self._switch_page()
            case "lesson" if value in self.course.lessons:
                self.go_to(self.course.open(self.set_up, value))
            case "edits" if self.is_lesson and value.keys() & MOVES:
                self.go_to(self.course.moved(self.set_up, value))
            case "edits" if not value.keys() & MOVES:
                self.change(self.set_up.edited(value))
            case "formulas":
                set_up, self.editor["refused"] = formulas.edited(self.set_up, value)
                self.change(set_up)
            case "truth":
                self.change(TRUTH.into(self.set_up, value))
            case "moved" if value["seek"] == self.seek:
                self.set_up = with_move(self.set_up, value)
            case "field":
                for field in (field for row in fields.rows(self) for field in row):
                    if field.label == value["label"]:
                        field.change(value["value"])
            case "rescale":
                self.change(problems.with_family(self.set_up, value, rescale=True), is_edit=False)
            case "undo" if kept := self.kept.get_set_up(value):
                self.restore(value, kept)

    def change(self, set_up: SetUp, is_edit: bool = True) -> None:
        """Take up an edited set-up, with a way back to what it has lost. The step stays."""
        set_up = self._within_limits(set_up)
        if (removal := undo.record(self.kept, self.set_up, set_up, is_edit)) and removal[0]:
            self.notices.append(removal[0])
            self.offer = "Undo", "undo", removal[1]
        self.set_up = set_up

    def go_to(self, set_up: SetUp) -> None:
        """Take up another set-up, and send the stage to its step."""
        self.set_up, self.seek = self._within_limits(set_up), self.event

    def give_up(self, earlier: SetUp) -> None:
        """Stop waiting for this set-up's run, and go back to one that has been played."""
        self.notices.append("Stopped, and back at the last run.")
        self.offer = "Start again", "link", links.whole_query(self.set_up)
        self.set_up = earlier

    def restore(self, name: str, kept: SetUp) -> None:
        self.change(undo.restored(self.set_up, kept), is_edit=False)
        self.kept.put(name, None)

    def open_formula(self, set_up: SetUp) -> None:
        self.change(set_up)
        self.editor["open"] = {"key": set_up.algorithm, "id": self.event}

    def change_family(self, family: str) -> None:
        try:
            self.change(problems.with_family(self.set_up, family))
        except InputError:
            self.offer = "Rescale the means to fit", "rescale", family
            raise

    def screen(self, shown: SetUp | None = None, error: str = "") -> dict[str, Any]:
        """All that site.js draws but the run's frames. After an `error` the stage has `shown`."""
        set_up, shown = self.set_up, shown or self.set_up
        spec, edits = self.spec(shown), {"lastEdit": self.last_edit}
        card = self.course.card(set_up) if self.is_lesson else None
        stage = header(
            spec,
            set_up,
            self.seek,
            card=card and card_content(self.course, set_up, self.tellings[place_of(set_up)]),
            band=self.band(shown) if wants_band(spec) else None,
            batch=max(_CELLS_A_REQUEST // len(shown.problem.names), 20),
            error=error,
            **edits,
        )
        if not (link := links.write_link(set_up)).whole:
            self.kept.put("large", undo.only_problem(set_up))
        return {
            "query": link.query,
            "lesson": LESSON.of(set_up),
            "hasSideBar": card.side_bar if card else True,
            "fields": [[field.data() for field in row] for row in fields.rows(self)],
            "sliders": {"sets": slider_sets(set_up, TRUTH.of(set_up)), "onStage": True} | edits,
            "formulas": formulas.editor_data(set_up) | self.editor | edits,
            "stage": stage if limits.can_compute(shown) else stage | {"address": ""},
            "showsTruth": spec.truth,
            "recording": self.recording(shown),
        }

    def take_notice(self) -> dict[str, Any] | None:
        notice = {"text": " ".join(dict.fromkeys(self.notices)), "offer": self.offer}
        self.notices, self.offer = [], None
        return notice if notice["text"] else None

    def _switch_page(self) -> None:
        """Lessons have a set-up of their own, so that taking one costs nobody their problem."""
        leaving, coming = ("lesson", "own") if self.is_lesson else ("own", "lesson")
        self.kept.put(leaving, self.set_up)
        first = self.opening if _is_lesson(self.opening) != self.is_lesson else SetUp()
        set_up = self.kept.get_set_up(coming) or first
        self.go_to(set_up if self.is_lesson else self.course.resume(set_up)[0])

    def _open_link(self, query: str) -> None:
        self.seek = self.event
        if not (given := links.link_fields(query)):
            return
        digest = links.missing_problem(given)
        held = [self.opening, *filter(None, [self.kept.get_set_up("large")])]
        stand_in = next((one for one in held if links.large_digest(one) == digest), None)
        if digest and not stand_in:
            self.notices.append("The link’s problem was too large for it, so this is another.")
        set_up = links.read_link(given, (stand_in or self.opening).problem)
        set_up = replace(set_up, changes=stand_in.changes) if stand_in else set_up
        set_up, left_out = limits.without_classes(set_up)
        self.notices += left_out
        if limits.is_for_other_pages(set_up):
            self.notices.append("The link also sets pages that only the dashboard has.")
        try:
            self.go_to(set_up)
        except InputError as error:
            self.notices.append(f"{error} Here is the rest of the link, on another problem.")
            self.go_to(set_up.with_problem(SetUp().problem))

    def _within_limits(self, set_up: SetUp) -> SetUp:
        if _is_lesson(set_up):
            set_up, notice = self.course.resume(set_up)
            self.notices += filter(None, [notice])
        if not self.recording(set_up):
            limits.check_arms(set_up)
            if set_up.horizon > (most := limits.MAX_SITE_HORIZON):
                set_up = replace(set_up, horizon=most, step=min(set_up.step, most))
                self.notices.append(f"The horizon is now {most:,}, the most that a site computes.")
        if BAND.of(set_up) and not self.band(set_up):
            set_up = BAND.into(set_up, False)
            self.notices.append("The band is hidden: a site has only the bands that it recorded.")
        return set_up


def recording_key(spec: RunSpec) -> str:
    """A recording holds the truth, and the page hides it."""
    return replace(spec, truth=True).token


def band_key(set_up: SetUp) -> str:
    return repr(band_set_up(set_up).cache_key(set_up.algorithm))


def _is_lesson(set_up: SetUp) -> bool:
    return bool(LESSON.of(set_up))
