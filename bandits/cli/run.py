"""`unimodal-bandits run`: many runs of some algorithms, and their regret as a table or JSON."""

import json
import signal
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from decimal import Decimal, InvalidOperation

from bandits.algorithms import ALGORITHMS, algorithm_named
from bandits.cli import regret
from bandits.cli.progress import progress_bar
from bandits.cli.source import add_source, read_source
from bandits.engine.batch import Batch, check_leaper, check_request, simulate
from bandits.errors import InputError, brief
from bandits.problem import Problem

Configured = tuple[str, dict[str, float]]  # an algorithm, and all its settings


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "--algorithm",
        metavar="A",
        action="append",
        help=f"{', '.join(ALGORITHMS)}; imed-ub by default. Repeat it to compare with the first. "
        "Settings follow a colon: osub:c=3, kl-ucb:c=3, uts:period=2",
    )
    add("--horizon", metavar="T", type=_whole, default=10_000, help="pulls a run (10000, or 1e4)")
    add("--runs", metavar="R", type=_whole, default=500, help="runs an algorithm (500)")
    add(
        "--seed",
        metavar="S",
        type=_whole,
        default=0,
        help="of the rewards that all of them meet (0)",
    )
    add("--workers", metavar="N", type=_whole, help="threads (one a core); it changes no result")
    add(
        "--leap",
        action="store_true",
        help="draw sums of rewards at once, for imed-ub and imed up to a horizon of 1e12",
    )
    add("--json", action="store_true", help="print one object, with curves and each run's regret")
    add_source(parser)


def main(arguments: Namespace) -> int:
    problem = read_source(arguments)
    assert problem
    algorithms = _algorithms(arguments.algorithm or ["imed-ub"], problem, arguments.leap)
    check_request(problem, arguments.horizon, arguments.runs, arguments.leap)
    batches: list[Batch] = []
    try:
        for place, (name, settings) in enumerate(algorithms, start=1):
            count = f" ({place} of {len(algorithms)})" if len(algorithms) > 1 else ""
            with progress_bar(ALGORITHMS[name].label + count) as progress:
                batch = simulate(
                    problem,
                    name,
                    arguments.horizon,
                    arguments.runs,
                    arguments.seed,
                    arguments.workers,
                    settings=settings,
                    progress=progress,
                    leap=arguments.leap,
                )
            batches.append(batch)
    except KeyboardInterrupt:
        # A thread may be compiling, and Python waits for it. Another Ctrl-C then ends us silently.
        signal.signal(signal.SIGINT, signal.SIG_DFL)
        if batches and not arguments.json:
            print(regret.report(batches))
        raise
    print(json.dumps(regret.as_json(batches)) if arguments.json else regret.report(batches))
    return 0


def _whole(text: str) -> int:
    """A whole number, however it is written: 1000000, 1_000_000 or 1e6."""
    try:
        number = Decimal(text)
        if number.adjusted() < 30 and number == int(number):
            return int(number)
    except (InvalidOperation, ValueError, OverflowError):
        pass
    raise ArgumentTypeError(f"{brief(text)} is not a whole number such as 500 or 1e6")


def _algorithms(words: list[str], problem: Problem, leap: bool) -> list[Configured]:
    """All are checked before any is run, and a repeat is dropped."""
    algorithms: list[Configured] = []
    for word in words:
        name, *assignments = word.split(":")
        algorithm = algorithm_named(name)
        if leap:
            check_leaper(algorithm)
        settings = algorithm.resolve(dict(map(_setting, assignments)), problem.degree)
        if (algorithm.name, settings) not in algorithms:
            algorithms.append((algorithm.name, settings))
    return algorithms


def _setting(assignment: str) -> tuple[str, float]:
    name, _, value = assignment.partition("=")
    try:
        return name.strip(), float(value)
    except ValueError:
        raise InputError(
            f"A setting is written name=number, as in osub:c=3, not {brief(assignment)}."
        ) from None
