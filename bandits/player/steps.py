"""Which frames to send: a few across the whole run, and all those near the present step."""

from typing import Any

import numpy as np

from bandits.player.frames import frames
from bandits.player.packing import pack
from bandits.player.scene import scene, spread_steps
from bandits.player.view import RunView

MOST_FRAMES = 25_000

_OPENING_CELLS = 2_500  # kept small, as every change of a slider waits for them
_BATCH_CELLS = 40_000
WHOLE_RUN_CELLS = 120_000


def opening(run_view: RunView, step: int, **header: Any) -> bytes:
    """The scene, and enough frames to start scrubbing and stepping at once."""
    horizon = run_view.run.horizon
    count = min(max(_OPENING_CELLS // len(run_view.run.problem.names), 24), 150)
    near = np.arange(step - count // 3, step + count)
    changes = [*run_view.run.changes] if run_view.truth else []
    columns = frames(run_view, [*spread_steps(horizon, count), *near, *changes])
    return pack(columns, scene=scene(run_view), batch=batch_size(run_view), **header)


def batch_size(run_view: RunView) -> int:
    """How many frames the player should ask for at a time. A small run comes whole."""
    arms, steps = len(run_view.run.problem.names), run_view.run.horizon + 1
    if steps * arms <= WHOLE_RUN_CELLS and steps <= MOST_FRAMES:
        return 2 * steps
    return min(max(_BATCH_CELLS // arms, 120), 2_000)
