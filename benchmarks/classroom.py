"""A class on one server: `python -m benchmarks.classroom [--quick] [--only SCENE]...`.

It starts a server of its own on loopback, and can be pointed at no other. It needs Linux.
"""

import argparse
import itertools
import json
import random
import signal
import statistics
import sys
import tempfile
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple, TypeVar

import numpy as np

from bandits import Problem, generate, preset, simulate
from bandits.algorithms import ALGORITHMS
from bandits.engine.fast.warm import warm_up
from bandits.experiments.variations import vary
from bandits.files.links import read_link, write_link
from bandits.problem import MAX_ARMS
from bandits.set_up import MAX_PAGE_HORIZON, SetUp
from bandits.ui.jobs.job import Job
from bandits.ui.jobs.pool import MAX_SUBMISSION_BYTES
from bandits.ui.shell.batch_controls import MAX_PAGE_RUNS
from benchmarks.report import row
from benchmarks.visitor import Server, Visitor

Result = TypeVar("Result")

PAPER = preset("paper")
BEST = PAPER.best_arm
MAX_MEGABYTES = 1500
IDLE = 0.05  # cores


class Size(NamedTuple):
    visitors: int
    moves: int  # for each time that a slider is measured
    changes: int  # in the scene on memory


WHOLE, QUICK = Size(30, 21, 3000), Size(6, 7, 300)


def visit(server: Server, page: str, set_up: SetUp) -> Visitor:
    return Visitor(server, page, write_link(set_up).query).wait()


def with_best(problem: Problem, mean: float) -> Problem:
    return problem.replace(means=np.where(PAPER.gaps == 0, mean, PAPER.means))


def pupil(number: int) -> SetUp:
    """Pupils differ only in their arms' names, so a cache that mixed them up would show it."""
    return SetUp(PAPER.replace(names=[f"pupil-{number} {letter}" for letter in "abcdefghi"]))


def everyone(size: Size, act: Callable[[int], Result]) -> list[Result]:
    with ThreadPoolExecutor(size.visitors) as threads:
        return list(threads.map(act, range(size.visitors)))


def check(claim: str, holds: bool, detail: str = "") -> bool:
    print(f"{claim:<77}{'met' if holds else 'MISSED':<7}{detail}", flush=True)
    return holds


def settle(server: Server) -> None:
    for _ in range(120):
        if server.busy_cores(1) < IDLE:
            return
    raise RuntimeError("The server is still busy, with nobody there.")


def lesson(server: Server, size: Size) -> bool:
    """Everybody plays, moves sliders and compares, with a few seconds between acts."""
    waits: list[float] = []

    def attend(number: int) -> tuple[Visitor, float]:
        rng = random.Random(number)

        def move() -> float:
            time.sleep(rng.uniform(2, 10))
            mean = rng.randrange(26, 60) / 100
            waits.append(visitor.move(BEST, mean))
            return mean

        time.sleep(rng.uniform(0, 10))
        with visit(server, "live", pupil(number)) as visitor:
            for start in range(0, 4000, 1000):
                move()
                visitor.play(range(start, start + 1000))
            visitor.go_to("theory" if number % 3 else "sweep")
            move()
            visitor.go_to("compare")
            for _ in range(3):
                mean = move()
                visitor.follow()
        return visitor, mean

    def saw_their_own(number: int, visitor: Visitor, mean: float) -> bool:
        curves = json.loads(visitor.components["figure_regret"].data["figure"])["data"]
        (shown,) = (curve["y"] for curve in curves if curve.get("name") == "IMED-UB")
        wanted = simulate(with_best(PAPER, mean), runs=200).regret.mean(axis=0).tolist()
        return bool(shown == wanted and visitor.names_seen == {f"pupil-{number}".encode()})

    seen = [saw_their_own(number, *end) for number, end in enumerate(everyone(size, attend))]
    middle, slow = np.quantile(waits, [0.5, 0.95]) * 1000
    return check(
        f"{size.visitors} visitors see no error, and only their own names and curves",
        all(seen),
        f"a slider takes {middle:.0f} ms, and 1 in 20 over {slow:.0f} ms",
    )


def heavy_jobs() -> Iterator[tuple[str, str, SetUp]]:
    """The most that each page allows, on a small problem or on the largest: name, page, set-up."""
    every = ",".join(ALGORITHMS)
    small = SetUp(horizon=MAX_PAGE_HORIZON)
    large = replace(small, problem=generate("grid", MAX_ARMS))

    def most_runs(set_up: SetUp, points: int = 1) -> str:
        a_run = Job(set_up.problem, "ts", set_up.horizon, 1).bytes_a_run
        return str(min(MAX_SUBMISSION_BYTES // (a_run * len(ALGORITHMS) * points), MAX_PAGE_RUNS))

    for arms, set_up in (("9 arms", small), (f"{MAX_ARMS:,} arms", large)):
        controls = {"algorithms": every, "runs": most_runs(set_up)}
        yield f"Compare, {arms}", "compare", replace(set_up, controls=controls)
    runs = most_runs(large, len(vary(large.problem, "gap")))
    controls = {"vary": "gap", "sweep-algorithms": every, "sweep-runs": runs}
    yield f"Sweep, {arms}", "sweep", replace(large, controls=controls)
    yield "Theory", "theory", SetUp(controls={"section": "limit", "leap-runs": "4000"})
    yield f"Live, {arms}", "live", replace(large, algorithm="ts", controls={"rival": "kl-ucb"})


@contextmanager
def heavy_visitor(server: Server, page: str, set_up: SetUp) -> Iterator[None]:
    """Somebody who starts the job, watches it, and leaves without stopping it."""
    has_left = threading.Event()

    def watch() -> None:
        while not has_left.is_set():
            if visitor.work != "working":
                raise RuntimeError(f"The heavy job on {page} ended too soon to be measured.")
            visitor.refresh()

    with Visitor(server, page, write_link(set_up).query) as visitor, ThreadPoolExecutor() as thread:
        if page == "live":  # its script runs for as long as the job does
            yield
            return
        visitor.wait().press("start")
        watching = thread.submit(watch)
        try:
            yield
        finally:
            has_left.set()
        watching.result()


def fairness(server: Server, size: Size) -> bool:
    """Sliders on Live and Compare, before and during each heavy job; then its visitor leaves."""
    fresh_means = (0.3 + step * 1e-5 for step in itertools.count())  # so none is in a cache

    def slider(page: str) -> float:
        waits = []
        with visit(server, page, SetUp()) as visitor:
            for _ in range(size.moves):
                time.sleep(0.3)
                waits.append(visitor.move(BEST, next(fresh_means)))
        return statistics.median(waits)

    verdicts = []
    for name, page, set_up in heavy_jobs():
        settle(server)
        alone = {other: slider(other) for other in ("live", "compare")}
        settle(server)
        with heavy_visitor(server, page, set_up):
            time.sleep(2)
            beside = {other: slider(other) for other in alone}
            working = server.busy_cores(1)
        time.sleep(1)
        left = server.busy_cores(2)
        for other, before in alone.items():
            detail = f"{beside[other] * 1000:.0f} / {before * 1000:.0f} ms"
            work = f"Slider on {other.capitalize()}, beside the most on {name}"
            verdicts.append(row(work, beside[other] / before, "≤", 3, detail))
        detail = f"{working:.2f} cores busy, then {left:.2f}"
        verdicts.append(
            check("  A second after leaving, it has stopped", left < IDLE < working, detail)
        )
    return all(verdicts)


def memory(server: Server, size: Size) -> bool:
    """Changes that no cache has seen, with results large enough to fill each cache many times."""
    pages = [
        ("live", SetUp(horizon=100_000)),
        ("compare", SetUp(horizon=200, controls={"runs": "1000"})),
        ("live", SetUp(generate("grid", 100))),
        ("sweep", SetUp(horizon=200)),
        ("theory", SetUp(controls={"section": "proof"})),
        ("draw", SetUp()),
    ]
    stay = 25  # changes, after which a visitor leaves and another comes
    readings: list[float] = []
    visits = iter(range(size.changes // stay))

    def attend(_: int) -> None:
        for number in visits:
            page, set_up = pages[number % len(pages)]
            with visit(server, page, replace(set_up, seed=number)) as visitor:
                for change in range(stay):
                    visitor.move(BEST, 0.26 + change / 100)
                    readings.append(server.megabytes())

    everyone(size, attend)
    fifths = [statistics.median(part.tolist()) for part in np.array_split(readings, 5)]
    highest = server.megabytes("VmHWM")
    claim = f"Memory stays below {MAX_MEGABYTES:,} MB over {len(readings):,} changes"
    verdicts = [check(claim, highest < MAX_MEGABYTES, f"{highest:,.0f} MB at the highest")]
    if size == WHOLE:  # a quick run ends before the caches are full
        detail = ", ".join(f"{fifth:,.0f}" for fifth in fifths) + " MB"
        work = "Memory in the last fifth, against the third"
        verdicts.append(row(work, fifths[4] / fifths[2], "≤", 1.1, detail))
    return all(verdicts)


def restart(server: Server, size: Size) -> bool:
    """Everybody changes a mean. The server is killed and started, and everybody reloads."""
    pages = ("live", "compare", "sweep", "theory", "draw")

    def begun(number: int) -> SetUp:
        return replace(pupil(number), horizon=500 + number, seed=number, controls={"runs": "20"})

    def change(number: int) -> Visitor:
        visitor = visit(server, pages[number % 5], begun(number))
        visitor.move(BEST, 0.3 + number / 100)
        return visitor

    def is_restored(number: int) -> bool:
        wanted = begun(number)
        wanted = replace(wanted, problem=with_best(wanted.problem, 0.3 + number / 100))
        before[number].leave()
        with Visitor(server, pages[number % 5], before[number].link) as visitor:
            shown = visitor.wait().components["sliders"].data["sliders"][BEST]["value"]
        return bool(read_link(visitor.link) == wanted and shown == wanted.problem.means[BEST])

    before = everyone(size, change)
    server.kill()
    server.start()
    restored = everyone(size, is_restored)
    claim = "After a kill and a start, a reload restores each set-up"
    return check(claim, all(restored), f"{sum(restored)} of {size.visitors}")


SCENES = {scene.__name__: scene for scene in (lesson, fairness, memory, restart)}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="fewer visitors and changes")
    parser.add_argument("--only", action="append", choices=SCENES, help="run this scene")
    arguments = parser.parse_args()
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # so that the server is ended too
    warm_up()  # or the server would be compiling while it is measured
    with tempfile.TemporaryDirectory() as folder:
        server = Server(Path(folder, "log"))
        try:
            server.start()
            settle(server)
            size = QUICK if arguments.quick else WHOLE
            verdicts = [SCENES[name](server, size) for name in arguments.only or SCENES]
        finally:
            server.kill()
            log = server.log.read_text()
            if "Traceback" in log:
                print(log, file=sys.stderr)
    verdicts.append(check("The server logged no exception", "Traceback" not in log))
    return int(not all(verdicts))


if __name__ == "__main__":
    sys.exit(main())
