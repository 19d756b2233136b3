"""The band of many runs behind the one on the stage."""

from typing import Any, NamedTuple

from bandits.errors import InputError
from bandits.experiments.statistics import median_band
from bandits.player.view import BAND_RUNS
from bandits.set_up import SetUp
from bandits.ui.jobs import jobs
from bandits.ui.jobs.job import jobs_for

_WAIT_SECONDS = 0.1


class BandStatus(NamedTuple):
    band: dict[str, Any] | None = None  # of the runs so far, as the player's types.js has it
    notice: str = ""
    is_waiting: bool = False


def request(set_up: SetUp) -> BandStatus:
    try:
        work = jobs.request("band", jobs_for(set_up, [set_up.algorithm], BAND_RUNS), _WAIT_SECONDS)
    except InputError as error:
        return BandStatus(notice=f"No band. {error}")
    notice = ""
    if work.seconds_left > 3:
        notice = f"The band needs {jobs.duration(work.seconds_left)}. Turn it off to stop."
    batch = work.batches[0]
    if batch is None or batch.runs < 5:
        return BandStatus(None, notice, is_waiting=True)
    median, low, high = median_band(batch.regret)
    band = {
        "times": batch.times.tolist(),
        "median": median.tolist(),
        "low": low.tolist(),
        "high": high.tolist(),
        "label": f"middle 80% of {batch.runs} runs{'' if work.is_done else ' so far'}",
    }
    return BandStatus(band, notice, not work.is_done)
