"""Shortcuts: quicker ways to the very same pulls.

Most pulls go to the leader, and by a wide margin. So after a step that chose the leader, a shortcut
turns that margin into a promise: the leader is chosen for so many more steps, as long as its
estimate stays at or above a floor. The loop then only draws rewards.

Explorations come in streaks. So after a step that chose another arm, a shortcut gives a ceiling:
that arm is chosen again as long as its score stays below it. The loop then scores that arm alone.

Between those, a shortcut may follow on from the last step's scores, and not work them out afresh.

An algorithm needs no entry here; without one, every step is worked out.
"""

from collections.abc import Callable
from typing import NamedTuple

from bandits.algorithms.state import Choice, State
from bandits.engine.fast.shortcuts import bounds, indices
from bandits.engine.fast.shortcuts.following import imed_follow
from bandits.engine.fast.shortcuts.promise import (
    Promise,
    no_ceiling,
    no_following,
    no_promise,
    same_rule,
)


class Shortcut(NamedTuple):
    # These two are called at step t, before its pull, while the step's scores are fresh.
    promise: Callable[[State, int, Choice], Promise] = no_promise
    ceiling: Callable[[State, int, Choice], float] = no_ceiling
    # Given the last choice, its leader's estimate then, and how far the scores have been moved
    # since the algorithm gave them: the next arm or UNSURE, and that distance now.
    follow: Callable[[State, int, Choice, float, float], tuple[int, float]] = no_following
    # The rule of a promised step, given that of the promising one and the steps led before.
    rule: Callable[[State, int, int], int] = same_rule


SHORTCUTS = {
    "imed-ub": Shortcut(indices.imed_promise, indices.imed_ceiling, imed_follow),
    "imed": Shortcut(indices.imed_promise, indices.imed_ceiling, imed_follow),
    "ossb": Shortcut(indices.ossb_promise, indices.ossb_ceiling),
    "dmed": Shortcut(indices.dmed_promise),
    "osub": Shortcut(bounds.osub_promise, rule=bounds.osub_rule),
    "kl-ucb": Shortcut(bounds.kl_ucb_promise),
}
