"""Everything that decides what a visitor sees. A share link holds exactly this.

Pages and links know an algorithm by a key: a built-in's name, `f1` to `f4` for a formula, or
`py:Name` for a class in the server's policy file.
"""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import asdict, dataclass, field, replace
from functools import lru_cache
from typing import Any

from bandits.algorithms import ALGORITHMS, algorithm_named, policy_file
from bandits.algorithms.definition import Algorithm
from bandits.algorithms.formulas import Formula, formula
from bandits.errors import InputError, brief, finite_number, whole_number
from bandits.presets import preset
from bandits.problem import Problem, means
from bandits.rng import MAX_SEED

MAX_PAGE_HORIZON = 1_000_000
MAX_PAGE_SEED = 2**53 - 1  # a browser's number field holds no more
MAX_FORMULA_NAME = 24

FORMULA_KEYS = ("f1", "f2", "f3", "f4")
CLASS_PREFIX = "py:"
# The pages' controls whose text is a list of keys, with commas between them.
ALGORITHM_CONTROLS = ("rival", "algorithms", "sweep-algorithms")

_DEFAULT_NAMES = {key: f"Formula {key[1:]}" for key in FORMULA_KEYS}
_DEFAULT_RANGE = 0.0, 4.0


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
        self._check_formulas()
        if not str(self.algorithm).startswith(CLASS_PREFIX):  # another server may have the class
            self.definition(self.algorithm)
        for key in self.settings:
            self.settings_of(key)
        whole_number("The horizon", self.horizon, 1, MAX_PAGE_HORIZON)
        whole_number("The seed", self.seed, 0, MAX_PAGE_SEED)
        whole_number("The run number", self.run, 0, MAX_SEED)
        whole_number("The step", self.step, 0, MAX_PAGE_HORIZON)

    def algorithm_keys(self) -> list[str]:
        """Every algorithm that can be chosen now: ours, then the formulas, then the classes."""
        keys = [*ALGORITHMS, *sorted(self.formulas)]
        with suppress(InputError):  # a broken policy file has no classes
            keys += [CLASS_PREFIX + name for name in policy_file.current()]
        return keys

    def definition(self, key: str) -> Algorithm:
        if key in FORMULA_KEYS:
            return self.formula(key)
        if not str(key).startswith(CLASS_PREFIX):
            return algorithm_named(key)
        name = key.removeprefix(CLASS_PREFIX)
        if name not in (classes := policy_file.current()):
            raise InputError(f"This server has no class {brief(name)}.")
        return classes[name]

    def formula(self, key: str) -> Formula:
        spec = self._spec(key)
        return _parsed(spec.text, spec.pick, spec.among, spec.name or _DEFAULT_NAMES[key])

    def settings_of(self, key: str) -> dict[str, float]:
        """All of an algorithm's settings, changed or not."""
        return self.definition(key).resolve(self.settings.get(key), self.problem.degree)

    def slider_range(self, key: str, name: str) -> tuple[float, float]:
        """The ends of a formula's slider. They always hold its value."""
        try:
            low, high = _checked_range(
                list(map(float, self.controls[_range(key, name)].split(":")))
            )
        except (KeyError, ValueError):
            low, high = _DEFAULT_RANGE
        value = self.settings_of(key)[name]
        return min(low, value), max(high, value)

    def with_setting(self, key: str, name: str, value: float) -> "SetUp":
        definition, degree = self.definition(key), self.problem.degree
        changed = dict(self.settings.get(key, {}))
        changed[name] = definition.resolve({name: value}, degree)[name]
        if changed[name] == definition.resolve(None, degree)[name]:
            del changed[name]
        return replace(self, settings=self._settings_with(key, changed))

    def with_formula(self, key: str, spec: FormulaSpec) -> "SetUp":
        """Add or change a formula. The sliders that it still has keep their values and ranges."""
        new = replace(
            self, formulas={**self.formulas, key: spec}, settings=self._settings_with(key, {})
        )
        sliders = new.settings_of(key)
        kept = {
            name: value for name, value in self.settings.get(key, {}).items() if name in sliders
        }
        ranges = {_range(key, name) for name in sliders}
        controls = {
            name: text
            for name, text in self.controls.items()
            if name in ranges or not name.startswith(_range(key, ""))
        }
        return replace(new, settings=self._settings_with(key, kept), controls=controls)

    def without_formula(self, key: str) -> "SetUp":
        """Remove a formula, and every choice of it: its key may go to another."""
        controls = {}
        for name, text in self.controls.items():
            if name in ALGORITHM_CONTROLS and key in (keys := text.split(",")):
                if others := [other for other in keys if other != key]:
                    controls[name] = ",".join(others)
            elif not name.startswith(_range(key, "")):
                controls[name] = text
        return replace(
            self,
            algorithm="imed-ub" if self.algorithm == key else self.algorithm,
            formulas={other: spec for other, spec in self.formulas.items() if other != key},
            settings=self._settings_with(key, {}),
            controls=controls,
        )

    def edited(self, edit: Mapping[str, Any]) -> "SetUp":
        """Apply what a page sends. An edit of the means is as `problem.means.edited` takes it.

        Any other has an "algorithm", which is a key, and with it one of these:
        a "setting" and its "value"; a formula's "setting" and its "range", [low, high];
        or a "formula", which is the fields of `FormulaSpec` that change, or None to remove it.
        """
        if not isinstance(edit, Mapping) or "algorithm" not in edit:
            return replace(self, problem=means.edited(self.problem, edit))
        key, name = str(edit["algorithm"]), str(edit.get("setting"))
        if "formula" in edit:
            return self._with_parts(key, edit["formula"])
        if "range" in edit:
            return self._with_range(key, name, *_checked_range(edit["range"]))
        moved = self.with_setting(key, name, edit.get("value", ""))
        if key not in self.formulas:
            return moved
        # A range that a value has widened must not shrink under the next drag.
        ends = *self.slider_range(key, name), moved.settings_of(key)[name]
        return moved._with_range(key, name, min(ends), max(ends))

    def _with_parts(self, key: str, parts: object) -> "SetUp":
        old = asdict(self._spec(key))
        if parts is None:
            return self.without_formula(key)
        if not isinstance(parts, Mapping) or not parts.keys() <= old.keys():
            raise InputError(f"A formula has {', '.join(old)}, not {brief(parts)}.")
        new = old | {
            part: " ".join(str(text).split()) if part == "name" else str(text)
            for part, text in parts.items()
        }
        return self.with_formula(key, FormulaSpec(**new))

    def _with_range(self, key: str, name: str, low: float, high: float) -> "SetUp":
        self._spec(key)
        value = min(max(self.settings_of(key).get(name, low), low), high)
        controls = {**self.controls, _range(key, name): f"{low:.15g}:{high:.15g}"}
        if (low, high) == _DEFAULT_RANGE:
            del controls[_range(key, name)]
        return replace(self.with_setting(key, name, value), controls=controls)

    def _spec(self, key: str) -> FormulaSpec:
        if key not in self.formulas:
            raise InputError(f"There is no formula {brief(key)}.")
        return self.formulas[key]

    def _settings_with(
        self, key: str, values: Mapping[str, float]
    ) -> dict[str, Mapping[str, float]]:
        return {name: kept for name, kept in {**self.settings, key: values}.items() if kept}

    def _check_formulas(self) -> None:
        """Each must parse, and have a name that tells it from every other algorithm in a chart."""
        for key, spec in self.formulas.items():
            if key not in FORMULA_KEYS:
                raise InputError(f"A formula's key is one of f1 to f4, not {brief(key)}.")
            if len(spec.name) > MAX_FORMULA_NAME or not spec.name.isprintable():
                raise InputError(f"A formula's name is up to {MAX_FORMULA_NAME} plain characters.")
            taken = [algorithm.label for algorithm in ALGORITHMS.values()]
            taken += [name for other, name in _DEFAULT_NAMES.items() if other != key]
            taken += [each.name for other, each in self.formulas.items() if other != key]
            if spec.name and spec.name in taken:
                raise InputError(f"The name {brief(spec.name)} is taken. Choose another.")
            self.formula(key)


@lru_cache(maxsize=512)
def _parsed(text: str, pick: str, among: str, name: str) -> Formula:
    return formula(text, pick, among, name)


def _range(key: str, name: str) -> str:
    """The control that holds a slider's ends, as in "0:4"."""
    return f"range.{key}.{name}"


def _checked_range(ends: object) -> tuple[float, float]:
    if not isinstance(ends, list) or len(ends) != 2:
        raise InputError(f"A range is two numbers, not {brief(ends)}.")
    low, high = (finite_number("An end of a slider", end) for end in ends)
    if not -1e100 <= low < high <= 1e100:
        raise InputError("A slider's left end must be below its right end, and both within ±1e100.")
    return low, high
