"""Undo and redo, bounded in steps and in size."""

from dataclasses import dataclass, field

from bandits.problem import Edge
from bandits.ui.draw.drawing.draft import Draft

MAX_STEPS = 200
MAX_ITEMS = 400_000  # arms and edges, over all the steps kept


@dataclass(frozen=True)
class Step:
    """A draft, and the edit that led to it."""

    draft: Draft
    label: str = ""  # completes "Undo: …"
    gesture: str | None = None  # the edits of one gesture undo as one
    # What the editor changed by itself, to be shown on the drawing.
    old_means: dict[int, float] = field(default_factory=dict)
    old_chances: dict[int, float] = field(default_factory=dict)
    new_edges: tuple[Edge, ...] = ()


class History:
    def __init__(self, draft: Draft) -> None:
        self.past: list[Step] = []
        self.now = Step(draft)
        self.future: list[Step] = []

    def record(self, step: Step) -> None:
        if step.draft == self.now.draft:
            return
        if step.gesture is None or step.gesture != self.now.gesture or self.future:
            self.past.append(self.now)
        self.now, self.future = step, []
        sizes = [len(old.draft.names) + len(old.draft.edges) for old in self.past]
        while len(sizes) > MAX_STEPS or sum(sizes) > MAX_ITEMS:
            del sizes[0], self.past[0]

    def undo(self) -> None:
        if self.past:
            self.future.append(self.now)
            self.now = self.past.pop()

    def redo(self) -> None:
        if self.future:
            self.past.append(self.now)
            self.now = self.future.pop()
