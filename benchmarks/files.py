"""Reading takes time in step with size, and what is past a limit is refused at little cost.

    python -m benchmarks.files [--quick]

Times are CPU times. Memory is the peak that Python allocates, beyond the file's own bytes.
"""

import argparse
import csv
import io
import random
import time
import tracemalloc
from collections.abc import Callable
from datetime import datetime, timedelta
from functools import partial

from bandits import InputError, files
from bandits.files import links
from bandits.files.limits import MAX_BYTES, MEGABYTE
from benchmarks.report import row
from tests.files.samples import PAST_LIMITS, WRITERS, banded, link_that_unpacks_to, workbook

ARMS, EDGES = 5_000, 100_000
LOG_ROWS = 300_000
Work = Callable[[], object]


def seconds(work: Work, repeats: int) -> float:
    times = []
    for _ in range(repeats):
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return min(times)


def peak_bytes(work: Work) -> int:
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def refuse(work: Work) -> None:
    try:
        work()
    except InputError:
        return
    raise AssertionError("It was not refused.")


def reader(ending: str, shrink: int) -> tuple[Work, int]:
    content = WRITERS[ending](banded(ARMS // shrink, EDGES // shrink))
    peak = "arm0" if ending == "edges" else None
    return partial(files.read, files.Source(content, f"large.{ending}"), peak=peak), len(content)


def logs() -> dict[str, str]:
    rng = random.Random(0)
    start = datetime(2026, 3, 1)
    rows = [f"{n},{start + timedelta(seconds=n)},{rng.choice('ABC')}" for n in range(LOG_ROWS)]
    header = "user_id,timestamp,group,outcome\n"
    return {
        "0 and 1": header + "".join(f"{cells},{rng.randint(0, 1)}\n" for cells in rows),
        "measurements": header + "".join(f"{cells},{rng.gauss():.6f}\n" for cells in rows),
    }


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="time once, and leave memory out")
    quick = parser.parse_args().quick
    repeats, met, largest = 1 if quick else 3, [], {}
    print(f"Time an edge at {ARMS:,} arms and {EDGES:,} edges, against a tenth of that size")
    for ending in WRITERS:
        small = seconds(reader(ending, 10)[0], 3)
        work, size = reader(ending, 1)
        largest[ending] = large = seconds(work, repeats)
        detail = f"{large:.2f} s for {size / MEGABYTE:.1f} MB"
        met.append(row(f"  {ending}", large / small / 10, "≤", 2, detail))

    print(f"A log of {LOG_ROWS:,} rows and four columns, against Python's csv module splitting it")
    for name, text in logs().items():
        split = seconds(lambda text=text: list(csv.reader(io.StringIO(text))), 3)
        taken = seconds(partial(files.read, files.Source(text.encode())), repeats)
        detail = f"{taken:.2f} s for {len(text) / MEGABYTE:.1f} MB"
        met.append(row(f"  {name}", taken / split, "≤", 12, detail))

    print(f"A log of {LOG_ROWS // 10:,} rows as a workbook, against its CSV")
    lines = logs()["0 and 1"].splitlines()[: LOG_ROWS // 10 + 1]
    cells = [
        [int(cell) if cell.isdecimal() else cell for cell in line] for line in csv.reader(lines)
    ]
    book, plain = (
        seconds(partial(files.read, files.Source(content)), repeats)
        for content in (workbook(Log=cells), "\n".join(lines))
    )
    met.append(row("  xlsx", book / plain, "≤", 20, f"{book:.2f} s"))

    refusals: dict[str, Callable[[], Work]] = {
        name: lambda make=make: partial(files.read, files.Source(_as_bytes(make())))
        for name, (make, _) in PAST_LIMITS.items()
    }
    refusals["a link of 500 MB"] = lambda: partial(links.read_link, link_that_unpacks_to(500))
    print("Time to refuse, against reading the largest GraphML file above")
    peaks = {}
    for name, prepare in refusals.items():
        work = partial(refuse, prepare())
        taken = seconds(work, repeats)
        met.append(row(f"  {name}", taken / largest["graphml"], "≤", 2, f"{taken:.2f} s"))
        if not quick:
            peaks[name] = peak_bytes(work)
    if peaks:
        print(f"Memory to refuse, against the largest file allowed ({MAX_BYTES // MEGABYTE} MB)")
    for name, peak in peaks.items():
        met.append(row(f"  {name}", peak / MAX_BYTES, "≤", 10, f"{peak / MEGABYTE:.0f} MB"))
    return int(not all(met))


def _as_bytes(content: str | bytes) -> bytes:
    return content.encode() if isinstance(content, str) else content


if __name__ == "__main__":
    raise SystemExit(main())
