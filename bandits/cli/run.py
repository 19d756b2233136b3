"""`unimodal-bandits run`: many runs of some algorithms, and their regret as a table or JSON."""

import json
import signal
from argparse import ArgumentParser, Namespace

from bandits.cli import regret
from bandits.cli.algorithms import add_algorithms, read_algorithms
from bandits.cli.numbers import whole
from bandits.cli.progress import progress_bar
from bandits.cli.source import add_source, read_source
from bandits.engine.batch import Batch, check_leaper, check_request, simulate


def add_arguments(parser: ArgumentParser) -> None:
    parser.epilog = "Repeat --algorithm or --formula to compare each with the first."
    add = parser.add_argument
    add("--horizon", metavar="T", type=whole, default=10_000, help="pulls a run (10000, or 1e4)")
    add("--runs", metavar="R", type=whole, default=500, help="runs an algorithm (500)")
    add(
        "--seed",
        metavar="S",
        type=whole,
        default=0,
        help="of the rewards that all of them meet (0)",
    )
    add("--workers", metavar="N", type=whole, help="threads (one a core); it changes no result")
    add(
        "--leap",
        action="store_true",
        help="draw sums of rewards at once, for imed-ub and imed up to a horizon of 1e12",
    )
    add("--json", action="store_true", help="print one object, with curves and each run's regret")
    add_algorithms(parser)
    add_source(parser)


def main(arguments: Namespace) -> int:
    problem = read_source(arguments)
    assert problem
    algorithms = read_algorithms(arguments, problem)
    if arguments.leap:
        for algorithm in algorithms:
            check_leaper(algorithm.definition, problem)
    check_request(problem, arguments.horizon, arguments.runs, arguments.leap)
    batches: list[Batch] = []
    try:
        for place, (definition, settings) in enumerate(algorithms, start=1):
            count = f" ({place} of {len(algorithms)})" if len(algorithms) > 1 else ""
            with progress_bar(definition.label + count) as progress:
                batch = simulate(
                    problem,
                    definition,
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
