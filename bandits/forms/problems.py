"""The choice of a problem, its rewards and its luck."""

import secrets
from collections.abc import Mapping
from dataclasses import replace

from bandits.errors import counted
from bandits.families import FAMILIES
from bandits.presets import GALLERY, PRESETS
from bandits.problem import Problem
from bandits.set_up import SetUp
from bandits.shapes import fit_means

OWN = "own"  # in the menu, the problem in use when it is no preset
PAPER_VARIANCE = 0.25


def preset_name(problem: Problem) -> str | None:
    """The preset that this problem is, in whatever family."""
    known = PRESETS.get(problem.name)
    try:
        return known.name if known and _in_family(known.problem, problem) == problem else None
    except ValueError:  # the preset's means do not fit this family
        return None


def titles(set_up: SetUp, removed: Mapping[str, SetUp], whose: str = "Your own") -> dict[str, str]:
    """The menu of problems: the one in use, those that were `removed`, and then the presets."""
    name = preset_name(set_up.problem)
    own = ({} if name else {OWN: SetUp(set_up.problem)}) | dict(removed)
    found = {}
    for number, (value, kept) in enumerate(own.items()):
        parts = [counted(len(kept.problem.names), "arm")]
        parts += [counted(len(kept.changes), "change")] * bool(kept.changes)
        found[value] = ", ".join([f"Earlier {number}" if number else whose, *parts])
    return found | {key: one.title for key, one in PRESETS.items() if key in GALLERY or key == name}


def with_preset(set_up: SetUp, name: str) -> SetUp:
    """The family stays, unless the preset has payoffs."""
    return set_up.with_problem(_in_family(PRESETS[name].problem, set_up.problem))


def with_family(
    set_up: SetUp, family: str, variance: float = PAPER_VARIANCE, rescale: bool = False
) -> SetUp:
    """Raises InputError if the means do not fit the family, unless they are rescaled."""
    problem = set_up.problem
    return set_up.with_problem(
        problem.replace(
            family=family,
            variance=variance if FAMILIES[family].has_variance else None,
            means=fit_means(problem.means, family) if rescale else problem.means,
        )
    )


def with_variance(set_up: SetUp, variance: float) -> SetUp:
    return set_up.with_problem(set_up.problem.replace(variance=variance), is_edit=True)


def with_new_seed(set_up: SetUp) -> SetUp:
    return replace(set_up, seed=(set_up.seed + 1 + secrets.randbelow(9_999)) % 10_000, run=0)


def _in_family(problem: Problem, like: Problem) -> Problem:
    if problem.payoffs is not None:
        return problem
    return problem.replace(family=like.family, variance=like.variance)
