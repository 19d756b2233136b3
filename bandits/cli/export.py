"""`unimodal-bandits export`: one run as a web page that plays with no server."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from bandits.cli.algorithms import add_algorithms, read_algorithm
from bandits.cli.output import check_writable, writing
from bandits.cli.progress import progress_bar
from bandits.cli.scenario import add_scenario, read_scenario
from bandits.engine.trace import trace
from bandits.errors import InputError, whole_number
from bandits.player.standalone import page
from bandits.player.view import RunView
from bandits.set_up import MAX_PAGE_HORIZON, SetUp


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("--to", required=True, metavar="OUT.html", help="the file to write")
    parser.add_argument("--run", type=int, help="which run of that seed (0)")
    add_scenario(parser)
    add_algorithms(parser, "a Python file of your own classes")


def main(arguments: Namespace) -> int:
    scenario = read_scenario(arguments)
    target = Path(arguments.to)
    if target.suffix.lower() not in (".html", ".htm"):
        raise InputError(f"--to must end in .html, and {target} does not.")
    check_writable(target)
    whole_number("--horizon", scenario.horizon, 1, MAX_PAGE_HORIZON)
    algorithm, settings = read_algorithm(arguments, scenario)
    with progress_bar(algorithm.label) as progress:
        run = trace(
            **scenario.arguments(),
            algorithm=algorithm,
            settings=settings,
            run=(scenario.link or SetUp).run if arguments.run is None else arguments.run,
            progress=progress,
        )
    with writing(target):
        size = target.write_bytes(page(RunView(run)).encode())
    print(f"Wrote {target} ({size / 1000:,.0f} kB).")
    return 0
