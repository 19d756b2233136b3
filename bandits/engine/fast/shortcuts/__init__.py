"""Shortcuts: quicker ways to the very same pulls.

Most pulls go to the leader, and by a wide margin. So after a step that chose the leader, a shortcut
turns that margin into a safe run: the leader is chosen for so many more steps, as long as its
estimate stays at or above a floor. The loop then only draws rewards.

Explorations come in streaks. So after a step that chose another arm, a shortcut gives a ceiling:
that arm is chosen again as long as its score stays below it. The loop then scores that arm alone.

Between those, a shortcut may follow on from the last step's scores, and not work them out afresh.
"""

from bandits.engine.fast.shortcuts import bounds, indices
from bandits.engine.fast.shortcuts.following import imed_follow
from bandits.engine.fast.shortcuts.loop import Shortcuts

# By the name that derivation.py gives an algorithm's code.
SHORTCUTS = {
    "imed-ub": Shortcuts(indices.imed_safe_run, indices.imed_ceiling, imed_follow),
    "imed": Shortcuts(indices.imed_safe_run, indices.imed_ceiling, imed_follow),
    "ossb": Shortcuts(indices.ossb_safe_run, indices.ossb_ceiling),
    "dmed": Shortcuts(indices.dmed_safe_run),
    "osub": Shortcuts(bounds.osub_safe_run, rule=bounds.osub_rule),
    "kl-ucb": Shortcuts(bounds.kl_ucb_safe_run),
}
