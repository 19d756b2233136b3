"""Describes the public surface, so that today's can be held to a record of the released one."""

import argparse
import dataclasses
import hashlib
import inspect
from importlib import import_module

import numpy as np

from bandits import preset, trace

PACKAGES = ["bandits"] + [
    f"bandits.{part}" for part in ("experiments", "theory", "files", "families", "lessons")
]
MODULES = ["bandits.problem", "bandits.presets", "bandits.errors"]
NAMES = {
    "bandits.algorithms": ["ALGORITHMS"],
    "bandits.algorithms.definition": ["Algorithm", "Rule", "Setting", "Story"],
    "bandits.algorithms.standings": ["find_leader"],
    "bandits.algorithms.state": ["Choice", "State", "highest", "lowest", "luck_at"],
    "bandits.experiments.tables": ["stacked"],
    "bandits.files.links": ["read_link", "write_link"],
    "bandits.jit": ["jitable"],
}
IN_EACH_FAMILY = {
    "bernoulli": preset("paper"),
    "gaussian": preset("paper").replace(family="gaussian", variance=0.25),
    "shifted": preset("tree").replace(family="gaussian", means=preset("tree").means * 3 + 1e9),
    "exponential": preset("paper").replace(family="exponential", means=preset("paper").means + 0.1),
    "poisson": preset("grid").replace(family="poisson", means=preset("grid").means * 5),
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
        [each.name, each.kind.name, None if each.default is each.empty else repr(each.default)]
        for each in parameters
        if not each.name.startswith("_")
    ]


def flags(command):
    parser = argparse.ArgumentParser()
    import_module(f"bandits.cli.{command}").add_arguments(parser)
    return sorted(name for each in parser._actions for name in each.option_strings or [each.dest])


def pulls_digest(algorithm, family):
    runs = [trace(IN_EACH_FAMILY[family], algorithm, 5000, seed=7, run=run) for run in range(3)]
    pulls = np.array([run.arms for run in runs], "<i4")
    return hashlib.sha256(pulls.tobytes()).hexdigest()[:16]
