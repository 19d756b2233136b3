"""The frames that the player asks for while it plays, and while a mean is dragged."""

import time
from dataclasses import replace
from typing import Any

from bandits.engine.results import Progress
from bandits.errors import InputError, whole_number
from bandits.player.frames import frames
from bandits.player.packing import pack
from bandits.player.scene import scene
from bandits.player.steps import batch_size
from bandits.stage.runs import RunSpec

REBUILD_SECONDS = 3.0  # to make a run again that the cache has dropped

_PREVIEW_SECONDS = 0.5
_MOST_EDITS = 32


def more_frames(spec: RunSpec, asked: dict[str, Any], seconds: float = REBUILD_SECONDS) -> bytes:
    """The frames at `asked["steps"]`. Like `preview`, it raises TimeoutError after `seconds`."""
    run_view = spec.build(deadline(seconds))
    listed = _listed(asked, "steps", batch_size(run_view) + 1)
    steps = [whole_number("A step", step, 0, run_view.run.horizon) for step in listed]
    return pack(frames(run_view, steps))


def preview(
    spec: RunSpec, asked: dict[str, Any], seconds: float = _PREVIEW_SECONDS
) -> bytes | None:
    """One frame under a changed set-up. The run is the same up to there if it is cut just after."""
    set_up = spec.set_up
    step = whole_number("The step", asked.get("step"), 0, set_up.horizon)
    for edit in _listed(asked, "edits", _MOST_EDITS):
        set_up = set_up.edited(edit)
    short = replace(spec, set_up=replace(set_up, horizon=min(step + 1, set_up.horizon)))
    if spec.has_class:  # to stop one is to kill its process, and the next takes a while to start
        seconds = max(seconds, REBUILD_SECONDS)
    try:
        run_view = short.build(deadline(seconds), keep=False)
        return pack(frames(run_view, [step]), scene=scene(run_view, set_up.horizon))
    except InputError:  # the page will say what is wrong once the edit is made
        return None


def deadline(seconds: float) -> Progress:
    """A `progress` that stops unfinished work with TimeoutError after so long."""
    end = time.monotonic() + seconds

    def check(share: float) -> None:
        if share < 1 and time.monotonic() > end:
            raise TimeoutError

    return check


def _listed(asked: dict[str, Any], field: str, most: int) -> list[Any]:
    values = asked.get(field)
    if not isinstance(values, list) or not 0 < len(values) <= most:
        raise InputError(f"{field} must be a list of 1 to {most:,} items.")
    return values
