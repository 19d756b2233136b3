"""Describes the public surface, so that today's can be held to a record of the released one."""

import argparse
import dataclasses
import hashlib
import inspect
import json
from importlib import import_module

import numpy as np

from bandits import formula, preset, trace
from bandits.engine.environment import Environment

PACKAGES = ["bandits"] + [
    f"bandits.{part}" for part in ("experiments", "theory", "files", "families", "lessons")
]
MODULES = ["bandits.problem", "bandits.presets", "bandits.errors"]
NAMES = {
    "bandits.algorithms": ["ALGORITHMS"],
    "bandits.algorithms.definition": ["Algorithm", "Rule", "Setting", "Story"],
    "bandits.algorithms.leader": ["find_leader"],
    "bandits.algorithms.standings": ["find_leader"],
    "bandits.algorithms.state": ["Choice", "State", "highest", "lowest", "luck_at"],
    "bandits.engine.environment": ["Environment"],
    "bandits.experiments.tables": ["stacked"],
    "bandits.experiments.variations": ["vary"],
    "bandits.files.links": ["read_link", "write_link"],
    "bandits.jit": ["jitable"],
}
IN_EACH_FAMILY = {
    "bernoulli": preset("paper"),
    "gaussian": preset("paper").replace(family="gaussian", variance=0.25),
    "shifted": preset("tree").replace(family="gaussian", means=preset("tree").means * 3 + 1e9),
    "exponential": preset("paper").replace(family="exponential", means=preset("paper").means + 0.1),
    "poisson": preset("grid").replace(family="poisson", means=preset("grid").means * 5),
    "payoffs": preset("prices"),
}
FORMULAS = {
    "lowest": formula("N * kl(estimate, best) + w * log(N)", w=0.5),
    "highest": formula("estimate + sqrt(a * log(t) / N)", "highest", "all", "Mine", a=2),
}


def describe(value):
    """A function's arguments, or a class's arguments and public attributes."""
    if inspect.isclass(value):
        names = {name for name in dir(value) if not name.startswith("_")}
        if dataclasses.is_dataclass(value):
            names |= {field.name for field in dataclasses.fields(value) if field.name[0] != "_"}
        members = {name: describe(getattr(value, name, None)) for name in sorted(names)}
        return {"arguments": arguments(value), "members": members}
    return (
        {"arguments": arguments(value)}
        if inspect.isfunction(value) or inspect.ismethod(value)
        else {}
    )


def arguments(function):
    try:
        parameters = inspect.signature(function).parameters.values()
    except ValueError:
        return []
    return [
        [each.name, each.kind.name, None if each.default is each.empty else shown(each.default)]
        for each in parameters
        if not each.name.startswith("_")
    ]


def shown(default):
    return "a function" if inspect.isfunction(default) else repr(default)


def flags(command):
    parser = argparse.ArgumentParser()
    import_module(f"bandits.cli.{command}").add_arguments(parser)
    return sorted(name for each in parser._actions for name in each.option_strings or [each.dest])


def digest(arms):
    return hashlib.sha256(np.array(arms, "<i4").tobytes()).hexdigest()[:16]


def pulls_digest(algorithm, family):
    problem, algorithm = IN_EACH_FAMILY[family], FORMULAS.get(algorithm, algorithm)
    return digest([trace(problem, algorithm, 5000, seed=7, run=run).arms for run in range(3)])


def play_on(agent, family, pulls):
    """The agent's next arms, on rewards that start afresh."""
    environment, arms = Environment(IN_EACH_FAMILY[family], seed=11), []
    for _ in range(pulls):
        arms.append(arm := agent.select_arm())
        agent.update(arm, environment.pull(arm))
    return arms


def fields_in(value, prefix=""):
    """The dotted name of each field in JSON. A list's items share their list's name."""
    if isinstance(value, list):
        return {name for item in value for name in fields_in(item, prefix)}
    if not isinstance(value, dict):
        return set()
    inner = (fields_in(item, f"{prefix}{name}.") for name, item in value.items())
    return {prefix + name for name in value}.union(*inner)


def problem_facts(problem):
    optional = (problem.payoffs, problem.chances) if problem.payoffs is not None else ()
    numbers = [np.asarray(each).tolist() for each in (problem.means, problem.edges, *optional)]
    return [problem.family, problem.variance, list(problem.names), *numbers]


def set_up_facts(set_up):
    """What a set-up of that release held, as JSON gives it back."""
    names = "algorithm", "settings", "horizon", "seed", "run", "step", "controls"
    facts = {name: getattr(set_up, name) for name in names}
    facts["formulas"] = {
        key: [spec.text, spec.pick, spec.among, spec.name] for key, spec in set_up.formulas.items()
    }
    return json.loads(json.dumps(facts | {"problem": problem_facts(set_up.problem)}))
