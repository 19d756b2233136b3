"""Everything that decides what a visitor sees. A share link holds exactly this.

Pages and links know an algorithm by a key: a built-in's name, `f1` to `f4` for a formula, or
`py:Name` for a class in the server's policy file.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from bandits.algorithms import ALGORITHMS, algorithm_named
from bandits.algorithms.definition import Algorithm
from bandits.errors import InputError, brief, whole_number
from bandits.presets import preset
from bandits.problem import Problem, means
from bandits.rng import MAX_SEED

MAX_PAGE_HORIZON = 1_000_000
MAX_PAGE_SEED = 2**53 - 1  # a browser's number field holds no more

FORMULA_KEYS = ("f1", "f2", "f3", "f4")
CLASS_PREFIX = "py:"
# The pages' controls whose text is a list of keys, with commas between them.
ALGORITHM_CONTROLS = ("rival", "algorithms", "sweep-algorithms")


def algorithm_key(text: str) -> str:
    """The key that this text stands for, whether or not a set-up has such a formula or class."""
    is_own = text in FORMULA_KEYS or text.startswith(CLASS_PREFIX)
    return text if is_own else algorithm_named(text).name


@dataclass(frozen=True)
class FormulaSpec:
    """A formula as the user gave it. Its sliders' values are among the set-up's settings."""

    text: str
    pick: str = "lowest"
    among: str = "neighbours"
    name: str = ""


@dataclass(frozen=True)
class SetUp:
    problem: Problem = field(default_factory=lambda: preset("paper"))
    algorithm: str = "imed-ub"  # the key of the one on Live
    # By key, and only those that the user changed.
    settings: Mapping[str, Mapping[str, float]] = field(default_factory=dict)
    horizon: int = 10_000
    seed: int = 0
    run: int = 0
    step: int = 0  # where Live is paused; a step past the horizon shows the horizon
    # Each page's own controls, as text, and only those off their default.
    controls: Mapping[str, str] = field(default_factory=dict)
    formulas: Mapping[str, FormulaSpec] = field(default_factory=dict)  # by key

    def __post_init__(self) -> None:
        self.definition(self.algorithm)
        for key in self.settings:
            self.settings_of(key)
        whole_number("The horizon", self.horizon, 1, MAX_PAGE_HORIZON)
        whole_number("The seed", self.seed, 0, MAX_PAGE_SEED)
        whole_number("The run number", self.run, 0, MAX_SEED)
        whole_number("The step", self.step, 0, MAX_PAGE_HORIZON)

    def algorithm_keys(self) -> list[str]:
        """Every algorithm that can be chosen now: ours, then the formulas, then the classes."""
        return [*ALGORITHMS, *sorted(self.formulas)]

    def definition(self, key: str) -> Algorithm:
        return algorithm_named(key)

    def settings_of(self, key: str) -> dict[str, float]:
        """All of an algorithm's settings, changed or not."""
        return self.definition(key).resolve(self.settings.get(key), self.problem.degree)

    def with_setting(self, key: str, name: str, value: float) -> "SetUp":
        definition, degree = self.definition(key), self.problem.degree
        changed = dict(self.settings.get(key, {}))
        changed[name] = definition.resolve({name: value}, degree)[name]
        if changed[name] == definition.resolve(None, degree)[name]:
            del changed[name]
        return replace(self, settings=self._settings_with(key, changed))

    def edited(self, edit: Mapping[str, Any]) -> "SetUp":
        """Apply what a slider sends: {"algorithm": key, "setting": name, "value": number}, or an
        edit of the means as `problem.means.edited` takes it."""
        if not isinstance(edit, Mapping) or "algorithm" not in edit:
            return replace(self, problem=means.edited(self.problem, edit))
        key, name = edit["algorithm"], edit.get("setting")
        if not isinstance(key, str) or not isinstance(name, str):
            raise InputError(f"An edit names an algorithm and a setting, not {brief(edit)}.")
        return self.with_setting(key, name, edit.get("value", ""))

    def _settings_with(
        self, key: str, values: Mapping[str, float]
    ) -> dict[str, Mapping[str, float]]:
        return {name: kept for name, kept in {**self.settings, key: values}.items() if kept}
