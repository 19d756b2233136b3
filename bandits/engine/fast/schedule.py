"""The means of every run and moment as compiled code takes them, and how it keeps up with them."""

from typing import NamedTuple

import numpy as np

from bandits.arrays import Floats, Ints
from bandits.engine.changes import law_means
from bandits.engine.environment import landmarks_of
from bandits.engine.fast.streams import Streams, fill_stream
from bandits.engine.world import World
from bandits.jit import Kernel, jitable
from bandits.rng import REWARD_STREAMS, stream_key

_NEVER = 2**62


class Schedule(NamedTuple):
    """The fields of `Streams` that can vary: a line for each run, or else for each stretch."""

    is_by_run: bool
    ends: Ints  # of the stretches between changes
    means: Floats
    gaps: Floats
    landmarks: Floats


def new_schedule(world: World, is_shifted: bool) -> Schedule:
    """If `is_shifted`, rewards are measured from the origin of their run's first means."""
    law, ends = world.problem.law, np.array([*world.changes, _NEVER], np.int64)
    if world.run_means is None:
        problems = world.problem, *world.changes.values()
        drawn, means = np.array([*map(law_means, problems)]), np.array([p.means for p in problems])
        landmarks, firsts = np.array([*map(landmarks_of, problems)]), means[:1]
    else:
        drawn, means = world.run_means, world.means_by_run
        landmarks, firsts = np.array([*map(law.landmarks, means)]), means
    origins = np.array([[law.origin(first) if is_shifted else 0.0] for first in firsts])
    gaps = means.max(axis=1, keepdims=True) - means
    return Schedule(world.run_means is not None, ends, drawn - origins, gaps, landmarks)


@jitable
def follow_schedule(schedule: Schedule, streams: Streams, row: int, t: int) -> int:
    """Give the streams the means of pull t + 1 of this row. Returns the step of the next change."""
    stretch = 0
    while schedule.ends[stretch] <= t:
        stretch += 1
    line = row if schedule.is_by_run else stretch
    for arm in range(len(streams.means)):
        streams.means[arm], streams.gaps[arm] = schedule.means[line, arm], schedule.gaps[line, arm]
        streams.landmarks[arm, 0] = schedule.landmarks[line, arm, 0]
        streams.landmarks[arm, 1] = schedule.landmarks[line, arm, 1]
    streams.ahead_of[0] = -1
    return schedule.ends[stretch]


def _draw_all(
    schedule: Schedule,
    streams: Streams,
    seed: int,
    run: int,
    bounds: Ints,
    out: Floats,
    scratch: Ints,
) -> None:
    """A run's rewards, one arm after another. An arm's in stretch i start at bounds[arm, i]."""
    for arm in range(len(bounds)):
        streams.keys[arm] = stream_key(seed, run, REWARD_STREAMS, arm)
    t = 0
    for stretch in range(len(schedule.ends)):
        t = follow_schedule(schedule, streams, 0, t)
        for arm in range(len(bounds)):
            end = bounds[arm, stretch + 1]
            for first in range(bounds[arm, stretch], end, len(scratch)):
                block = out[first : min(first + len(scratch), end)]
                fill_stream(streams, arm, first - bounds[arm, 0], block, scratch)


draw_all = Kernel(_draw_all, "draw_all")
