"""Ask the pool for the band of many runs behind the one on the stage."""

from typing import Any, NamedTuple

from bandits.errors import InputError
from bandits.player.view import BAND_RUNS
from bandits.set_up import SetUp
from bandits.stage.header import band_of, band_set_up
from bandits.ui.jobs import jobs
from bandits.ui.jobs.job import jobs_for

_WAIT_SECONDS = 0.1
_FEWEST_RUNS = 5


class BandStatus(NamedTuple):
    band: dict[str, Any] | None = None  # of the runs so far
    notice: str = ""
    is_waiting: bool = False


def request(set_up: SetUp, has_switch: bool) -> BandStatus:
    try:
        wanted = jobs_for(band_set_up(set_up), [set_up.algorithm], BAND_RUNS)
        work = jobs.request("band", wanted, _WAIT_SECONDS)
    except InputError as error:
        return BandStatus(notice=f"No band. {error}")
    notice = ""
    if work.seconds_left > 3:
        way_out = " Turn it off in Options to stop." if has_switch else ""
        notice = f"The band needs {jobs.duration(work.seconds_left)}.{way_out}"
    batch = work.batches[0]
    if batch is None or batch.runs < _FEWEST_RUNS:
        return BandStatus(None, notice, is_waiting=True)
    return BandStatus(band_of(batch), notice, not work.is_done)
