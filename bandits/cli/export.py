"""`unimodal-bandits export`: one run as a web page that plays with no server."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from bandits.cli.algorithms import add_algorithms, read_algorithm
from bandits.cli.progress import progress_bar
from bandits.cli.source import add_source, read_source
from bandits.engine.trace import trace
from bandits.errors import InputError, whole_number
from bandits.player.standalone import page
from bandits.player.view import RunView
from bandits.set_up import MAX_PAGE_HORIZON, SetUp


def add_arguments(parser: ArgumentParser) -> None:
    add_source(parser)
    parser.add_argument("--to", required=True, metavar="OUT.html", help="the file to write")
    parser.add_argument("--horizon", type=float, default=SetUp.horizon, metavar="T")
    parser.add_argument("--seed", type=int, default=SetUp.seed, metavar="S")
    parser.add_argument("--run", type=int, default=SetUp.run, help="which run of that seed")
    add_algorithms(parser)


def main(arguments: Namespace) -> int:
    problem = read_source(arguments)
    assert problem is not None
    target = Path(arguments.to)
    if target.suffix.lower() not in (".html", ".htm"):
        raise InputError(f"--to must end in .html, and {target} does not.")
    horizon = whole_number("--horizon", arguments.horizon, 1, MAX_PAGE_HORIZON)
    algorithm, settings = read_algorithm(arguments, problem)
    with progress_bar(algorithm.label) as progress:
        seeds = arguments.seed, arguments.run
        run = trace(problem, algorithm, horizon, *seeds, settings=settings, progress=progress)
    try:
        size = target.write_bytes(page(RunView(run)).encode())
    except OSError as error:
        raise InputError(f"Cannot write {target}: {error.strerror}.") from None
    print(f"Wrote {target} ({size / 1000:,.0f} kB).")
    return 0
