"""`unimodal-bandits run`: many runs of some algorithms, and their regret as a table or a figure."""

import json
import os
import signal
from argparse import ArgumentParser, Namespace
from pathlib import Path
from urllib.parse import urlsplit

from bandits.cli import marking, regret
from bandits.cli.algorithms import add_algorithms, load_files, read_algorithms
from bandits.cli.numbers import whole
from bandits.cli.output import check_writable, writing
from bandits.cli.progress import progress_bar
from bandits.cli.rows import Row, RowRequest, play
from bandits.cli.scenario import add_scenario, read_scenario
from bandits.engine.batch import MAX_WORKERS, check_leaper, check_request
from bandits.errors import InputError, finite_number, warn, whole_number
from bandits.experiments.paper import PAPER_ALGORITHMS
from bandits.experiments.tables import numbered
from bandits.set_up import CLASS_PREFIX, SetUp

_RUNS, _RUNS_ON_COMPARE = 500, 200
_MOST_FILES_PLOTTED = 8


def add_arguments(parser: ArgumentParser) -> None:
    parser.epilog = (
        "Repeat --algorithm or --formula to compare each with the first. The code of --policies "
        "runs with your own rights, and could look up the means."
    )
    add = parser.add_argument
    add("--runs", metavar="R", type=whole, help=f"runs an algorithm ({_RUNS})")
    add("--workers", metavar="N", type=whole, help="threads (one a core); it changes no result")
    add(
        "--leap",
        action="store_true",
        help="draw sums of rewards at once, for imed-ub and imed up to a horizon of 1e12",
    )
    add(
        "--timeout",
        metavar="SECONDS",
        type=float,
        help="for all of one algorithm's runs; for a folder, 100 a million pulls and at least 20",
    )
    add("--json", action="store_true", help="print one object, with curves and each run's regret")
    add("--csv", metavar="FILE", type=Path, help="write the table to this file too")
    add("--plot", metavar="FILE", type=Path, help="draw regret, as .html, .pdf, .svg or .png")
    add_scenario(parser)
    add_algorithms(parser, "a Python file of your own classes, or a folder of them to rank")


def main(arguments: Namespace) -> int:
    scenario = read_scenario(arguments)
    _check_outputs(arguments)
    is_marking = any(path.is_dir() for path in arguments.policies)
    files = marking.submissions(arguments.policies) if is_marking else {}
    keys, runs = _linked(arguments.file, scenario.link) if scenario.link else ([], _RUNS)
    policies = {} if is_marking else load_files(arguments.policies)
    algorithms = read_algorithms(arguments, scenario, policies, keys)
    if arguments.leap:
        if files:
            raise InputError("A class cannot leap.")
        for algorithm in algorithms:
            check_leaper(algorithm.definition, scenario.problem)
    runs = runs if arguments.runs is None else arguments.runs
    check_request(scenario.problem, scenario.horizon, runs, arguments.leap)
    workers, timeout = arguments.workers, arguments.timeout
    if workers is not None:
        whole_number("workers", workers, 1, MAX_WORKERS)
    if timeout is not None and finite_number("--timeout", timeout) <= 0:
        raise InputError(f"--timeout must be above 0, not {timeout:g}.")
    # Beside a folder, ours are what its files are measured by, so they have no time limit.
    request = RowRequest(scenario, runs, workers, arguments.leap, None if files else timeout)
    rows: list[Row] = []
    try:
        for place, algorithm in enumerate(algorithms, start=1):
            count = f" ({place} of {len(algorithms)})" if len(algorithms) > 1 else ""
            with progress_bar(algorithm.definition.label + count) as progress:
                rows.append(play(request, algorithm, progress))
        if files:
            timeout = timeout or marking.default_timeout(runs * scenario.horizon)
            marking.mark(request._replace(timeout=timeout), files, rows)
    except KeyboardInterrupt:
        # A thread may be compiling, and Python waits for it. Another Ctrl-C then ends us silently.
        signal.signal(signal.SIGINT, signal.SIG_DFL)
        if any(row.batch for row in rows) and not arguments.json:
            print(regret.report(rows))
        if any(row.file for row in rows):  # hours of marking are worth keeping
            _write_csv(arguments.csv, rows)
        raise
    if not any(row.batch for row in rows):
        raise InputError(" ".join(row.error for row in rows))
    names = numbered(row.label for row in rows)  # two formulas may have one name
    rows = [row._replace(label=name) for row, name in zip(rows, names, strict=True)]
    _write_csv(arguments.csv, rows)
    print(json.dumps(regret.as_json(rows)) if arguments.json else regret.report(rows))
    _write_plot(arguments.plot, rows)
    return 0


def _linked(link: str, set_up: SetUp) -> tuple[list[str], int]:
    """The keys of the algorithms that the link's page shows, and its number of runs."""
    page, controls = urlsplit(link).path.rstrip("/").rpartition("/")[2], set_up.controls
    if page == "sweep":
        warn("A sweep is not run from its link. This runs its problem as it stands.")
    elif page == "compare" and controls.get("experiment", "own") != "own":
        raise InputError("The link shows a published experiment. Run it with `reproduce`.")
    if page == "compare" or ("://" not in link and "algorithms" in controls):
        wanted = controls.get("algorithms", ",".join(PAPER_ALGORITHMS)).split(",")
        menu = [*set_up.algorithm_keys(), *wanted]
        wanted.sort(key=lambda key: (key != controls.get("baseline"), menu.index(key)))
        runs = int(text) if (text := controls.get("runs", "")).isdecimal() else _RUNS_ON_COMPARE
    else:
        wanted, runs = [set_up.algorithm, controls.get("rival", "")], _RUNS
    known = set_up.algorithm_keys()
    return [key for key in wanted if key in known or key.startswith(CLASS_PREFIX)], runs


def _check_outputs(arguments: Namespace) -> None:
    """Before any work is done."""
    inputs = [arguments.file, arguments.edges, *arguments.policies]
    for path in filter(None, (arguments.csv, arguments.plot)):
        check_writable(path)
        if any(os.path.realpath(each) == os.path.realpath(path) for each in filter(None, inputs)):
            raise InputError(f"{path} is read by this command, so it will not be written over.")
    if arguments.plot:
        from bandits.charts.plotting import check_figure_path

        check_figure_path(arguments.plot)


def _write_csv(path: Path | None, rows: list[Row]) -> None:
    if path:
        with writing(path):
            path.write_bytes(regret.as_csv(rows).encode(errors="backslashreplace"))


def _write_plot(path: Path | None, rows: list[Row]) -> None:
    if path:
        from bandits.charts.plotting import comparison_figure, write_figure

        marked = [row for row in regret.ranked(rows) if row.file and row.batch]
        if len(marked) > _MOST_FILES_PLOTTED:
            warn(f"The figure shows the best {_MOST_FILES_PLOTTED} of the folder's algorithms.")
        shown = [*(row for row in rows if not row.file), *marked[:_MOST_FILES_PLOTTED]]
        with writing(path):
            write_figure(comparison_figure([row.batch for row in shown if row.batch]), path)
