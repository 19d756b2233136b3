"""The batch engine against a plain numba loop: `python -m benchmarks.engine`.

Each time is the best of a few tries. Work on one core is timed in CPU time, which a busy machine
disturbs less; the paper's experiment is timed on the clock.
"""

import argparse
import math
import sys
import time
import tracemalloc
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from bandits import Problem, preset, random_hill, simulate, windowed
from bandits.algorithms import ALGORITHMS
from bandits.cores import cores
from bandits.engine.cost import expected_seconds
from bandits.engine.fast.shortcuts import SHORTCUTS
from bandits.engine.fast.shortcuts.loop import no_ceiling, no_following
from bandits.engine.fast.warm import prepare
from bandits.experiments.paper import PAPER_ALGORITHMS, PAPER_RUNS, paper_problems
from benchmarks import baseline, rival
from benchmarks.report import row

PAPER = preset("paper")
SLOPE = Problem([0.2, 0.45, 0.7, 0.55, 0.4, 0.3, 0.2, 0.15, 0.1])
HORIZON = 10_000


def seconds(work: Callable[[], object], clock: Callable[[], float] = time.process_time) -> float:
    best = math.inf
    for _ in range(3):
        began = clock()
        work()
        best = min(best, clock() - began)
    return best


def ours(problem: Problem, name: object, horizon: int, runs: int, shortcuts: bool = True) -> float:
    """Nanoseconds a pull, on one core."""
    work = partial(simulate, problem, name, horizon, runs, workers=1, shortcuts=shortcuts)
    return 1e9 * seconds(work) / (horizon * runs)


def plain(problem: Problem, name: str, horizon: int, runs: int) -> float:
    work = partial(baseline.final_regrets, problem, name, horizon, runs)
    return 1e9 * seconds(work) / (horizon * runs)


def only_drawing(problem: Problem, horizon: int, runs: int) -> float:
    """NumPy's quickest way to the best arm's rewards, into an array that is already there."""
    generator, uniforms = np.random.default_rng(0), np.empty(horizon)
    mean = problem.means.max()

    def work() -> None:
        for _ in range(runs):
            np.less(generator.random(out=uniforms), mean)

    return 1e9 * seconds(work) / (horizon * runs)


def per_pull(first: float, second: float) -> str:
    return f"{first:,.1f} ns / {second:,.1f} ns a pull"


def imed_ub_rows(runs: int) -> Iterator[bool]:
    slow, quick = plain(PAPER, "imed-ub", HORIZON, runs), ours(PAPER, "imed-ub", HORIZON, 4 * runs)
    yield row("IMED-UB, T = 10⁴: baseline / ours", slow / quick, "≥", 5, per_pull(slow, quick))
    slow = plain(PAPER, "imed-ub", 10**6, max(runs // 100, 1))
    quick, drawing = ours(PAPER, "imed-ub", 10**6, runs // 2), only_drawing(PAPER, 10**6, runs // 5)
    yield row("IMED-UB, T = 10⁶: baseline / ours", slow / quick, "≥", 25, per_pull(slow, quick))
    label = "IMED-UB, T = 10⁶: ours / only drawing with NumPy"
    yield row(label, quick / drawing, "≤", 2, per_pull(quick, drawing))


def changing_rows(runs: int) -> Iterator[bool]:
    """The baseline has the easier task: no change, no window, and hills that are ready-made."""
    algorithm, mirrored = windowed("imed-ub", 300), {HORIZON // 2: SLOPE.means[::-1]}
    work = partial(simulate, SLOPE, algorithm, HORIZON, runs, workers=1, changes=mirrored)
    own, slow = 1e9 * seconds(work) / (HORIZON * runs), plain(SLOPE, "imed-ub", HORIZON, runs)
    label = "IMED-UB with a change and a window: ours / baseline"
    yield row(label, own / slow, "≤", 1.5, per_pull(own, slow))

    work = partial(simulate, lambda rng: random_hill(SLOPE, rng, 0, 1), runs=200, workers=1)
    batch = work()
    hills = [batch.problem_of(run) for run in range(batch.runs)]
    own = seconds(work)
    slow = seconds(lambda: [baseline.final_regrets(one, "imed-ub", HORIZON, 1) for one in hills])
    label = "IMED-UB on 200 random hills: ours / baseline"
    yield row(label, own / slow, "≤", 1, f"{1000 * own:.0f} ms / {1000 * slow:.0f} ms")


def experiment_row(runs: int) -> bool:
    """The baseline plays a tenth of the runs, and its time is scaled up."""
    parts = [(problem, name) for problem in paper_problems() for name in PAPER_ALGORITHMS]
    slow = sum(plain(*part, HORIZON, runs // 10) for part in parts) * 1e-9 * HORIZON * runs
    quick = seconds(
        lambda: [simulate(*part, HORIZON, runs, workers=2) for part in parts], time.perf_counter
    )
    label = f"The paper's experiment, {runs} runs: baseline / ours on two"
    return row(label, slow / quick, "≥", 8, f"{slow:.1f} s / {quick:.2f} s")


def rival_rows(runs: int) -> Iterator[bool]:
    label = "IMED, T = 10⁴: statisticalRL-learners / ours"
    if not rival.is_built():
        print(f"{label}: not run; --rival installs it first")
        return
    slow = 1e9 * rival.seconds_a_run(PAPER, HORIZON) / HORIZON
    quick = ours(PAPER, "imed", HORIZON, runs)
    yield row(label, slow / quick, "≥", 1000, per_pull(slow, quick))


def degree_rows(runs: int) -> Iterator[bool]:
    def path(arms: int) -> Problem:
        return Problem(np.interp(np.arange(arms), [0, arms // 2, arms - 1], [0.1, 0.9, 0.1]))

    for name in PAPER_ALGORITHMS:
        long, short = (ours(path(arms), name, 10**5, runs // 20, False) for arms in (1000, 10))
        label = f"{ALGORITHMS[name].label}, no shortcuts: path of 1,000 / path of 10"
        yield row(label, long / short, "≤", 3, per_pull(long, short))


def print_each_shortcut(runs: int) -> None:
    """What two of the shortcuts gain, each measured by leaving it out."""
    left_out = {"ceiling": no_ceiling, "follow": no_following}
    for name in ("imed-ub", "imed", "ossb"):
        whole = SHORTCUTS[name]
        for field, nothing in left_out.items():
            if getattr(whole, field) is not nothing:
                quick = ours(PAPER, name, HORIZON, runs)
                SHORTCUTS[name] = whole._replace(**{field: nothing})
                slow = ours(PAPER, name, HORIZON, runs)
                SHORTCUTS[name] = whole
                label = f"{ALGORITHMS[name].label}: without {field} / with it"
                row(label, slow / quick, "≥", None, per_pull(slow, quick))


def peak_bytes(algorithm: object, horizon: int, runs: int) -> int:
    """The least of a few tries, since the first ones also fill Python's own caches."""
    sizes = []
    for _ in range(3):
        tracemalloc.start()
        simulate(PAPER, algorithm, horizon, runs, workers=1)
        sizes.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    return min(sizes)


def memory_rows() -> Iterator[bool]:
    def compared(label: str, more: int, less: int, limit: float) -> bool:
        return row(label, more / less, "≤", limit, f"{more / 1000:,.0f} kB / {less / 1000:,.0f} kB")

    long, short = peak_bytes("imed-ub", 10**7, 20), peak_bytes("imed-ub", HORIZON, 20)
    yield compared("Memory of 20 runs: T = 10⁷ / T = 10⁴", long, short, 2)
    long, short = (peak_bytes(windowed("imed-ub", 5000), T, 1) for T in (10**7, HORIZON))
    yield compared("Memory with a window of 5,000: T = 10⁷ / T = 10⁴", long, short, 2)
    wide = peak_bytes(windowed("imed-ub", 500_000), 10**7, 1)
    yield compared("Memory at T = 10⁷: window of 500,000 / of 5,000", wide, long, 100)


def print_every_algorithm(runs: int) -> None:
    problems = [*paper_problems(), PAPER.replace(family="poisson")]
    print("\nns a pull on one core at T = 10⁴, and in brackets the cost model's guess")
    print(f"{'':11}" + "".join(f"{problem.law.label:>16}" for problem in problems))
    for name in ALGORITHMS:
        cells = (
            f"{ours(problem, name, HORIZON, runs // 5):.1f} "
            f"({1e9 * expected_seconds(problem, name, HORIZON, 1, 1) / HORIZON:.0f})"
            for problem in problems
        )
        print(f"{name:11}" + "".join(f"{cell:>16}" for cell in cells), flush=True)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="a fifth of the runs")
    parser.add_argument("--rival", action="store_true", help=f"install {rival.PACKAGE} in build/")
    arguments = parser.parse_args()
    runs = PAPER_RUNS // 5 if arguments.quick else PAPER_RUNS
    if arguments.rival and not rival.is_built():
        rival.build()
    for name in ALGORITHMS:
        prepare(name)
    prepare(windowed("imed-ub", 1))
    print(f"On the paper's problem unless stated; {cores()} cores")
    met = [
        *imed_ub_rows(runs),
        *changing_rows(runs),
        experiment_row(runs),
        *rival_rows(runs),
        *degree_rows(runs),
        *memory_rows(),
    ]
    print_each_shortcut(runs)
    print_every_algorithm(runs)
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
