"""A game's graph in the form that the stage draws."""

import math
from functools import lru_cache
from typing import Any

from bandits.engine.trace import trace
from bandits.jit import uncompiled
from bandits.player.scene import scene
from bandits.player.view import RunView
from bandits.problem import Problem


@lru_cache(maxsize=16)
def game_scene(problem: Problem, *, truth: bool) -> dict[str, Any]:
    """The scene of a run played by hand. Without `truth`, nothing in it depends on the means."""
    if not truth:  # even the number of decimals would say how far apart the means are
        field = "means" if problem.payoffs is None else "chances"
        level = math.sqrt(problem.variance) if problem.variance else 0.25
        problem = problem.replace(**{field: [level] * len(problem.names)})
    with uncompiled():
        view = RunView(trace(problem, horizon=1), truth=truth, manual_pulls=0)
        return scene(view) | {"caption": ""}
