"""The chart of curves, and the route by which it follows a slider's drag with no rerun."""

import hashlib
import time
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from bandits.caching import SharedCache
from bandits.charts import regret
from bandits.charts.chart import Chart
from bandits.engine.batch import Batch
from bandits.errors import whole_number
from bandits.problem import bytes_held
from bandits.set_up import SetUp
from bandits.ui.jobs import jobs
from bandits.ui.jobs.job import jobs_for
from bandits.ui.server.json_routes import json_route
from bandits.ui.shell import figures
from bandits.ui.shell.components import mount

_PATH = "/_compare/{token}/preview"
# Of work in each round. The first keeps up with the drag; the rest sharpen a slider held still.
_ROUND_SECONDS = (0.016, 0.15, 0.8)
_GRACE_SECONDS = 0.5  # beyond a round's own, after which it answers with the runs that it has


@dataclass(frozen=True)
class CurveSpec:
    """All that it takes to draw a visitor's curves again."""

    set_up: SetUp
    algorithms: Sequence[str]  # keys
    runs: int
    plot: str
    average: str
    log_time: bool

    def chart(self, set_up: SetUp, batches: Sequence[Batch]) -> Chart:
        return regret.PLOTS[self.plot](
            set_up.problem, set_up.horizon, batches, self.average, self.log_time
        )


_specs: SharedCache[CurveSpec] = SharedCache(60_000_000)


def follow_sliders(spec: CurveSpec) -> None:
    """Call it after the figures, in their container. Each call ends the preview before it."""
    token = hashlib.sha256(jobs.visitor_id().encode()).hexdigest()[:32]
    _specs.put(token, spec, bytes_held(spec.set_up.problem))
    mount(
        "ui/compare/assets/preview.js",
        key="compare_preview",
        data={"path": _PATH.format(token=token), "rerun": time.monotonic()},
    )


def _preview(asked: dict[str, Any], token: str) -> dict[str, Any] | None:
    """The curves after {"edit": as a slider sends it}, from the runs that this "round" affords."""
    if (spec := _specs.get(token)) is None:
        return None
    turn = whole_number("The round", asked.get("round"), 0, len(_ROUND_SECONDS) - 1)
    set_up, seconds = spec.set_up.edited(asked.get("edit", "")), _ROUND_SECONDS[turn]
    # Costed before the edit, so that every position shows the same runs and the curves glide.
    cost = sum(job.seconds_a_run for job in jobs_for(spec.set_up, spec.algorithms, 1))
    runs = min(max(int(seconds / cost), 1), spec.runs)
    deadline = time.monotonic() + seconds + _GRACE_SECONDS
    wanted = jobs_for(set_up, spec.algorithms, runs)
    jobs.POOL.submit(token, wanted, lambda: time.monotonic() < deadline)
    jobs.POOL.wait(token, seconds + _GRACE_SECONDS)
    batches = [batch for batch in jobs.POOL.status(wanted).batches if batch]
    if not batches:
        return None
    return {
        "figure": figures.data(spec.chart(set_up, batches), set_up.problem, set_up.seed),
        "isLast": runs == spec.runs or turn == len(_ROUND_SECONDS) - 1,
    }


ROUTES = [json_route(_PATH, _preview)]
