"""The site's Python, as worker.js calls it. It stands where the dashboard has its server.

Nothing can interrupt a web worker. So all that may take long is a generator, which plays a run in
slices, and worker.js listens to the page between them.
"""

import json
import pickle
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

from bandits import jit
from bandits.errors import InputError
from bandits.forms import formulas
from bandits.player.steps import opening
from bandits.set_up import SetUp
from bandits.stage import answers
from bandits.stage.header import PREFIX
from bandits.stage.runs import RunSpec
from bandits.website.visit import Visit

VISIT_FILE = "visit.pickle"

_PREVIEW_SECONDS = 1.5

Task = Iterator[None]


class SiteWorker:
    """`post` hands the page a message as JSON, and perhaps the bytes of some frames."""

    def __init__(self, visit: Visit, post: Callable[[str, bytes | None], object]) -> None:
        self.visit, self._post = visit, post
        self.shown = visit.set_up  # on the stage; the visit's own may still be playing
        self.sent = ""  # the token of the run whose frames the page has
        self.playing: tuple[str, Iterator[float]] | None = None
        self.failed = "", ""  # the token of the last run that could not be played, and why
        self.is_stale = False
        self.requests: list[Task] = []

    @classmethod
    def from_file(cls, post: Callable[[str, bytes | None], object]) -> "SiteWorker":
        worker = cls(pickle.loads(Path(VISIT_FILE).read_bytes()), post)
        worker.requests.append(_warm_up())
        return worker

    def receive(self, text: str) -> None:
        message = json.loads(text)
        with jit.uncompiled():
            if "path" in message:
                self.requests.append(self._answer(**message))
                return
            self.visit.handle(message["name"], message["value"], message["id"])
            self.is_stale = True
            if message["name"] == "stop" and self.playing:
                self.visit.give_up(self.shown)

    def work(self) -> bool:
        """Do one slice of what is waiting. Returns whether more is."""
        with jit.uncompiled():
            if self.is_stale:
                self.is_stale = False
                self._draw()
            elif self.requests:  # the newest first, which is most likely a drag
                if next(task := self.requests.pop(), True) is None:
                    self.requests.append(task)
            elif self.playing:
                self._play_on(self.playing[1])
        return bool(self.is_stale or self.requests or self.playing)

    def _draw(self) -> None:
        """The side bar follows at once, and the stage as soon as it has its run."""
        spec = self.visit.spec(self.visit.set_up)
        if spec.token == self.sent or self.visit.recording(self.visit.set_up):
            self._show()
        elif spec.token == self.failed[0]:
            self.playing = None
            self._send_screen(self.visit.screen(self.shown, self.failed[1]))
        else:
            if not self.playing or self.playing[0] != spec.token:
                self.playing = spec.token, spec.play()
            self._send_screen(self.visit.screen() | {"stage": None})

    def _play_on(self, slices: Iterator[float]) -> None:
        set_up = self.visit.set_up
        spec = self.visit.spec(set_up)
        try:
            if (share := next(slices, None)) is None:
                self._show(opening(spec.build(), min(set_up.step, spec.last_step)))
            else:
                self._send({"progress": share, "text": f"Playing {set_up.horizon:,} pulls"})
        except InputError as error:  # a formula can fail at any step
            last = self.shown.label(self.shown.algorithm)
            kept = f"The stage still shows the last run that worked: {last}."
            self.failed = spec.token, f"{error}\n{kept}"
            self._draw()

    def _show(self, frames: bytes | None = None) -> None:
        self.shown, self.playing = self.visit.set_up, None
        self.sent = self.visit.spec(self.shown).token
        self._send_screen(self.visit.screen(), frames)

    def _answer(self, id: str, path: str, question: dict[str, Any]) -> Task:
        """With the statuses of ui/server/json_routes.py."""
        content, spec = None, self.visit.spec(self.shown)
        with suppress(TimeoutError, InputError):
            if path == formulas.READ_ROUTE:
                content = json.dumps(formulas.read(question)).encode()
            elif path == f"{PREFIX}/{spec.token}/preview":
                content = answers.preview(spec, question, _PREVIEW_SECONDS)
            elif path == f"{PREFIX}/{spec.token}/frames":
                for _ in spec.play():  # a recorded run has not been played here yet
                    yield
                    if self.playing or spec.token != self.sent:
                        break
                else:
                    content = answers.more_frames(spec, question)
        self._send({"id": id, "status": 204 if content is None else 200}, content)

    def _send_screen(self, screen: dict[str, Any], frames: bytes | None = None) -> None:
        more = {"notice": self.visit.take_notice(), "kept": self.visit.kept.written()}
        self._send({"screen": screen, "event": self.visit.event, **more}, frames)

    def _send(self, message: dict[str, Any], content: bytes | None = None) -> None:
        self._post(json.dumps(message), content)


def _warm_up() -> Task:
    """The browser compiles what is used often, so the first few drags would take twice as long."""
    for arm in range(6):
        with suppress(TimeoutError):
            answers.preview(RunSpec(SetUp()), {"step": 500, "edits": [{"arm": arm, "value": 0.3}]})
        yield
