"""What `run` prints: rows of one problem, horizon and seed, for a reader or for a program."""

import csv
import io
import math
import textwrap
from collections.abc import Sequence
from typing import Any

from bandits.charts.batches import formula_text
from bandits.cli.numbers import finite
from bandits.cli.rows import Row
from bandits.engine.batch import Batch
from bandits.engine.changes import plain_changes
from bandits.errors import counted
from bandits.experiments.statistics import margin, median_band, paired_difference, worst_run
from bandits.experiments.verdicts import verdict
from bandits.files.spreadsheet_escaping import guard_cell
from bandits.problem.formatting import amount, constant_text, with_margin
from bandits.version import __version__

LINE_WIDTH = 80

_GAP = "   "
_CSV_COLUMNS = (
    *("label", "rank", "mean_regret", "margin_95", "median_regret", "quantile_10", "quantile_90"),
    *("difference", "difference_margin_95", "verdict", "error", "warnings", "file"),
    *("horizon", "runs", "seed"),
)


def report(rows: Sequence[Row]) -> str:
    batches = [row.batch for row in rows if row.batch]
    first, problem = batches[0], batches[0].problem
    spread = "" if problem.variance is None else f" of variance {problem.variance:g}"
    rewards = f"{problem.law.label} rewards{spread}" if problem.payoffs is None else "with payoffs"
    unit = f" in {problem.unit}" if problem.unit else ""
    runs = counted(first.runs, "leaping run" if first.leapt else "run")
    lines = [
        f"{problem.name or 'Problem'}: {counted(len(problem.names), 'arm')}, {rewards}",
        f"Regret{unit} after {counted(first.horizon, 'pull')}, over {runs} with seed {first.seed}",
        "",
        *(_ranking(rows) if any(row.file for row in rows) else _comparison(rows)),
    ]
    notes = (textwrap.fill(note, LINE_WIDTH) for note in _notes(batches))
    return "\n".join([*lines, "", *notes])


def _comparison(rows: Sequence[Row]) -> list[str]:
    (name, first), *others = done = [(row.label, row.batch) for row in rows if row.batch]
    head = "", "mean (95%)", "median", "10%", "90%", "worst"
    lines = aligned([head, *((label, *_spread(batch)) for label, batch in done)])
    lines += [row.error for row in rows if row.error]
    if others:
        against = [(label, *_against(batch, first)) for label, batch in others]
        lines += ["", *aligned([(f"Against {name}", "difference (95%)", ""), *against], (0, 2))]
    return lines


def _ranking(rows: Sequence[Row]) -> list[str]:
    """The best first. A row with no batch has its message in place of the numbers."""
    first, ranks, order = _reference(rows), _ranks(rows), ranked(rows)
    table = [("", "", "mean (95%)", f"against {first.label}", "")]
    for row in order:
        cells = ("", "", "")
        if row.batch:
            against = ("", "") if row.batch is first else _against(row.batch, first)
            cells = (_spread(row.batch)[0], *against)
        table.append((str(ranks.get(row.label, "")), row.label, *cells))
    head, *lines = aligned(table, words=(1, 4))
    width = sum(max(len(cells[column]) for cells in table) + len(_GAP) for column in (0, 1))
    lines = [line.ljust(width) + row.error for line, row in zip(lines, order, strict=True)]
    return [head, *lines, *(f"Note: {note}" for row in order for note in row.warnings)]


def ranked(rows: Sequence[Row]) -> list[Row]:
    return sorted(rows, key=_mean_regret)


def _mean_regret(row: Row) -> float:
    """Rounded, since the same pulls can sum to regrets that differ in the last bit."""
    return float(f"{row.batch.regret[:, -1].mean():.10g}") if row.batch else math.inf


def _ranks(rows: Sequence[Row]) -> dict[str, int]:
    """By label. Equal regrets share a rank, and beside a folder's files ours take none."""
    entrants = [row for row in rows if row.file] or rows
    means = {row.label: _mean_regret(row) for row in entrants if row.batch}
    ordered = sorted(means.values())
    return {label: ordered.index(mean) + 1 for label, mean in means.items()}


def _reference(rows: Sequence[Row]) -> Batch:
    return next(row.batch for row in rows if row.batch)


def _spread(batch: Batch) -> tuple[str, ...]:
    final = batch.regret[:, -1]
    mean = " ".join(with_margin(final.mean(), float(margin(final)))).strip()
    quantiles = (amount(float(value)) for value in median_band(final))
    return mean, *quantiles, amount(final.max())


def _against(batch: Batch, first: Batch) -> tuple[str, str]:
    difference = paired_difference(batch.regret[:, -1], first.regret[:, -1])
    size = " ".join(with_margin(difference.mean, difference.margin, signed=True)).strip()
    return size, verdict(difference)


def aligned(rows: Sequence[Sequence[str]], words: Sequence[int] = (0,)) -> list[str]:
    """Columns of words are flush left, and those of numbers flush right."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    forms = [f"{'<' if place in words else '>'}{width}" for place, width in enumerate(widths)]
    return [_GAP.join(map(format, row, forms)).rstrip() for row in rows]


def _notes(batches: Sequence[Batch]) -> list[str]:
    first, problem = batches[0], batches[0].problem
    constant, log_horizon = problem.lower_bound_constant, math.log(first.horizon)
    formulas = {formula_text(batch.definition): None for batch in batches}
    notes = [f"{text}." for text in formulas if text]
    steps = [
        f"{counted(step, 'pull')} (best arm {later.names[later.best_arm]})"
        for step, later in first.changes.items()
        if step < first.horizon
    ]
    if len(steps) < len(first.changes):
        notes.append("A change at or past the horizon does nothing.")
    if first.has_random_problems:
        notes.append("Each run has a random hill of its own, so there is no one c(ν).")
    elif steps:
        notes.append(
            f"The means change after {' and '.join(steps)}. Regret is against the best arm "
            "of the moment, and c(ν) log T says nothing after a change."
        )
    elif constant is None:
        notes.append("The problem is not unimodal, so it has no c(ν); `check` says why.")
    elif first.horizon > 1:
        bound = constant * log_horizon
        notes.append(f"c(ν) log T = {amount(bound)}, with c(ν) = {constant_text(constant, 7)}.")
        if any(not batch.definition.uses_graph for batch in batches):
            unaided = amount(problem.lai_robbins_constant * log_horizon)
            notes.append(f"Without the graph the bound is {unaided} (Lai–Robbins).")
        if any(batch.regret[:, -1].mean() < bound for batch in batches):
            notes.append("Regret may lie below: the bound is on the limit of regret / log T.")
    if first.leapt:
        notes.append("These runs leapt: they have the law of exact runs, but cannot be replayed.")
    return notes


def as_json(rows: Sequence[Row]) -> dict[str, Any]:
    first = _reference(rows)
    problem, is_fixed = first.problem, first.fixed_until >= first.horizon
    return {
        "version": __version__,
        "name": problem.name,
        "family": problem.family,
        "variance": problem.variance,
        "names": problem.names,
        "payoffs": None if problem.payoffs is None else problem.payoffs.tolist(),
        "unit": problem.unit,
        "unimodal": problem.is_unimodal,
        "lower_bound_constant": finite(problem.lower_bound_constant) if is_fixed else None,
        "lai_robbins_constant": finite(problem.lai_robbins_constant) if is_fixed else None,
        "changes": plain_changes(first.changes),
        "random_hills": first.has_random_problems,
        "horizon": first.horizon,
        "runs": first.runs,
        "seed": first.seed,
        "leapt": first.leapt,
        "times": first.times.tolist(),
        "results": _results(rows),
    }


def as_csv(rows: Sequence[Row]) -> str:
    first, text = _reference(rows), io.StringIO()
    results = dict(zip(map(id, rows), _results(rows), strict=True))
    writer = csv.writer(text)
    writer.writerow(_CSV_COLUMNS)
    for row in ranked(rows) if any(row.file for row in rows) else rows:
        facts = results[id(row)] | {"warnings": " ".join(row.warnings)}
        facts |= {"horizon": first.horizon, "runs": first.runs, "seed": first.seed}
        cells = map(facts.get, _CSV_COLUMNS)
        writer.writerow(guard_cell(cell) if isinstance(cell, str) else cell for cell in cells)
    return "\ufeff" + text.getvalue()  # without the mark, Excel misreads 北京


def _results(rows: Sequence[Row]) -> list[dict[str, Any]]:
    first, ranks = _reference(rows), _ranks(rows)
    return [
        {"label": row.label, "rank": ranks.get(row.label), "file": row.file or None}
        | {"error": row.error or None, "warnings": row.warnings}
        | (_result(row.batch, first) if row.batch else {"algorithm": None, "mean_regret": None})
        for row in rows
    ]


def _result(batch: Batch, first: Batch) -> dict[str, Any]:
    final = batch.regret[:, -1]
    median, low, high = map(float, median_band(final))
    difference = paired_difference(final, first.regret[:, -1])
    return {
        "algorithm": batch.algorithm,
        "formula": formula_text(batch.definition) or None,
        "settings": dict(batch.settings),
        "window": batch.definition.window,
        "mean_regret": float(final.mean()),
        "margin_95": finite(float(margin(final))),
        "median_regret": median,
        "quantile_10": low,
        "quantile_90": high,
        "worst_run": worst_run(final),
        "difference": difference.mean,
        "difference_margin_95": finite(difference.margin),
        "verdict": None if batch is first else verdict(difference),
        "final_regrets": final.tolist(),
        "mean_curve": batch.regret.mean(axis=0).tolist(),
        "mean_pulls": batch.pulls.mean(axis=0).tolist(),
    }
