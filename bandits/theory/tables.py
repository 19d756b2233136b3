"""The numbers behind the Theory page's figures, as dicts of columns of one length."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from bandits.arrays import Ints
from bandits.engine.batch import MAX_LEAPING_HORIZON, Batch
from bandits.engine.trace import Trace
from bandits.errors import InputError, finite_number
from bandits.problem import Problem
from bandits.theory.constant import shares
from bandits.theory.empirical import empirical_bounds_at
from bandits.theory.finite_time import estimated_regret
from bandits.theory.proof import Cause, Proof

Columns = dict[str, NDArray[Any]]

_HORIZONS_A_DECADE = 10
_SLACK_STEPS = 300  # of each kind: pulls of the leader, and explorations


def share_table(problem: Problem, horizon: float) -> Columns:
    """Each sub-optimal arm's share, and the pulls that it takes to rule it out by this horizon."""
    found = shares(problem)
    return {
        "arm": np.array(problem.names)[found.arms],
        "is_neighbour": found.is_neighbour,
        "mean": problem.means[found.arms],
        "gap": found.gaps,
        "kl": found.divergences,
        "share": found.shares,
        "pulls": found.pulls(horizon),
    }


def estimate_table(problem: Problem, last: float = MAX_LEAPING_HORIZON) -> Columns:
    """c(ν), and the finite-time estimate of regret / log T, from T = 10 to `last`."""
    if finite_number("last", last) < 10:
        raise InputError(f"last must be a horizon of 10 or more, not {last:g}.")
    decades = np.log10(float(last))
    horizons = 10.0 ** np.linspace(1, decades, round((decades - 1) * _HORIZONS_A_DECADE) + 1)
    return _estimates(problem, horizons)


def ratio_table(batch: Batch) -> Columns:
    """Regret / log T over a batch's runs, from T = 10 on; if unimodal, with `estimate_table`'s."""
    kept = batch.times >= 10
    horizons = batch.times[kept]
    ratios = batch.regret[:, kept] / np.log(horizons)
    low, median, high = np.quantile(ratios, [0.1, 0.5, 0.9], axis=0)
    columns = {
        "T": horizons,
        "mean": ratios.mean(axis=0),
        "median": median,
        "q10": low,
        "q90": high,
    }
    if not batch.problem.is_unimodal:
        return columns
    estimates, holds = _estimates(batch.problem, horizons), horizons <= batch.fixed_until
    return columns | {name: np.where(holds, estimates[name], np.nan) for name in ("estimate", "c")}


def _estimates(problem: Problem, horizons: NDArray[Any]) -> Columns:
    return {
        "T": horizons,
        "estimate": estimated_regret(problem, horizons) / np.log(horizons),
        "c": np.full(len(horizons), problem.lower_bound_constant),
    }


def growth_table(batches: Iterable[Batch]) -> Columns:
    """The median pulls of each watched arm over time, in leaping batches of one horizon."""
    columns: Columns = {}
    for batch in batches:
        if batch.growth is None:
            raise InputError("Only a batch made with leap=True keeps each arm's pulls over time.")
        if not np.array_equal(columns.setdefault("T", batch.growth.times), batch.growth.times):
            raise InputError("The batches must all have one horizon.")
        label, medians = batch.definition.label, np.median(batch.growth.pulls, axis=0)
        for arm, pulls in zip(batch.growth.arms, medians.T, strict=True):
            columns[f"{label}, arm {batch.problem.names[arm]}"] = pulls
    return columns


def slack_tables(run: Trace) -> list[Columns]:
    """Both sides of each empirical bound, at some hundreds of steps after the first round."""
    steps = np.arange(min(len(run.problem.names), run.horizon), run.horizon)
    explores = run.arms[steps] != run.leaders[steps]
    kinds = steps[explores], steps[~explores]
    steps = np.union1d(*(kind[_thinned(kind, _SLACK_STEPS)] for kind in kinds))
    return [
        {
            "t": steps,
            "explores": run.arms[steps] != run.leaders[steps],
            "left": inequality.left,
            "right": inequality.right,
            "slack": inequality.slack,
        }
        for inequality in empirical_bounds_at(run, steps).inequalities
    ]


def timeline_table(proof: Proof, most: int | None = None) -> Columns:
    """Each pull of a sub-optimal arm after the first round, with its cause; for M*, with its K⁻.

    Of a cause that has over `most` pulls, about that many are kept, evenly spread in log t.
    """
    found = proof.mistakes
    groups = [np.flatnonzero(proof.causes == cause) for cause in Cause]
    rows = np.sort(np.concatenate([g[_thinned(found.steps[g], most or len(g))] for g in groups]))
    names, is_wrong = np.array(found.run.problem.names), proof.wrong_leader[rows]
    witnesses = found.witnesses(rows[is_wrong])

    def spread(values: NDArray[Any], blank: object) -> NDArray[Any]:
        column = np.full(len(rows), blank, values.dtype)
        column[is_wrong] = values
        return column

    return {
        "t": found.steps[rows],
        "cause": np.array([cause.name.lower() for cause in Cause])[proof.causes[rows]],
        "arm": names[found.arms[rows]],
        "arm_error": found.errors[rows],
        "leader": names[found.leaders[rows]],
        "leader_error": found.leader_errors[rows],
        "witness": spread(names[witnesses.arms], ""),
        "witness_error": spread(witnesses.errors, np.nan),
        "witness_deviates": spread(witnesses.deviates, False),
    }


def bound_table(proof: Proof) -> Columns:
    """Each sub-optimal arm's pulls at the horizon, by kind, and the bound for this run."""
    run = proof.mistakes.run
    found = shares(run.problem)
    counts = proof.counts[found.arms]
    return {
        "arm": np.array(run.problem.names)[found.arms],
        "is_neighbour": found.is_neighbour,
        "pulls": np.bincount(run.arms, minlength=len(run.problem.names))[found.arms],
        "reliable": counts[:, Cause.RELIABLE],
        "unreliable": counts.sum(axis=1) - counts[:, Cause.RELIABLE],
        "bound": proof.final_bounds[found.arms],
    }


def _thinned(steps: Ints, most: int) -> Ints:
    """The places of all these rising steps, or of `most` at most that are even in log t."""
    if len(steps) <= most:
        return np.arange(len(steps))
    return np.unique(np.searchsorted(steps, np.geomspace(steps[0], steps[-1], most).round()))
