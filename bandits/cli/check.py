"""`unimodal-bandits check`: what was read, whether it is unimodal, and c(ν)."""

import json
from argparse import ArgumentParser, Namespace
from dataclasses import asdict
from typing import Any

from bandits.cli.numbers import finite
from bandits.cli.source import add_source, reading_of
from bandits.files import Reading
from bandits.files.report import arm_rows, headline
from bandits.problem import Problem

_MOST_ROWS = 20


def add_arguments(parser: ArgumentParser) -> None:
    add_source(parser)
    parser.add_argument("--json", action="store_true", help="print everything, as one object")


def main(arguments: Namespace) -> int:
    reading = reading_of(arguments)
    print(json.dumps(_facts(reading)) if arguments.json else "\n".join(_report(reading)))
    return 0


def _facts(reading: Reading) -> dict[str, Any]:
    problem, names = reading.problem, reading.problem.names
    return {
        "name": problem.name,
        "family": problem.family,
        "variance": problem.variance,
        "names": names,
        "means": problem.means.tolist(),
        "edges": [(names[a], names[b]) for a, b in problem.edges],
        "positions": problem.positions,
        "best_arm": names[problem.best_arm],
        "unimodal": problem.is_unimodal,
        "faults": {
            cause: [names[arm] for arm in arms]
            for cause, arms in asdict(problem.diagnosis).items()
            if arms
        },
        "lower_bound_constant": finite(problem.lower_bound_constant),
        "lai_robbins_constant": finite(problem.lai_robbins_constant),
        "read_as": reading.kind,
        "notes": reading.notes,
    }


def _report(reading: Reading) -> list[str]:
    problem = reading.problem
    return [
        headline(reading),
        *(f"Note: {note}" for note in reading.notes),
        "",
        *_table(problem),
        "",
        *_verdict(problem),
    ]


def _table(problem: Problem) -> list[str]:
    names = problem.names
    rows = [("arm", "mean", "neighbours"), *arm_rows(problem, _MOST_ROWS)]
    wide = [max(len(row[column]) for row in rows) for column in (0, 1)]
    lines = [f"  {name:{wide[0]}}  {mean:{wide[1]}}  {rest}".rstrip() for name, mean, rest in rows]
    if len(names) > _MOST_ROWS:
        lines.append(f"  and {len(names) - _MOST_ROWS:,} more; --json lists them all")
    return lines


def _verdict(problem: Problem) -> list[str]:
    constant = problem.lower_bound_constant
    if constant is None:
        causes = problem.diagnosis.sentences(problem.names)
        return ["Not unimodal, so it has no c(ν).", *(f"  {cause}" for cause in causes)]
    return [
        f"Unimodal, with its peak at arm {problem.names[problem.best_arm]}.",
        f"c(ν) = {constant:.7g}; without the graph it would be {problem.lai_robbins_constant:.7g}.",
    ]
