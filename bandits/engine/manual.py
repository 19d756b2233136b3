"""A run whose arms a person picks."""

from collections.abc import Sequence
from dataclasses import replace

from bandits.engine.loop import new_record
from bandits.engine.trace import Trace


def by_hand(run: Trace, arms: Sequence[int]) -> Trace:
    """These pulls on the same luck as `run`. It has no leaders, and means nothing past them."""
    record = new_record(run.horizon + 1)
    record.arms[: len(arms)] = arms
    return replace(run, _record=record)
