"""How many cores this process may use."""

import math
import os
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path

_MEMBERSHIP, _GROUPS = Path("/proc/self/cgroup"), Path("/sys/fs/cgroup")


def cores() -> int:
    """A container sees all of its host's cores, and is paused when it uses more than its quota."""
    seen = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return math.ceil(min(seen or 1, _quota()))


@cache
def _quota() -> float:
    return min(_quotas(), default=math.inf)


def _quotas() -> Iterator[float]:
    """In cores, for each Linux control group that holds this process and sets one."""
    with suppress(OSError, ValueError):
        for line in _MEMBERSHIP.read_text("utf-8").splitlines():
            _, controllers, path = line.split(":", 2)
            group = Path(path.lstrip("/"))
            for each in (group, *group.parents):
                if not controllers:  # version 2
                    yield from _read_quota(_GROUPS / each, "cpu.max")
                elif "cpu" in controllers.split(","):
                    folder = _GROUPS / "cpu" / each
                    yield from _read_quota(folder, "cpu.cfs_quota_us", "cpu.cfs_period_us")


def _read_quota(folder: Path, *names: str) -> Iterator[float]:
    """No quota is written as "max" or as -1."""
    with suppress(OSError, ValueError):
        quota, period = (
            int(word) for name in names for word in (folder / name).read_text("utf-8").split()
        )
        if quota > 0 and period > 0:
            yield quota / period
