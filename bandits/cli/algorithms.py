"""The arguments that say which algorithms a command runs: ours, formulas, or a file's classes."""

from argparse import ArgumentParser, Namespace
from collections.abc import Mapping
from typing import Any, NamedTuple

from bandits.algorithms import ALGORITHMS, algorithm_named, policy_file
from bandits.algorithms.definition import Algorithm
from bandits.algorithms.formulas import FormulaError, formula
from bandits.errors import InputError, brief
from bandits.problem import Problem
from bandits.set_up import CLASS_PREFIX

_FORMULA_OPTIONS = ("pick", "among", "name")


class ConfiguredAlgorithm(NamedTuple):
    definition: Algorithm
    settings: dict[str, float]  # all of them


def add_algorithms(parser: ArgumentParser) -> None:
    add = parser.add_argument_group("choosing algorithms").add_argument
    # Both flags fill one list, so that they keep the order in which they were typed.
    add(
        "--algorithm",
        metavar="A",
        action="append",
        type=lambda word: (word, False),
        help=f"{', '.join(ALGORITHMS)}, or a name in the --policies file; imed-ub by default. "
        "Settings follow a colon: osub:c=3, uts:period=2",
    )
    add(
        "--formula",
        metavar="TEXT",
        dest="algorithm",
        action="append",
        type=lambda word: (word, True),
        help="an index of your own. Sliders, pick (lowest or highest), among (neighbours or all) "
        'and name follow colons: "estimate + sqrt(a * log(t) / N):a=2:pick=highest:among=all"',
    )
    add("--policies", metavar="FILE.py", help="a Python file of your own classes")


def read_algorithms(arguments: Namespace, problem: Problem) -> list[ConfiguredAlgorithm]:
    """Those named, less repeats; with none named, IMED-UB and then the policy file's."""
    policies = policy_file.load(arguments.policies) if arguments.policies else {}
    default = [(word, False) for word in ("imed-ub", *(CLASS_PREFIX + one for one in policies))]
    chosen: dict[object, ConfiguredAlgorithm] = {}
    for word, is_formula in arguments.algorithm or default:
        definition, assignments = _formula(word) if is_formula else _named(word, policies)
        settings = definition.resolve(dict(map(_setting, assignments)), problem.degree)
        chosen[definition.key, *settings.values()] = ConfiguredAlgorithm(definition, settings)
    return list(chosen.values())


def read_algorithm(arguments: Namespace, problem: Problem) -> ConfiguredAlgorithm:
    """For a command that takes one: the last named, or else the policy file's only one."""
    *others, last = read_algorithms(arguments, problem)
    if not arguments.algorithm and len(others) > 1:
        names = ", ".join(one.definition.label for one in (*others[1:], last))
        raise InputError(f"The policy file has several. Choose one with --algorithm: {names}.")
    return last


def _named(word: str, policies: Mapping[str, Algorithm]) -> tuple[Algorithm, list[str]]:
    name, *assignments = word.removeprefix(CLASS_PREFIX).split(":")
    if name in policies:
        return policies[name], assignments
    if word.startswith(CLASS_PREFIX):
        has = f"The policy file has {', '.join(policies)}." if policies else "Give --policies."
        raise InputError(f"There is no class {brief(name)}. {has}")
    try:
        return algorithm_named(name), assignments
    except InputError as error:
        theirs = f" The policy file has {', '.join(policies)}." * bool(policies)
        hint = " For a formula, use --formula." * any(sign in name for sign in "(*+/")
        raise InputError(f"{error}{theirs}{hint}") from None


def _formula(word: str) -> tuple[Algorithm, list[str]]:
    text, *assignments = word.split(":")
    options: dict[str, Any] = {}
    sliders = []
    for assignment in assignments:
        name, _, value = map(str.strip, assignment.partition("="))
        if name in _FORMULA_OPTIONS:
            options[name] = value
        else:
            sliders.append(assignment)
    try:
        return formula(text, **options), sliders
    except FormulaError as error:
        raise InputError(f"In {brief(text, 80)}, at character {error.start + 1}: {error}") from None


def _setting(assignment: str) -> tuple[str, float]:
    name, _, value = assignment.partition("=")
    try:
        return name.strip(), float(value)
    except ValueError:
        raise InputError(
            f"A setting is written name=number, as in osub:c=3, not {brief(assignment)}."
        ) from None
