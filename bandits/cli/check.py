"""`unimodal-bandits check`: what was read, whether it is unimodal, and c(ν)."""

import json
from argparse import ArgumentParser, Namespace
from dataclasses import asdict
from typing import Any

from bandits.cli.numbers import finite
from bandits.cli.source import add_source, reading_of
from bandits.files import Reading
from bandits.forms.readings import arm_table, headline
from bandits.problem.formatting import constant_text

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
        "payoffs": None if problem.payoffs is None else problem.payoffs.tolist(),
        "chances": None if problem.chances is None else problem.chances.tolist(),
        "unit": problem.unit,
        "observations": reading.observations,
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
    return [
        headline(reading),
        *(f"Note: {note}" for note in reading.notes),
        "",
        *_table(reading),
        "",
        *_verdict(reading),
    ]


def _table(reading: Reading) -> list[str]:
    names = reading.problem.names
    columns = [[heading, *cells] for heading, cells in arm_table(reading, _MOST_ROWS).items()]
    padded = [[cell.ljust(max(map(len, column))) for cell in column] for column in columns]
    lines = [("  " + "  ".join(row)).rstrip() for row in zip(*padded, strict=True)]
    if len(names) > _MOST_ROWS:
        lines.append(f"  and {len(names) - _MOST_ROWS:,} more; --json lists them all")
    return lines


def _verdict(reading: Reading) -> list[str]:
    problem = reading.problem
    constant = problem.lower_bound_constant
    if constant is None:
        causes = problem.diagnosis.sentences(problem.names)
        repair = "These means are estimates. Open the file on the Draw page to repair them."
        hint = [repair] if reading.observations else []
        if reading.is_order_assumed:
            hint.insert(0, "The order of the arms was only assumed: --order sorts them.")
        return ["Not unimodal, so it has no c(ν).", *(f"  {cause}" for cause in causes), *hint]
    ours, plain = (constant_text(value, 7) for value in (constant, problem.lai_robbins_constant))
    return [
        f"Unimodal, with its peak at arm {problem.names[problem.best_arm]}.",
        f"c(ν) = {ours}; without the graph it would be {plain}.",
    ]
