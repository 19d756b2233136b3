"""A run whose arms a person picks."""

from collections.abc import Sequence
from dataclasses import replace

from bandits.engine.results import new_decisions
from bandits.engine.trace import Trace


def manual_play(run: Trace, arms: Sequence[int]) -> Trace:
    """These pulls on the same rewards as `run`. It has no leaders, and means nothing past them."""
    decisions = new_decisions(run.horizon + 1)
    decisions.arms[: len(arms)] = arms
    return replace(run, _definition=run.definition.base, _decisions=decisions)
