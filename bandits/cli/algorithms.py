"""The arguments that say which algorithms a command runs: ours, formulas, or a file's classes."""

from argparse import ArgumentParser, Namespace
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from bandits.algorithms import ALGORITHMS, algorithm_named, parse_setting, policy_file
from bandits.algorithms.definition import Algorithm
from bandits.algorithms.formulas import FormulaError, formula
from bandits.algorithms.policy_file import FilePolicy
from bandits.algorithms.windows import windowed
from bandits.cli.numbers import whole
from bandits.cli.scenario import Scenario
from bandits.errors import InputError, brief, showable
from bandits.set_up import CLASS_PREFIX

_FORMULA_OPTIONS = ("pick", "among", "name")


class ConfiguredAlgorithm(NamedTuple):
    definition: Algorithm
    settings: dict[str, float]  # all of them


def add_algorithms(parser: ArgumentParser, policies_help: str) -> None:
    add = parser.add_argument_group("choosing algorithms").add_argument
    # Both flags fill one list, so that they keep the order in which they were typed.
    add(
        "--algorithm",
        metavar="A",
        action="append",
        type=lambda word: (word, False),
        help=f"{', '.join(ALGORITHMS)}, or a name in the --policies file; imed-ub by default. "
        "Settings follow a colon: osub:c=3, uts:period=2, imed-ub:window=300",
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
    add("--window", metavar="N", type=whole, help="for each algorithm that has none of its own")
    add("--policies", metavar="FILE.py", type=Path, action="append", default=[], help=policies_help)


def load_files(paths: Sequence[Path]) -> dict[str, Algorithm]:
    """The files' algorithms by name. A name that two files use is put after each file's."""
    files = {label: policy_file.load(path) for label, path in by_label(paths).items()}
    names = [name for policies in files.values() for name in policies]
    found = (
        policy if names.count(name) == 1 else renamed(policy, f"{label}: {name}")
        for label, policies in files.items()
        for name, policy in policies.items()
    )
    return {policy.label: policy for policy in found}


def by_label(paths: Sequence[Path]) -> dict[str, Path]:
    """Each file once, by its name, or by its path if another has that name."""
    files = list({path.absolute(): path for path in paths}.values())
    names = [path.name for path in files]
    return {showable(p.name if names.count(p.name) == 1 else str(p)): p for p in files}


def renamed(policy: Algorithm, label: str) -> Algorithm:
    assert isinstance(policy, FilePolicy)
    return FilePolicy.of(label, policy.origin, policy.uses_graph)


def read_algorithms(
    arguments: Namespace,
    scenario: Scenario,
    policies: Mapping[str, Algorithm],
    linked: Sequence[str] = (),
) -> list[ConfiguredAlgorithm]:
    """Those named, less repeats. With none named, the link's or IMED-UB, and then the policies."""
    found: list[tuple[Algorithm, Mapping[str, float]]] = []
    for word, is_formula in arguments.algorithm or ():
        definition, assignments = _formula(word) if is_formula else _named(word, policies)
        settings: dict[str, Any] = dict(map(parse_setting, assignments))
        if "window" in settings and all(each.name != "window" for each in definition.settings):
            definition = windowed(definition, settings.pop("window"))
        found.append((definition, settings))
    if not arguments.algorithm:
        for key in linked or ["imed-ub"]:
            if scenario.link and not key.startswith(CLASS_PREFIX):
                found.append((scenario.link.definition(key), scenario.link.settings_of(key)))
            else:
                found.append((_named(key, policies)[0], {}))
        found += [(policy, {}) for policy in policies.values()]
    chosen: dict[object, ConfiguredAlgorithm] = {}
    for definition, given in found:
        if arguments.window is not None and definition.window is None:
            definition = windowed(definition, arguments.window)
        settings = definition.resolve(given, scenario.problem.degree)
        chosen[definition.key, *settings.values()] = ConfiguredAlgorithm(definition, settings)
    return list(chosen.values())


def read_algorithm(arguments: Namespace, scenario: Scenario) -> ConfiguredAlgorithm:
    """For a command that takes one: the one named, or the link's, or the policies' only one."""
    policies, link = load_files(arguments.policies), scenario.link
    found = read_algorithms(arguments, scenario, policies, [link.algorithm] if link else [])
    if arguments.algorithm and len(found) > 1:
        raise InputError("This command takes one algorithm, so give --algorithm or --formula once.")
    if arguments.algorithm or not policies or found[0].definition.is_policy:
        return found[0]
    if len(policies) > 1:
        names = ", ".join(policies)
        raise InputError(f"The policy file has several. Choose one with --algorithm: {names}.")
    return found[-1]


def _named(word: str, policies: Mapping[str, Algorithm]) -> tuple[Algorithm, list[str]]:
    name, *assignments = word.removeprefix(CLASS_PREFIX).split(":")
    if word in policies:  # with its file's name before it
        return policies[word], []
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
