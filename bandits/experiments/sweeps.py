"""Final regret as one thing about a problem, or one setting of its algorithms, varies."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from bandits.algorithms import ALGORITHMS, algorithm_named
from bandits.algorithms.definition import Algorithm
from bandits.algorithms.windows import window_refusal, windowed
from bandits.engine.batch import Batch, simulate
from bandits.engine.changes import Changes, checked_changes, law_means
from bandits.errors import InputError, brief
from bandits.experiments.tables import Table, bound_columns, numbered, regret_columns, stacked
from bandits.experiments.variations import (
    SETTING_PREFIX,
    VARIATIONS,
    WINDOW,
    swept_setting,
    usual_arm,
    vary,
)
from bandits.problem import Problem

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

Settings = Mapping[str, Mapping[str, float]]  # by algorithm

_MULTIPLES = (0, 0.25, 0.5, 1, 2, 4, 8)  # of a setting's own value, to try by default
_ALWAYS_THE_WINDOW = "sliding-window"  # which no slider can be called


@dataclass(frozen=True)
class Sweep:
    what: str  # a variation's name, or a setting's as in "setting:w"
    problems: Mapping[float, Problem]  # by value, in rising order
    batches: Mapping[str, Mapping[float, Batch]]  # by algorithm, then by value
    plan: "SweepPlan | None" = field(default=None, compare=False, repr=False)

    def table(self, average: str = "mean") -> Table:
        """A row an algorithm and value: the final regret, its band, and the bounds."""
        parts, labels = [], self.labels
        for algorithm, row in self.batches.items():
            for value, batch in row.items():
                rest: dict[str, object] = {
                    "unimodal": batch.problem.is_unimodal,
                    "runs": batch.runs,
                }
                rest |= regret_columns(batch.regret[:, -1], average)
                rest |= bound_columns(batch.problem, batch.horizon, batch.fixed_until)
                rest |= {"label": labels[algorithm]}
                column = self.what.removeprefix(SETTING_PREFIX)
                is_taken = column == "algorithm" or column in rest
                parts.append(
                    {"algorithm": algorithm, self.what if is_taken else column: value} | rest
                )
        return stacked(parts)

    @property
    def labels(self) -> dict[str, str]:
        """By algorithm, a name that tells it from the others, less what the sweep varies."""
        unswept = {}
        for name, row in self.batches.items():
            for batch in list(row.values())[:1]:
                settings = {
                    setting: value
                    for setting, value in batch.settings.items()
                    if all(other.settings[setting] == value for other in row.values())
                    and setting != swept_setting(self.what)
                }
                definition = batch.definition.base if self.what == WINDOW else batch.definition
                unswept[name] = definition.label_with(settings)
        return dict(zip(unswept, numbered(unswept.values()), strict=True))

    def figure(self, average: str = "mean") -> "Figure":
        """The chart of the Sweep page, as a Plotly figure."""
        from bandits.charts.plotting import sweep_figure

        return sweep_figure(self, average)


@dataclass(frozen=True)
class SweepPlan:
    """What a sweep runs, checked before any of it is."""

    problem: Problem
    what: str
    arm: int  # whose mean moves, if one does
    problems: Mapping[float, Problem]
    algorithms: Mapping[str, Algorithm]  # by name, made unique
    settings: Settings
    changes: Changes = field(default_factory=dict)  # of `problem`

    def is_varied(self, name: str) -> bool:
        """False for an algorithm that lacks what is swept, and so never changes."""
        if self.what == WINDOW:
            return not window_refusal(self.algorithms[name])
        setting = swept_setting(self.what)
        return not setting or any(one.name == setting for one in self.algorithms[name].settings)

    def algorithm_at(self, name: str, value: float) -> Algorithm:
        if self.what == WINDOW and self.is_varied(name):
            return windowed(self.algorithms[name], value)  # type: ignore[arg-type]
        return self.algorithms[name]

    def changes_at(self, value: float) -> Changes:
        """Each change keeps its means, on the graph and in the family of this value's problem."""
        point = self.problems[value]
        means = {
            step: later.means if point.payoffs is None else law_means(later)
            for step, later in self.changes.items()
        }
        return checked_changes(point, means)

    def settings_at(self, name: str, value: float) -> dict[str, float]:
        setting = swept_setting(self.what)
        swept = {setting: value} if setting and self.is_varied(name) else {}
        return {**self.settings.get(name, {}), **swept}


def sweep(
    problem: Problem,
    what: str,
    algorithms: object = ("imed-ub", "imed"),
    horizon: int = 10_000,
    runs: int = 100,
    seed: int = 0,
    *,
    values: Iterable[float] | None = None,
    arm: int | None = None,
    settings: Settings | None = None,
    changes: Mapping[int, Any] | None = None,
) -> Sweep:
    """Vary "gap", "arms", "variance", "edges", the "mean" of `arm`, the "window", or a setting.

    `algorithms` are whatever `simulate` takes. A setting, or a formula's slider, moves in each that
    has it; write "setting:gap" for one whose name is taken. All points share the seed. `values`
    default to a span that suits the problem. `settings` are by algorithm. `changes` are as in
    `simulate`, and only the means before them are varied.
    """
    named = by_name(algorithms)
    if what == WINDOW and WINDOW in setting_names(named.values()):
        what = SETTING_PREFIX + what  # as it was before there were windows
    plan = plan_sweep(problem, what, named, settings or {}, values, arm, changes)
    batches: dict[str, dict[float, Batch]] = {}
    for name in plan.algorithms:
        row, batch = batches.setdefault(name, {}), None
        for value, point in plan.problems.items():
            if batch is None or plan.is_varied(name):
                given = point, plan.algorithm_at(name, value), horizon, runs, seed
                chosen = plan.settings_at(name, value)
                batch = simulate(*given, settings=chosen, changes=plan.changes_at(value))
            row[value] = batch
    return Sweep(plan.what, plan.problems, batches, plan)


def by_name(algorithms: object) -> dict[str, Algorithm]:
    """One algorithm or several. A repeated built-in is dropped; any other namesake is "name 2"."""
    if isinstance(algorithms, str) or not isinstance(algorithms, Iterable):
        algorithms = [algorithms]
    named: dict[str, Algorithm] = {}
    for algorithm in map(algorithm_named, algorithms):
        own = algorithm.name.split(":", 1)[-1]  # a user's is "formula:…" or "py:…"
        name, count = own, 1
        while name in named and not named[name] is algorithm is ALGORITHMS.get(name):
            name = f"{own} {(count := count + 1)}"
        named[name] = algorithm
    return named


def setting_names(algorithms: Iterable[Algorithm]) -> list[str]:
    return list(dict.fromkeys(one.name for algorithm in algorithms for one in algorithm.settings))


def plan_sweep(
    problem: Problem,
    what: str,
    algorithms: Mapping[str, Algorithm],
    settings: Settings,
    values: Iterable[float] | None = None,
    arm: int | None = None,
    changes: Mapping[int, Any] | None = None,
) -> SweepPlan:
    if not isinstance(problem, Problem):
        raise InputError(f"problem must be a Problem, not {brief(problem)}.")
    what, checked = (
        WINDOW if what == _ALWAYS_THE_WINDOW else what,
        checked_changes(problem, changes),
    )
    if checked and what == "arms":
        raise InputError(
            "A change holds one mean for each arm, so the number of arms cannot be swept under it."
        )
    if not isinstance(what, str) or what not in VARIATIONS:
        setting, known = str(what).removeprefix(SETTING_PREFIX), setting_names(algorithms.values())
        if setting not in known:
            raise InputError(
                f"Unknown sweep {brief(what)}. Choose from {', '.join([*VARIATIONS, *known])}."
            )
        what = SETTING_PREFIX + setting
        if values is None:
            values = _setting_values(setting, algorithms, settings, problem.degree)
    arm = usual_arm(problem) if arm is None else arm
    problems = vary(problem, what, values, arm)
    plan = SweepPlan(problem, what, arm, problems, algorithms, settings, checked)
    if algorithms and not any(map(plan.is_varied, algorithms)):
        raise InputError(window_refusal(next(iter(algorithms.values()))))
    for name in algorithms:
        for value, point in problems.items():
            plan.algorithm_at(name, value).resolve(plan.settings_at(name, value), point.degree)
    return plan


def values_between(low: float, high: float) -> list[float]:
    """For a slider's range: steps that double if it starts at 0, and otherwise even ones."""
    if low == 0:
        return [0, *(high / 2**halvings for halvings in range(5))]
    return [float(f"{low + (high - low) * step / 8:.12g}") for step in range(9)]


def _setting_values(
    setting: str, algorithms: Mapping[str, Algorithm], settings: Settings, degree: int
) -> list[float]:
    """Around the first algorithm's own value, and within what all of them allow."""
    owners = {n: one for n, a in algorithms.items() for one in a.settings if one.name == setting}
    first = next(iter(owners))
    own = algorithms[first].resolve(settings.get(first), degree)[setting] or 1
    low, high = max(one.low for one in owners.values()), min(one.high for one in owners.values())
    values = [min(max(own * multiple, low), high) for multiple in _MULTIPLES]
    return [round(v) for v in values] if any(one.whole for one in owners.values()) else values
