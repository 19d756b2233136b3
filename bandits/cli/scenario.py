"""What a command plays: a problem with its changes or random hills, from flags or from a link."""

from argparse import ArgumentParser, Namespace
from typing import Any, NamedTuple

from bandits.cli.numbers import whole
from bandits.cli.source import add_source, read_source, whole_link
from bandits.engine.changes import checked_changes
from bandits.errors import InputError, brief, whole_number
from bandits.hills import RandomHills, hill_refusal
from bandits.problem import Problem
from bandits.set_up import SetUp


class Scenario(NamedTuple):
    problem: Problem
    changes: dict[int, Problem]
    hills: bool
    horizon: int
    seed: int
    link: SetUp | None

    def arguments(self) -> dict[str, Any]:
        """For `trace` and `simulate`."""
        problem = RandomHills(self.problem) if self.hills else self.problem
        given = {"horizon": self.horizon, "seed": self.seed, "changes": self.changes or None}
        return {"problem": problem, **given}


def add_scenario(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("--horizon", metavar="T", type=whole, help="pulls a run (10000, or 1e4)")
    add("--seed", metavar="S", type=whole, help="of the rewards (0)")
    add(
        "--change",
        metavar="STEP:MEANS",
        action="append",
        default=[],
        help="new means after so many pulls, as in 5000:0.6,0.4,0.2, or 5000:peak to move the "
        "peak; may be repeated",
    )
    add("--hills", action="store_true", help="give each run a random hill on the problem's graph")
    add_source(parser)


def read_scenario(arguments: Namespace) -> Scenario:
    """A flag takes the place of what a link says."""
    link = whole_link(arguments)
    problem = link.problem if link else read_source(arguments)
    assert problem
    base = link or SetUp()
    seed = base.seed if arguments.seed is None else arguments.seed
    changes = _changes(problem, arguments.change) if arguments.change else base.changed_problems
    hills = arguments.hills or base.uses_hills
    if hills and changes:
        raise InputError("Random hills take no changes of the means.")
    if hills and (refusal := hill_refusal(problem)):
        raise InputError(refusal)
    horizon = base.horizon if arguments.horizon is None else arguments.horizon
    return Scenario(problem, dict(changes), hills, horizon, seed, link)


def _changes(problem: Problem, words: list[str]) -> dict[int, Problem]:
    wanted: dict[int, list[float] | None] = {}
    for word in words:
        step, _, means = word.replace("=", ":").partition(":")
        try:
            at, values = float(step), None if means == "peak" else [*map(float, means.split(","))]
        except ValueError:
            raise InputError(
                f"A change is written 5000:0.6,0.4,0.2 or 5000:peak, not {brief(word)}."
            ) from None
        if (at := whole_number("The step of a change", at, 1, 10**12)) in wanted:
            raise InputError(f"There are two changes at step {at:,}.")
        wanted[at] = values
    changes: dict[int, Problem] = {}
    for at, values in sorted(wanted.items()):
        latest = changes[max(changes)] if changes else problem
        later = values or SetUp(latest).edited({"change": 1, "peak": True}).changes[1]
        changes = dict(checked_changes(problem, {**changes, at: later}))
    return changes
