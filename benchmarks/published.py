"""How long each published experiment takes: `python -m benchmarks.published`."""

import argparse
import sys
import time

from bandits import simulate
from bandits.experiments import PUBLISHED, reproduce
from benchmarks.report import row


def seconds_to_reproduce(name: str) -> float:
    experiment = PUBLISHED[name]
    for algorithm in experiment.algorithms:  # so that the compiler is not timed
        simulate(experiment.problems()[0], algorithm, 100_000, 1)
    began = time.perf_counter()
    reproduce(name)
    return time.perf_counter() - began


def main() -> int:
    argparse.ArgumentParser(description=__doc__).parse_args()
    met = [
        row(f"{experiment.title}, against 30 seconds", seconds / 30, "≤", 1, f"{seconds:.1f} s")
        for name, experiment in PUBLISHED.items()
        for seconds in [seconds_to_reproduce(name)]
    ]
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
