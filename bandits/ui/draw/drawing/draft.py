"""A drawing on its way to being a problem: it may be empty, or have means out of range."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from decimal import Decimal
from functools import cached_property
from itertools import count
from typing import Any

import numpy as np

from bandits.errors import InputError, brief, finite_number
from bandits.families import LARGEST, SMALLEST, Family, family_named
from bandits.problem import MAX_NAME_LENGTH, Edge, Problem, check_size, layout
from bandits.problem.payoffs import checked_chance, checked_payoff, checked_unit, means_of
from bandits.set_up import adjustable
from bandits.shapes import fit_means
from bandits.ui.draw.drawing.names import in_unit, prices_in

Point = tuple[float, float]

SPACING = 100  # about how far apart arms are on the canvas, in its own units
_layout_ids = count()


@dataclass(frozen=True)
class Draft:
    names: tuple[str, ...]
    values: tuple[float, ...]  # the means, or with payoffs the chances
    edges: tuple[Edge, ...]
    family: str
    variance: float | None
    name: str
    points: tuple[Point, ...]  # on the canvas
    positions: tuple[Point, ...] | None  # the problem's own, until the drawing changes
    # The canvas frames its view anew when this changes.
    layout_id: int = field(default_factory=_layout_ids.__next__)
    payoffs: tuple[float, ...] | None = None
    unit: str = ""
    # The same for all edits of one problem, and new for another problem or a cleared canvas.
    origin: int = field(default_factory=_layout_ids.__next__, compare=False)

    @classmethod
    def of(cls, problem: Problem) -> Draft:
        return cls(
            problem.names,
            adjustable(problem),
            problem.edges,
            problem.family,
            problem.variance,
            problem.name,
            _canvas_points(problem),
            problem.positions,
            next(_layout_ids),
            None if problem.payoffs is None else tuple(problem.payoffs.tolist()),
            problem.unit,
        )

    @cached_property
    def means(self) -> tuple[float, ...]:
        if self.payoffs is None:
            return self.values
        return tuple(means_of(np.array(self.payoffs), np.array(self.values)).tolist())

    @property
    def law(self) -> Family:
        return family_named(self.family)

    @property
    def out_of_range(self) -> list[int]:
        law = self.law
        return [arm for arm, mean in enumerate(self.values) if not law.allows(mean)]

    def problem(self) -> Problem | None:
        """The problem that is drawn, if it is one yet."""
        if not self.names or self.out_of_range:
            return None
        return Problem(
            self.values if self.payoffs is None else None,
            self.edges,
            self.family,
            self.variance,
            self.names,
            self.positions,
            self.name,
            payoffs=self.payoffs,
            chances=None if self.payoffs is None else self.values,
            unit=self.unit,
        )

    def arm(self, name: object) -> int:
        if name not in self.names:
            raise InputError(f"There is no arm {brief(name)}.")
        return self.names.index(name)

    def add(self, name: str, x: float, y: float, parent: int | None = None) -> Draft:
        """A new arm, a little below the arm that it grows from, or else below all the others."""
        check_size(len(self.names) + 1, len(self.edges) + (parent is not None))
        joined = () if parent is None else ((parent, len(self.names)),)
        above = int(np.argmin(self.means)) if parent is None and self.names else parent
        payoff = 1.0 if above is None or self.payoffs is None else self.payoffs[above]
        return self._redrawn(
            names=(*self.names, self._unused_name(name)),
            values=(*self.values, 0.5 if above is None else self._just_below(self.values[above])),
            payoffs=None if self.payoffs is None else (*self.payoffs, payoff),
            edges=tuple(sorted(self.edges + joined)),
            points=(*self.points, _point(x, y)),
        )

    def move(self, arm: int, x: float, y: float) -> Draft:
        return self._redrawn(points=_with(self.points, arm, _point(x, y)))

    def rename(self, arm: int, name: str) -> Draft:
        if name == self.names[arm]:
            return self
        return replace(self, names=_with(self.names, arm, self._unused_name(name)))

    def delete(self, arm: int) -> Draft:
        return self._redrawn(
            names=_with(self.names, arm),
            values=_with(self.values, arm),
            payoffs=self.payoffs and _with(self.payoffs, arm),
            points=_with(self.points, arm),
            edges=tuple((a - (a > arm), b - (b > arm)) for a, b in self.edges if a != arm != b),
        )

    def clear(self) -> Draft:
        empty = replace(self, payoffs=self.payoffs and (), name="drawn", origin=next(_layout_ids))
        return empty._redrawn(names=(), values=(), points=(), edges=())

    def rejoin(self, arm: int, join: Iterable[int] = (), unjoin: Iterable[int] = ()) -> Draft:
        """Give an arm some neighbours, and take others away."""
        added, removed = (
            {(min(arm, other), max(arm, other)) for other in others} for others in (join, unjoin)
        )
        if (arm, arm) in added:
            raise InputError(f"Arm {brief(self.names[arm])} cannot be its own neighbour.")
        before = set(self.edges)
        edges = (before | added) - removed
        check_size(len(self.names), len(edges))
        return self if edges == before else self._redrawn(edges=tuple(sorted(edges)))

    def set_value(self, arm: int, value: float) -> Draft:
        if self.payoffs is not None:
            return replace(
                self, values=_with(self.values, arm, checked_chance(self.names[arm], value))
            )
        label = f"The mean of arm {brief(self.names[arm])}"
        if abs(finite_number(label, value)) > LARGEST:
            raise InputError(f"{label} must be from −1e100 to 1e100 in any family.")
        return replace(self, values=_with(self.values, arm, value + 0.0))

    def set_payoff(self, arm: int, payoff: float) -> Draft:
        if self.payoffs is None:
            raise InputError("These arms have no payoffs.")
        payoff = checked_payoff(self.names[arm], payoff)
        return replace(self, payoffs=_with(self.payoffs, arm, payoff))

    def set_unit(self, unit: str) -> Draft:
        """Arms that are named after their payoffs, as in "€6", take the new unit too."""
        unit = checked_unit(unit, self.payoffs is not None)
        names = in_unit(self.names, self.payoffs, self.unit, unit) if self.payoffs else self.names
        return replace(self, unit=unit, names=names)

    def with_payoffs(self) -> Draft:
        """Each arm pays the price that it is named after, or else all get one round payoff.

        That keeps the means, if none is below 0.
        """
        if self.payoffs is not None:
            return self
        means = np.array(self.values)
        if (means < 0).any():
            means = fit_means(means, "bernoulli")
        payoff = 10.0 ** math.ceil(math.log10(means.max(initial=1.0)))
        alike = (payoff,) * len(means), ""
        payoffs, unit = prices_in(self.names) or alike
        if (means > payoffs).any() or not all(SMALLEST <= one <= LARGEST for one in payoffs):
            payoffs, unit = alike
        draft = replace(self, family="bernoulli", variance=None, payoffs=payoffs, unit=unit)
        return replace(draft, values=tuple(map(_divided, means.tolist(), payoffs)))

    def without_payoffs(self) -> Draft:
        """Plain Bernoulli arms. Means above 1 are all divided by the largest payoff."""
        if self.payoffs is None:
            return self
        divisor = max(self.payoffs) if max(self.means, default=0) > 1 else 1.0
        means = tuple(_divided(mean, divisor) for mean in self.means)
        return replace(self, values=means, payoffs=None, unit="")

    def tidy(self) -> Draft:
        """Lay the graph out afresh."""
        points = _canvas_points(Problem([0.0] * len(self.names), self.edges))
        if points == self.points:
            return self
        return replace(self, points=points, positions=None, layout_id=next(_layout_ids))

    def _redrawn(self, **changes: Any) -> Draft:
        return replace(self, positions=changes.get("points", self.points), **changes)

    def _unused_name(self, name: str) -> str:
        if not isinstance(name, str) or not name.strip():
            raise InputError("An arm needs a name.")
        if len(name) > MAX_NAME_LENGTH:
            raise InputError(f"The name {brief(name)} is over {MAX_NAME_LENGTH} characters long.")
        if name in self.names:
            raise InputError(f"There is already an arm {brief(name)}.")
        return name

    def _just_below(self, mean: float) -> float:
        """A round step down that stays clear of the bottom of the family's range."""
        law = self.law
        mean = min(max(mean, law.lowest), law.highest)
        spread = max(self.values) - min(self.values)
        step = Decimal(5).scaleb(math.floor(math.log10(max(spread, 0.1))) - 1)
        for divisor in (1, 5, 50, 500, 5000):
            lower = float(Decimal(repr(mean)) - step / divisor)
            if lower > law.lowest:
                return lower
        return max(mean / 2, law.lowest)


def _divided(mean: float, divisor: float) -> float:
    """In decimals, so that 3.6 / 10 is 0.36."""
    return float(Decimal(repr(mean)) / Decimal(repr(divisor)))


def _with(values: tuple[Any, ...], index: int, *new: Any) -> tuple[Any, ...]:
    return (*values[:index], *new, *values[index + 1 :])


def _point(x: float, y: float) -> Point:
    return round(finite_number("x", x), 2), round(finite_number("y", y), 2)


def _canvas_points(problem: Problem) -> tuple[Point, ...]:
    points, arms = layout.positions(problem), len(problem.names)
    across = arms - 1 if np.ptp(points[:, 1]) == 0 else math.sqrt(arms)
    return tuple((x, y) for x, y in ((points * across * SPACING).round(1) + 0.0).tolist())
