"""One visitor's editor: it takes edits from the browser, and follows the problem in use."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from bandits.errors import InputError
from bandits.presets import PRESETS
from bandits.problem import Problem
from bandits.set_up import adjustable
from bandits.ui.draw.drawing.draft import Draft
from bandits.ui.draw.drawing.edits import Edit, apply
from bandits.ui.draw.drawing.history import History, Step
from bandits.ui.draw.drawing.verdict import verdict


class EditorState:
    def __init__(self, problem: Problem) -> None:
        self.history = History(Draft.of(problem))
        self.in_use = problem  # the problem that the other pages have
        self.origin = self.draft.origin  # of the draft that it was
        self.unfinished: Draft | None = None  # the last that could not run, until it is mended
        self.error = ""  # why the last edit was not made
        self.wants_to_run = False
        self._last_edit = 0
        self._drawn: tuple[Draft, Problem | None] = (self.draft, problem)

    @property
    def draft(self) -> Draft:
        return self.history.now.draft

    @property
    def problem(self) -> Problem | None:
        """The draft as a problem, if it is one."""
        if self._drawn[0] is not self.draft:
            self._drawn = (self.draft, self.draft.problem())
        return self._drawn[1]

    def receive(self, edits: Iterable[Edit]) -> None:
        """Make each edit once, in order. The browser sends one again until it sees it taken."""
        for edit in edits:
            if edit["id"] <= self._last_edit:
                # Sent again from Draw, it has called the switch to Live off.
                if edit["kind"] == "run":
                    self.make(edit)
                continue
            self._last_edit, self.error = edit["id"], ""
            try:
                self.make(edit)
            except InputError as error:
                self.error = str(error)

    def make(self, edit: Edit) -> None:
        match edit["kind"]:
            case "undo":
                self.history.undo()
            case "redo":
                self.history.redo()
            case "run":
                self.wants_to_run = self.problem is not None
            case _:
                self.history.record(apply(self.draft, edit))

    def replace(self, problem: Problem) -> None:
        """Put a whole problem on the canvas, as one step that can be undone."""
        if problem != self.problem:
            self.history.record(Step(Draft.of(problem), f"open {problem.name or 'a problem'}"))
            self._drawn, self.error = (self.draft, problem), ""

    def restore(self, draft: Draft, is_shown: bool) -> None:
        """Take back an unfinished drawing: onto the canvas, or else one Undo away."""
        present = self.history.now
        if is_shown and draft.names:
            draft = replace(draft, origin=self.origin)
        self.history.record(Step(draft, "restore the drawing"))
        self.unfinished = draft
        if not is_shown:
            self.history.record(Step(present.draft, "leave the unfinished drawing"))

    def follow(self, problem: Problem) -> None:
        """Take up a change made elsewhere. New means or rewards leave a half-made drawing be."""
        old, self.in_use = self.in_use, problem
        if problem is old or problem == old:
            return
        graph = (problem.names, problem.edges, problem.positions)
        chosen = problem.name != old.name and problem.name in PRESETS
        has_payoffs = any(one.payoffs is not None for one in (old, problem, self.draft))
        is_new = chosen or graph != (old.names, old.edges, old.positions)
        if is_new or (has_payoffs and self.problem is None):
            self.replace(problem)
            self.origin = self.draft.origin
            return
        changed = zip(problem.names, adjustable(old), adjustable(problem), strict=True)
        values = {name: after for name, before, after in changed if after != before}
        draft = replace(
            self.draft,
            values=tuple(map(values.get, self.draft.names, self.draft.values)),
            payoffs=None if problem.payoffs is None else tuple(problem.payoffs.tolist()),
            unit=problem.unit,
            family=problem.family,
            variance=problem.variance,
            name=problem.name if self.problem else self.draft.name,
        )
        same_rewards = (problem.family, problem.variance) == (old.family, old.variance)
        label = "change the means" if same_rewards else "change the rewards"
        self.history.record(Step(draft, label, gesture=f"{label} of {list(values)[:2]}"))

    def note_unfinished(self) -> None:
        kept = self.unfinished
        if self.problem is None:
            self.unfinished = self.draft
        elif kept and (kept.origin == self.draft.origin or not kept.names):
            self.unfinished = None

    def data(self) -> dict[str, Any]:
        """All that assets/main.js shows."""
        history, draft = self.history, self.draft
        return {
            "lastEdit": self._last_edit,
            "layoutId": draft.layout_id,
            "names": draft.names,
            "means": draft.means,
            "payoffs": draft.payoffs,
            "chances": None if draft.payoffs is None else draft.values,
            "unit": draft.unit,
            "points": draft.points,
            "ends": [end for edge in draft.edges for end in edge],
            "range": (draft.law.lowest, max(draft.payoffs or [draft.law.highest])),
            "undo": history.now.label if history.past else None,
            "redo": history.future[-1].label if history.future else None,
            "error": self.error,
            "oldMeans": list(history.now.old_means.items()),
            "newEdges": history.now.new_edges,
            "verdict": verdict(history.now, self.problem),
        }
