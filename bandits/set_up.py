"""Everything that decides what a visitor sees. A share link holds exactly this.

Pages and links know an algorithm by a key: a built-in's name, `f1` to `f4` for a formula, or
`py:Name` for a class in the server's policy file. A copy of one, which has settings and a window
of its own, adds a number: `osub-2`.
"""

import random
import re
from collections.abc import Hashable, Mapping
from contextlib import suppress
from dataclasses import asdict, dataclass, field, replace
from functools import cached_property, lru_cache
from typing import Any

from bandits.algorithms import ALGORITHMS, algorithm_named, policy_file
from bandits.algorithms.definition import Algorithm
from bandits.algorithms.formulas import Formula, formula
from bandits.algorithms.windows import window_refusal, windowed
from bandits.engine.changes import checked_changes, problem_at
from bandits.engine.world import problem_of
from bandits.errors import InputError, brief, finite_number, whole_number
from bandits.hills import RandomHills, hill_refusal
from bandits.peak import with_moved_peak
from bandits.presets import preset
from bandits.problem import Problem, means
from bandits.rng import MAX_SEED

MAX_PAGE_HORIZON = 1_000_000
MAX_PAGE_SEED = 2**53 - 1  # a browser's number field holds no more
MAX_FORMULA_NAME = 24

FORMULA_KEYS = ("f1", "f2", "f3", "f4")
CLASS_PREFIX = "py:"
# The pages' controls whose text is a list of keys, with commas between them.
ALGORITHM_CONTROLS = ("rival", "algorithms", "sweep-algorithms", "baseline")

_DEFAULT_NAMES = {key: f"Formula {key[1:]}" for key in FORMULA_KEYS}
_DEFAULT_RANGE = 0.0, 4.0
_COPY_NUMBERS = range(2, 10)


def base_key(key: str) -> str:
    """The key of the algorithm that this is a copy of, or else the key itself."""
    return re.sub(r"-[2-9]$", "", key)


def algorithm_key(text: str) -> str:
    """The key that this text stands for, whether or not a set-up has such a formula or class."""
    base = base_key(text)
    is_own = base in FORMULA_KEYS or base.startswith(CLASS_PREFIX)
    if ":" in text and not is_own:  # `algorithm_named` would take "osub:c=3", and c be lost
        raise InputError(f"Give the settings of {brief(text)} apart from its name.")
    return text if is_own else algorithm_named(base).name + text.removeprefix(base)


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
    # The means from each of these steps on; with payoffs, the chances.
    changes: Mapping[int, tuple[float, ...]] = field(default_factory=dict)
    windows: Mapping[str, int] = field(default_factory=dict)  # by key
    copies: tuple[str, ...] = ()  # their keys
    hills: bool = False  # a random hill for each run, unless there is a `hills_obstacle`

    def __post_init__(self) -> None:
        self._check_formulas()
        for key in self.copies:
            if base_key(key) == key or self.copies.count(key) > 1 or key.startswith(CLASS_PREFIX):
                raise InputError(f"{brief(key)} is not the key of a new copy, such as osub-2.")
            self.definition(key)
        for key, window in self.windows.items():
            whole_number("The window", window, 1, MAX_PAGE_HORIZON)
            self.definition(key)
        for step in self.changed_problems:
            whole_number("The step of a change", step, 1, MAX_PAGE_HORIZON)
        if not str(self.algorithm).startswith(CLASS_PREFIX):  # another server may have the class
            self.definition(self.algorithm)
        for key in self.settings:
            self.settings_of(key)
        whole_number("The horizon", self.horizon, 1, MAX_PAGE_HORIZON)
        whole_number("The seed", self.seed, 0, MAX_PAGE_SEED)
        whole_number("The run number", self.run, 0, MAX_SEED)
        whole_number("The step", self.step, 0, MAX_PAGE_HORIZON)

    @property
    def changed_problems(self) -> Mapping[int, Problem]:
        """The problem from each change on, in the order of their steps."""
        if not self.changes:
            return {}
        return _changed(self.problem, tuple((at, tuple(new)) for at, new in self.changes.items()))

    @property
    def hills_obstacle(self) -> str:
        """Why the runs cannot each have a random hill, or "" if they can."""
        if self.changes:
            return "Random hills take no changes of the means. Remove the changes on Live."
        return hill_refusal(self.problem)

    @property
    def uses_hills(self) -> bool:
        return self.hills and not self.hills_obstacle

    def problem_at(self, step: int) -> Problem:
        """The problem after this many pulls of the run that Live shows."""
        if self.uses_hills:
            return self._hill
        return problem_at(self.problem, self.changed_problems, step)

    @cached_property
    def _hill(self) -> Problem:
        return problem_of(RandomHills(self.problem), self.seed, self.run)

    def arguments(self, key: str) -> dict[str, Any]:
        """For `trace` or `simulate`, which need only `run` or `runs` beside them."""
        return {
            "problem": RandomHills(self.problem) if self.uses_hills else self.problem,
            "algorithm": self.definition(key),
            "horizon": self.horizon,
            "seed": self.seed,
            "settings": self.settings_of(key),
            "changes": self.changed_problems or None,
        }

    def cache_key(self, key: str) -> tuple[Hashable, ...]:
        """Equal for two set-ups only if their `arguments` are."""
        changes = tuple((step, later.digest) for step, later in self.changed_problems.items())
        algorithm = self.definition(key).key, tuple(self.settings_of(key).items())
        return self.problem.digest, changes, self.uses_hills, *algorithm, self.horizon, self.seed

    def algorithm_keys(self) -> list[str]:
        """Every algorithm that can be chosen now: ours, then the formulas, then the classes."""
        keys = [
            key for base in (*ALGORITHMS, *sorted(self.formulas)) for key in self._with_copies(base)
        ]
        with suppress(InputError):  # a broken policy file has no classes
            keys += [CLASS_PREFIX + name for name in policy_file.current()]
        return keys

    def definition(self, key: str) -> Algorithm:
        """The algorithm, with its window if it has one."""
        plain = self._plain_definition(str(key))
        return windowed(plain, self.windows[key]) if key in self.windows else plain

    def _plain_definition(self, key: str) -> Algorithm:
        base = base_key(key) if key in self.copies else key
        if base in FORMULA_KEYS:
            return self.formula(base)
        if not base.startswith(CLASS_PREFIX):
            return algorithm_named(base)
        name = base.removeprefix(CLASS_PREFIX)
        if name not in (classes := policy_file.current()):
            raise InputError(f"This server has no class {brief(name)}.")
        return classes[name]

    def label(self, key: str) -> str:
        """The name in a menu. It has the settings and window where those tell copies apart."""
        keys = self._with_copies(base_key(key))
        if len(keys) == 1:
            return self.definition(key).label
        labels = [self.definition(one).label_with(self.settings_of(one)) for one in keys]
        label = labels[keys.index(key)]
        return label if labels.index(label) == keys.index(key) else f"{label}, copy {key[-1]}"

    def is_formula(self, key: str) -> bool:
        return base_key(key) in self.formulas

    def takes_window(self, key: str) -> bool:
        return not window_refusal(self._plain_definition(key))

    def can_copy(self, key: str) -> bool:
        """Whether a copy could differ from it, and there is room for one."""
        has_value = bool(self.settings_of(key)) or self.takes_window(key)
        has_room = len(self._with_copies(base_key(key))) <= len(_COPY_NUMBERS)
        return has_value and has_room and not key.startswith(CLASS_PREFIX)

    def formula(self, key: str) -> Formula:
        spec = self._spec(key)
        name = spec.name or _DEFAULT_NAMES[base_key(key)]
        return _parsed(spec.text, spec.pick, spec.among, name)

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

    def with_problem(self, problem: Problem, is_edit: bool = False) -> "SetUp":
        """Another problem drops the changes. An edit of this one keeps them if they still fit."""
        old = self.problem
        kinds = {(len(one.names), one.family, one.payoffs is None) for one in (old, problem)}
        keeps = problem == old or (is_edit and len(kinds) == 1)
        return replace(self, problem=problem, changes=self.changes if keeps else {})

    def with_window(self, key: str, window: int | None) -> "SetUp":
        others = {other: size for other, size in self.windows.items() if other != key}
        return replace(self, windows=others if window is None else {**others, key: window})

    def with_copy(self, key: str) -> tuple["SetUp", str]:
        """Add the algorithm again, with another value of its setting or else of its window."""
        if not self.can_copy(key):
            raise InputError(f"{self.label(key)} cannot be added again.")
        base, keys = base_key(key), self._with_copies(base_key(key))
        copy = next(new for n in _COPY_NUMBERS if (new := f"{base}-{n}") not in keys)
        added = replace(
            self,
            copies=tuple(sorted((*self.copies, copy))),
            settings=self._settings_with(copy, self.settings.get(key, {})),
        ).with_window(copy, self.windows.get(key))
        if not (settings := self.definition(key).settings):
            shortest = min(self.windows.get(one, self.horizon) for one in keys)
            return added.with_window(copy, max(shortest // 10, 1)), copy
        first = settings[0]
        taken = [self.settings_of(one)[first.name] for one in keys]
        value = taken[keys.index(key)]
        wanted = [value / 10, value / 100] if first.high <= 1 else [value * 2, value * 4]
        for other in (*wanted, 1, 3, 0):
            if other not in taken and first.low <= other <= first.high:
                rounded = other if first.whole else float(f"{other:.10g}")
                return added.with_setting(copy, first.name, rounded), copy
        return added, copy

    def with_setting(self, key: str, name: str, value: float) -> "SetUp":
        definition, degree = self.definition(key), self.problem.degree
        changed = dict(self.settings.get(key, {}))
        changed[name] = definition.resolve({name: value}, degree)[name]
        if changed[name] == definition.resolve(None, degree)[name]:
            del changed[name]
        return replace(self, settings=self._settings_with(key, changed))

    def with_formula(self, key: str, spec: FormulaSpec) -> "SetUp":
        """Add or change a formula. The sliders that it still has keep their values and ranges."""
        keys = self._with_copies(key)
        settings = {other: kept for other, kept in self.settings.items() if other not in keys}
        new = replace(self, formulas={**self.formulas, key: spec}, settings=settings)
        sliders = new.settings_of(key)
        values = {
            one: kept
            for one in keys
            if (kept := {n: v for n, v in self.settings.get(one, {}).items() if n in sliders})
        }
        ranges = {_range(key, name) for name in sliders}
        controls = {
            name: text
            for name, text in self.controls.items()
            if name in ranges or not name.startswith(_range(key, ""))
        }
        return replace(new, settings=settings | values, controls=controls)

    def place_for(self, spec: FormulaSpec) -> tuple[str, FormulaSpec]:
        """The key of this very formula, or else a free one. A name that is taken is left out."""
        is_taken = any(old.name == spec.name and old != spec for old in self.formulas.values())
        if is_taken or spec.name in _DEFAULT_NAMES.values():
            spec = replace(spec, name="")
        keys = [key for key, old in self.formulas.items() if old == spec]
        keys += [key for key in FORMULA_KEYS if key not in self.formulas]
        if not keys:
            raise InputError(
                "There is room for four formulas. "
                "Choose one that you no longer need, and remove it."
            )
        return keys[0], spec

    def with_formula_from(self, other: "SetUp", key: str) -> tuple["SetUp", str]:
        """Bring a formula over with its sliders, window and copies. Returns its key here too."""
        new, spec = self.place_for(other._spec(key))
        keys = {old: new + old.removeprefix(key) for old in other._with_copies(key)}
        copies = tuple(sorted({*self.copies, *keys.values()} - {new}))
        ranges = {
            _range(new, name): other.controls[_range(key, name)]
            for name in other.settings_of(key)
            if _range(key, name) in other.controls
        }
        added = self.with_formula(new, spec)
        added = replace(added, copies=copies, controls={**added.controls, **ranges})
        for old, here in keys.items():
            added = replace(added, settings=added._settings_with(here, other.settings.get(old, {})))
            added = added.with_window(here, other.windows.get(old))
        return added, new

    def without(self, key: str) -> "SetUp":
        """Remove a copy, or a formula with its copies, and every choice of it."""
        gone, controls = self._with_copies(key), {}
        for name, text in self.controls.items():
            if name in ALGORITHM_CONTROLS and set(gone) & set(keys := text.split(",")):
                if others := [other for other in keys if other not in gone]:
                    controls[name] = ",".join(others)
            elif not name.startswith(f"range.{key}."):
                controls[name] = text
        instead = base_key(key) if key in self.copies else SetUp.algorithm
        return replace(
            self,
            algorithm=instead if self.algorithm in gone else self.algorithm,
            formulas={other: spec for other, spec in self.formulas.items() if other != key},
            settings={other: kept for other, kept in self.settings.items() if other not in gone},
            windows={other: size for other, size in self.windows.items() if other not in gone},
            copies=tuple(other for other in self.copies if other not in gone),
            controls=controls,
        )

    def edited(self, edit: Mapping[str, Any]) -> "SetUp":
        """Apply what a page sends.

        An edit of the means is as `problem.means.edited` takes it. With "at", a step, it acts on
        the means of that moment. {"change": a step} makes the means from there on a change of
        their own, and may have "peak" to move their peak or "remove" to undo the change.

        Any other has an "algorithm", which is a key, and with it one of these:
        a "setting" and its "value"; a "window", or None; a formula's "setting" and its "range",
        [low, high]; or a "formula", the fields of `FormulaSpec` that change or None to remove it.
        """
        if not isinstance(edit, Mapping) or not edit.keys() & {"algorithm", "at", "change"}:
            return replace(self, problem=means.edited(self.problem, edit))
        if "algorithm" not in edit:
            return self._with_later_means(edit)
        key, name = str(edit["algorithm"]), str(edit.get("setting"))
        if "window" in edit:
            return self.with_window(key, edit["window"])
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

    def _with_later_means(self, edit: Mapping[str, Any]) -> "SetUp":
        step = whole_number("The step", edit.get("change", edit.get("at")), 0, MAX_PAGE_HORIZON)
        if edit.get("remove"):
            return replace(self, changes={at: m for at, m in self.changes.items() if at != step})
        problem = self.problem_at(step)
        if "change" not in edit:
            problem = means.edited(problem, edit)
            step = max((at for at in self.changes if at <= step), default=0)
        elif edit.get("peak"):
            problem = self._with_far_peak(step)
        # An edit of a run's random hill makes it the problem of every run.
        fixed = replace(self, problem=self._hill, hills=False) if self.uses_hills else self
        if step == 0:
            return replace(fixed, problem=problem)
        return replace(fixed, changes={**self.changes, step: adjustable(problem)})

    def _with_far_peak(self, step: int) -> Problem:
        """Not beside the peak of the step before, even when it is moved a second time."""
        now, before = self.problem_at(step), self.problem_at(max(step - 1, 0))
        if not now.gaps.any():
            raise InputError("No arm is better than another, so there is no peak to move.")
        rng, peak = random.Random(f"{self.seed} {step} {now.digest}"), before.best_arm
        # A hill is scaled down to fit its payoffs, so each move would leave the next one flatter.
        is_scaled = now.payoffs is not None and self.problem.gaps.any()
        shape = means.shape_of(self.problem if is_scaled else now)
        return with_moved_peak(now, rng, [peak], before.neighbours[peak], shape=shape)

    def _with_copies(self, key: str) -> list[str]:
        """The key, and those of its copies."""
        return [key, *sorted(copy for copy in self.copies if base_key(copy) == key)]

    def _with_parts(self, key: str, parts: object) -> "SetUp":
        old = asdict(self._spec(key))
        if parts is None:
            return self.without(key)
        if not isinstance(parts, Mapping) or not parts.keys() <= old.keys():
            raise InputError(f"A formula has {', '.join(old)}, not {brief(parts)}.")
        new = old | {
            part: " ".join(str(text).split()) if part == "name" else str(text)
            for part, text in parts.items()
        }
        return self.with_formula(base_key(key), FormulaSpec(**new))

    def _with_range(self, key: str, name: str, low: float, high: float) -> "SetUp":
        self._spec(key)
        value = min(max(self.settings_of(key).get(name, low), low), high)
        controls = {**self.controls, _range(key, name): f"{low:.15g}:{high:.15g}"}
        if (low, high) == _DEFAULT_RANGE:
            del controls[_range(key, name)]
        return replace(self.with_setting(key, name, value), controls=controls)

    def _spec(self, key: str) -> FormulaSpec:
        if not self.is_formula(key):
            raise InputError(f"There is no formula {brief(key)}.")
        return self.formulas[base_key(key)]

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


def adjustable(problem: Problem) -> tuple[float, ...]:
    """What the sliders move, and a change holds: the means, or with payoffs the chances."""
    return tuple((problem.means if problem.chances is None else problem.chances).tolist())


@lru_cache(maxsize=512)
def _parsed(text: str, pick: str, among: str, name: str) -> Formula:
    return formula(text, pick, among, name)


@lru_cache(maxsize=16)
def _changed(
    problem: Problem, changes: tuple[tuple[int, tuple[float, ...]], ...]
) -> Mapping[int, Problem]:
    """Cached, since each copy of a set-up checks its changes again."""
    return checked_changes(problem, dict(changes))


def _range(key: str, name: str) -> str:
    """The control that holds a slider's ends, as in "0:4"."""
    return f"range.{base_key(key)}.{name}"


def _checked_range(ends: object) -> tuple[float, float]:
    if not isinstance(ends, list) or len(ends) != 2:
        raise InputError(f"A range is two numbers, not {brief(ends)}.")
    low, high = (finite_number("An end of a slider", end) for end in ends)
    if not -1e100 <= low < high <= 1e100:
        raise InputError("A slider's left end must be below its right end, and both within ±1e100.")
    return low, high
