"""The three inequalities that IMED-UB's rule forces at every step, whatever the rewards.

They are the paper's "empirical lower bounds" and "empirical upper bounds", and need no assumption
on the problem. IMED obeys them too, as its candidates include IMED-UB's.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from bandits.algorithms.state import NO_ARM
from bandits.arrays import Floats, Ints
from bandits.engine.trace import Table, Trace

OBEYED_BY = ("imed-ub", "imed")

_CELLS_A_TABLE = 100_000


@dataclass(frozen=True, eq=False)
class Inequality:
    """left ≤ right, with one value a step, and NaN where it does not apply."""

    meaning: str
    left_formula: str
    right_formula: str
    left: Floats
    right: Floats

    @property
    def slack(self) -> Floats:
        return self.right - self.left


class EmpiricalBounds(NamedTuple):
    on_neighbours: Inequality
    on_leader: Inequality
    on_chosen: Inequality
    tightest: Ints  # the neighbour on the right of the first; −1 where there is none

    @property
    def inequalities(self) -> tuple[Inequality, Inequality, Inequality]:
        return self.on_neighbours, self.on_leader, self.on_chosen


def empirical_bounds(run: Trace, table: Table) -> EmpiricalBounds:
    """The bounds at each step of `table = run.table(steps)`.

    None applies in the first round, at the horizon, under a window, or outside `OBEYED_BY`.
    The first does not apply to a leader with no neighbours, and its right side may be infinite.
    """
    applies = (table.leaders != NO_ARM) & (table.steps < run.horizon)
    rows = np.flatnonzero(applies & (run.definition.key in OBEYED_BY))
    leaders, chosen = table.leaders[rows], run.arms[table.steps[rows]]
    tightest = np.full(len(table.steps), NO_ARM)
    for leader in np.unique(leaders):
        if (neighbours := np.array(run.problem.neighbours[leader], np.int64)).size:
            led = rows[leaders == leader]
            tightest[led] = neighbours[table.scores[np.ix_(led, neighbours)].argmin(axis=1)]

    def spread(values: Floats | Ints) -> Floats:
        column = np.full(len(table.steps), np.nan)
        column[rows] = values
        return column

    pulls = table.pulls[rows, chosen]
    # N·KL is the index without its log N.
    level = table.estimates[rows, chosen] == table.estimates[rows, leaders]
    evidence = np.where(level, 0.0, np.maximum(table.scores[rows, chosen] - np.log(pulls), 0.0))
    return _named(
        steps=spread(table.steps[rows]),
        chosen_pulls=spread(pulls),
        leader_pulls=spread(table.pulls[rows, leaders]),
        evidence=spread(evidence),
        lowest_index=spread(table.scores[rows, tightest[rows]]),
        tightest=tightest,
    )


def empirical_bounds_at(run: Trace, steps: ArrayLike) -> EmpiricalBounds:
    """The bounds at any number of steps, worked out in slices so that memory stays small."""
    times = np.array(steps, np.int64, ndmin=1)
    slices = 1 + times.size * len(run.problem.names) // _CELLS_A_TABLE
    parts = [empirical_bounds(run, run.table(some)) for some in np.array_split(times, slices)]
    on_neighbours, on_leader, on_chosen = (
        replace(
            pieces[0],
            left=np.concatenate([piece.left for piece in pieces]),
            right=np.concatenate([piece.right for piece in pieces]),
        )
        for pieces in zip(*(part.inequalities for part in parts), strict=True)
    )
    tightest = np.concatenate([part.tightest for part in parts])
    return EmpiricalBounds(on_neighbours, on_leader, on_chosen, tightest)


def _named(
    steps: Floats,
    chosen_pulls: Floats,
    leader_pulls: Floats,
    evidence: Floats,
    lowest_index: Floats,
    tightest: Ints,
) -> EmpiricalBounds:
    alone = tightest == NO_ARM
    return EmpiricalBounds(
        Inequality(
            "No neighbour is neglected",
            "log N(next)",
            "N·KL + log N of a neighbour",
            np.where(alone, np.nan, np.log(chosen_pulls)),
            np.where(alone, np.nan, lowest_index),
        ),
        Inequality(
            "The leader is not neglected", "N(next)", "N(leader)", chosen_pulls, leader_pulls
        ),
        Inequality("No arm is overplayed", "N·KL of next", "log t", evidence, np.log(steps)),
        tightest,
    )
