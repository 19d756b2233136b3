"""Every number that the player shows at a step, for a chosen few steps of a run."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from bandits.algorithms.state import NO_ARM
from bandits.arrays import Bools, Floats, Ints
from bandits.engine.results import Progress
from bandits.engine.trace import Table, Trace
from bandits.player.view import RunView
from bandits.player.words import Case, Lead, Note, uses_divergence
from bandits.theory.empirical import empirical_bounds

# One value a frame, or one row a frame with a value for each arm on show.
Columns = dict[str, NDArray[Any]]

OUTSIDE, CANDIDATE, TIED = range(3)

_CELLS_AT_ONCE = 500_000
_ROUNDING = 1e-12  # relative; format.js has the same


def frames(run_view: RunView, steps: ArrayLike, progress: Progress | None = None) -> Columns:
    """The frames at these steps, in order. The player's types.js describes each column.

    `progress` is called now and then with the share done; it stops the work by raising.
    """
    times = np.unique(np.clip(np.asarray(steps, np.int64), 0, run_view.last_step))
    pieces = -(-len(times) * len(run_view.run.problem.names) // _CELLS_AT_ONCE)
    parts: list[Columns] = []
    for part in np.array_split(times, pieces):
        parts.append(_frames(run_view, part))
        if progress:
            progress(len(parts) / pieces)
    return {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}


def _frames(run_view: RunView, steps: Ints) -> Columns:
    run = run_view.run
    table = run.table(steps)
    story = run.story
    chosen = np.where(steps < run.horizon, run.arms[np.minimum(steps, run.horizon - 1)], NO_ARM)
    if run_view.manual_pulls is not None:
        chosen = np.full(len(steps), NO_ARM)
    before = np.maximum(steps - 1, 0)
    candidates = _candidates(run, table.leaders)
    # The lower the better, and arms that are not candidates come last.
    ranks = np.where(candidates, table.scores * (1 if story.lowest_wins else -1), np.nan)
    tied = _ties(run, table, chosen, candidates)
    columns = _decisions(run, table, chosen, candidates, ranks, tied) | {
        "step": steps,
        "leader": table.leaders,
        "chosen": chosen,
        "led": table.led,
        "last": np.where(steps > 0, run.arms[before], NO_ARM),
        "reward": run.rewards[before],
        "nextExploration": _next_after(run_view.explorations, steps),
        "nextLeader": _next_after(run_view.changes_of_leader, steps),
    }
    base = story.base(table.remembered, table.estimates) if story.base else np.zeros(ranks.shape)
    with np.errstate(invalid="ignore"):
        rest = table.scores - base
    cells = {
        "pulls": table.pulls,
        "estimate": table.estimates,
        "score": table.scores,
        "base": base,
        "rest": rest,
        "role": np.where(tied, TIED, np.where(candidates, CANDIDATE, OUTSIDE)),
        **table.extras,
        "note": _notes(run, table, chosen, columns["threshold"]),
    }
    if run.definition.window:
        cells["remembered"] = table.remembered
    if run_view.manual_pulls is not None:
        columns["leader"] = best_so_far(table)
        columns["won"] = _total_at(np.cumsum(run.rewards), steps)
        if run_view.rival:
            columns["rivalWon"] = _total_at(np.cumsum(run_view.rival.rewards), steps)
    if run_view.rival:
        cells["rivalPulls"] = run_view.rival.table(steps).pulls
    if run_view.truth:
        columns["regret"] = regret_at(run, steps)
        if run_view.rival:
            columns["rivalRegret"] = regret_at(run_view.rival, steps)
        if run.problem.is_unimodal and run_view.lower_bound:
            cells["target"] = _targets(run, steps)
        if run_view.has_own_means:
            columns |= _true_means(run, steps)
    if run_view.bounds:
        columns |= _bounds(run, table)
    if run_view.is_overview:
        arms = _neighbourhoods(run_view, table.leaders, chosen, columns["second"], ranks)
        return (
            columns | {"arms": arms} | {n: np.take_along_axis(c, arms, 1) for n, c in cells.items()}
        )
    return columns | {name: column[:, run_view.order] for name, column in cells.items()}


def best_so_far(table: Table) -> Ints:
    """The leader of a run played by hand: the best estimate, then fewest pulls, then the first."""
    estimates = np.where(table.pulls > 0, table.estimates, -np.inf)
    is_best = estimates == estimates.max(axis=1, keepdims=True)
    leaders = np.where(is_best, table.pulls, np.inf).argmin(axis=1)
    return np.where(table.steps > 0, leaders, NO_ARM)


def regret_at(run: Trace, steps: Ints) -> Floats:
    return _total_at(run.regret, steps)


def _total_at(totals: Floats, steps: Ints) -> Floats:
    return np.where(steps > 0, totals[np.maximum(steps - 1, 0)], 0.0)


def _of(cells: Floats | Ints, arms: Ints) -> Floats:
    """One arm's value from each row; NaN where there is no such arm."""
    return np.where(arms == NO_ARM, np.nan, cells[np.arange(len(arms)), arms])


def _next_after(events: Ints, steps: Ints) -> Ints:
    return np.append(events, -1)[np.searchsorted(events, steps, side="right")]


def _candidates(run: Trace, leaders: Ints) -> Bools:
    distinct, rows = np.unique(leaders, return_inverse=True)
    masks = np.zeros((len(distinct), len(run.problem.names)), bool)
    for mask, leader in zip(masks, distinct.tolist(), strict=True):
        if leader != NO_ARM:
            mask[list(run.candidates(leader))] = True
    return masks[rows]


def _rules(run: Trace, steps: Ints) -> Ints:
    return run.rules[np.minimum(steps, run.horizon - 1)]


def _ties(run: Trace, table: Table, chosen: Ints, candidates: Bools) -> Bools:
    """Where scores decide: the candidates whose score is the chosen arm's, but for rounding."""
    story = run.story
    scores_decide = np.array([bool(rule.tie) for rule in story.rules])[_rules(run, table.steps)]
    # Means that are all near a billion can still be far apart.
    origin = _of(table.estimates, table.leaders)[:, None] if story.scores_are_means else 0.0
    level = _are_close(table.scores - origin, _of(table.scores, chosen)[:, None] - origin)
    tied = level & candidates & scores_decide[:, None]
    return np.where(tied.sum(axis=1, keepdims=True) > 1, tied, False)


def _are_close(first: Floats, second: Floats) -> Bools:
    return np.isclose(first, second, rtol=_ROUNDING, atol=0)


def _decisions(
    run: Trace, table: Table, chosen: Ints, candidates: Bools, ranks: Floats, tied: Bools
) -> Columns:
    """Which of the sentences in words.py explain each step, and the arms that they name."""
    story = run.story
    steps, leaders = table.steps, table.leaders
    others = np.where(np.arange(ranks.shape[1]) == chosen[:, None], np.nan, ranks)
    largest = np.finfo(float).max
    second = np.nan_to_num(others, nan=np.inf, posinf=largest, neginf=-largest).argmin(axis=1)
    cases = {
        Case.OVER: chosen == NO_ARM,
        Case.FIRST_ROUND: leaders == NO_ARM,
        Case.ALONE: candidates.sum(axis=1) == 1,
        Case.TIE: tied.any(axis=1) & (_of(ranks, second) == _of(ranks, chosen)),
        Case.NEAR_TIE: tied.any(axis=1),
        Case.EXPLOIT: chosen == leaders,
    }
    level = table.estimates == _of(table.estimates, leaders)[:, None]
    as_few = level & (table.remembered == _of(table.remembered, leaders)[:, None])
    leads = {Lead.RANDOM: as_few.sum(axis=1) > 1, Lead.FEWEST_PULLS: level.sum(axis=1) > 1}
    previous = run.leaders[np.maximum(steps - 1, 0)]
    with np.errstate(divide="ignore", invalid="ignore"):  # at step 0, which has no leader
        threshold = story.threshold(steps, table.led) if story.threshold else None
    return {
        "rule": _rules(run, steps),
        "case": np.select(list(cases.values()), list(cases), Case.EXPLORE),
        "lead": np.select(list(leads.values()), list(leads), Lead.CLEAR),
        "previous": np.where(previous != leaders, previous, NO_ARM),
        "second": np.where(np.isnan(others).all(axis=1), NO_ARM, second),
        "threshold": np.where(
            leaders == NO_ARM,
            np.nan,
            _of(table.scores, leaders) if threshold is None else threshold,
        ),
    }


def _notes(run: Trace, table: Table, chosen: Ints, threshold: Floats) -> Ints:
    """Each arm's `Note`. One is given only where its cause is seen to be at work."""
    story, problem, scores = run.story, run.problem, table.scores
    is_chosen = np.arange(scores.shape[1]) == chosen[:, None]
    notes = np.full(scores.shape, Note.NONE)
    if window := run.definition.window:
        starts = np.maximum(table.steps - window, 0)
        earlier, _ = run.lookup(starts[:, None], np.arange(scores.shape[1]))
        notes[(earlier == table.pulls) & (earlier > 0)] = Note.FORGOTTEN
    if story.threshold:
        notes[is_chosen & _are_close(scores, threshold[:, None])] = Note.ON_THRESHOLD
    if problem.family != "bernoulli" or not uses_divergence(story):
        return notes
    payoffs = 1.0 if problem.payoffs is None else problem.payoffs
    best = _of(table.estimates, table.leaders)[:, None]
    if story.lowest_wins:
        is_beaten = np.isposinf(scores) & ~is_chosen
        notes[is_beaten & (payoffs == best) & (table.estimates < best)] = Note.LEADER_ALWAYS_PAID
    else:
        is_beaten = (
            (scores <= payoffs) & (payoffs < _of(scores, table.leaders)[:, None]) & ~is_chosen
        )
    notes[is_beaten & (payoffs < best)] = Note.LOW_PAYOFF
    return notes


def _targets(run: Trace, steps: Ints) -> Floats:
    """log t / KL on the best arm's neighbours, and NaN elsewhere and once the means change."""
    problem = run.problem
    divergences = np.full(len(problem.names), np.nan)
    neighbours = list(problem.neighbours[problem.best_arm])
    divergences[neighbours] = problem.divergences[neighbours]
    end = 0 if run.environment else min(run.changes, default=np.inf)
    logs = np.where(steps < end, np.log(np.maximum(steps, 1)), np.nan)
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        return logs[:, None] / divergences


def _true_means(run: Trace, steps: Ints) -> Columns:
    """Of every arm, in the problem's own order."""
    means, payoffs = run.means_at(steps), run.problem.payoffs
    columns = {"means": means, "isBest": (means == means.max(axis=1, keepdims=True)).astype(int)}
    return columns if payoffs is None else columns | {"chances": means / payoffs}


def _bounds(run: Trace, table: Table) -> Columns:
    inequalities = empirical_bounds(run, table).inequalities
    return {
        "boundLeft": np.column_stack([inequality.left for inequality in inequalities]),
        "boundRight": np.column_stack([inequality.right for inequality in inequalities]),
    }


def _neighbourhoods(
    run_view: RunView, leaders: Ints, chosen: Ints, second: Ints, ranks: Floats
) -> Ints:
    """The few arms that each frame of a large problem shows: those that decide, then near ones."""
    width, place = run_view.width, np.argsort(run_view.order)
    strongest = np.argpartition(ranks, width, axis=1)[:, :width]
    rows = []
    for row, (leader, pulled) in enumerate(zip(leaders.tolist(), chosen.tolist(), strict=True)):
        best = sorted(strongest[row].tolist(), key=lambda arm: ranks[row, arm])
        rivals = [arm for arm in best if not np.isnan(ranks[row, arm])][: width - 5]
        centre = max(pulled, 0) if leader == NO_ARM else leader
        wanted = dict.fromkeys([leader, pulled, int(second[row]), *rivals, *run_view.near(centre)])
        rows.append(
            sorted([arm for arm in wanted if arm != NO_ARM][:width], key=lambda a: place[a])
        )
    return np.array(rows)
