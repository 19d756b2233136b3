"""What a page tells the player beside a run's frames."""

from dataclasses import replace
from typing import Any

from bandits.engine.batch import Batch
from bandits.experiments.statistics import median_band
from bandits.player.view import BAND_RUNS
from bandits.set_up import SetUp
from bandits.stage.options import BAND, VIEW
from bandits.stage.runs import RunSpec

PREFIX = "/_stage"


def header(spec: RunSpec, set_up: SetUp, seek: str, **more: Any) -> dict[str, Any]:
    """For `player.steps.opening`. `Header` in the player's types.js says what `more` may hold.

    `set_up` gives the step and the view. It is the spec's own, unless a newer one has failed.
    """
    return {
        "address": f"{PREFIX}/{spec.token}",
        "seek": {"step": min(set_up.step, spec.last_step), "name": seek},
        "view": {name: option.of(set_up) for name, option in VIEW.items()},
        **more,
    }


def wants_band(spec: RunSpec) -> bool:
    return BAND.of(spec.set_up) and spec.truth and spec.picks is None


def band_set_up(set_up: SetUp) -> SetUp:
    """Whose runs make the band. Behind a run on a random hill, all are on that same hill."""
    return replace(set_up, problem=set_up.problem_at(0), hills=False)


def band_of(batch: Batch) -> dict[str, Any]:
    """The band behind the run, from `BAND_RUNS` runs or from those that are done so far."""
    median, low, high = median_band(batch.regret)
    return {
        "times": batch.times.tolist(),
        "median": median.tolist(),
        "low": low.tolist(),
        "high": high.tolist(),
        "label": f"middle 80% of {batch.runs} runs{' so far' if batch.runs < BAND_RUNS else ''}",
    }
